package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	utf16 "golang.org/x/text/encoding/unicode"
)

const maxBytes = 16 << 20

// ReadText returns a text file as UTF-8 with "\n" line ends. It may have been
// saved as UTF-8 or UTF-16, with or without a mark, Shift-JIS or Windows-1252.
func ReadText(r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxBytes {
		return "", fmt.Errorf("the file is larger than the limit of %d MB for such a text", maxBytes>>20)
	}
	return Decode(data)
}

// Decode is ReadText for a file in memory, of any size.
func Decode(data []byte) (text string, err error) {
	if coding := detect(data); coding != encoding.Nop {
		if data, err = coding.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text = strings.TrimRight(string(data), "\x00\x1a")
	if strings.ContainsRune(text, 0) {
		return "", errors.New("this is not a text file")
	}
	for _, pair := range [...][2]string{{"\ufeff", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}} {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text, nil
}

// Head decodes the start of a file, for telling its format. It is empty if the
// file is not text.
func Head(data []byte) string {
	const length = 1 << 16
	if len(data) > length {
		// Half a character at the end would hide the encoding, unless that is UTF-16.
		if data = data[:length]; !bytes.Contains(data, []byte{0}) {
			data = data[:bytes.LastIndexAny(data, "\r\n")+1]
		}
	}
	text, _ := Decode(data)
	return text
}

func detect(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), zeros[1] > len(data)/4 && zeros[0] < zeros[1]/4:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(data)/4 && zeros[1] < zeros[0]/4:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	case utf8.Valid(data):
		return encoding.Nop
	case isShiftJIS(data):
		return japanese.ShiftJIS
	}
	return charmap.Windows1252
}

// isShiftJIS reports whether data decode to Japanese. Accented Latin letters
// either fail to decode or give lone half-width kana and rare kanji, whose lead
// bytes are above 0xA0.
func isShiftJIS(data []byte) bool {
	text, err := japanese.ShiftJIS.NewDecoder().Bytes(data)
	if err != nil || bytes.ContainsRune(text, unicode.ReplacementChar) {
		return false
	}
	for _, b := range data {
		if b > 0x80 && b < 0xa0 {
			return true
		}
	}
	return false
}
