package files

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"

	"tsuji/waveform"
	"tsuji/waveform/internal/reading"
)

const (
	// maxBytes is 8 GiB, or 512 MiB in a 32-bit program.
	maxBytes = 8 * waveform.MaxSamples
	// headLength is how much of a file tells its format.
	headLength = 1 << 17
	// Recordings shrink by a factor of 2 to 20. One that would swell by more
	// than maxSwelling is refused, unless it stays below harmless bytes.
	maxSwelling = 200
	harmless    = 8 << 20
)

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MB; split it", maxBytes>>20)

// load reads a file, but no more than its head if that is of no known format.
func load(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > maxBytes {
		return nil, fmt.Errorf("%s: %w", path, errTooLarge)
	}
	start := bytes.NewBuffer(make([]byte, 0, min(info.Size(), headLength)+bytes.MinRead))
	_, err = start.ReadFrom(io.LimitReader(file, headLength))
	head := start.Bytes()
	if err != nil || len(head) < headLength {
		return head, err
	}
	if _, err := recognise(head, 0); err != nil && !isGzip(head) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	buffer := bytes.NewBuffer(append(reading.Reserve[byte](int(info.Size())+bytes.MinRead), head...))
	if _, err = buffer.ReadFrom(io.LimitReader(file, maxBytes)); err == nil && buffer.Len() > maxBytes { // a pipe has no size
		err = fmt.Errorf("%s: %w", path, errTooLarge)
	}
	return buffer.Bytes(), err
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b\x08")) }

// gunzip unpacks data twice: first only to learn the size, which no header can be trusted for.
func gunzip(data []byte) (unpacked []byte, warnings []string, err error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, nil, fmt.Errorf("its gzip header is damaged: %w", err)
	}
	limit := min(max(maxSwelling*int64(len(data)), harmless), maxBytes)
	size, err := io.Copy(io.Discard, io.LimitReader(reader, limit+1))
	cut := errors.Is(err, io.ErrUnexpectedEOF)
	switch {
	case size > limit:
		return nil, nil, fmt.Errorf("it unpacks to more than the limit of %d MB for a gzip file of its size", limit>>20)
	case err != nil && !cut && !errors.Is(err, gzip.ErrHeader): // the last is padding after the end
		return nil, nil, fmt.Errorf("its gzip compression is damaged: %w", err)
	}
	unpacked = make([]byte, size)
	if err = reader.Reset(bytes.NewReader(data)); err == nil {
		_, err = io.ReadFull(reader, unpacked)
	}
	if cut {
		warnings = []string{fmt.Sprintf("the gzip file is cut short, and yields %d bytes", size)}
		if !bytes.Contains(unpacked, []byte{0}) { // text, whose last number may be cut
			unpacked = unpacked[:bytes.LastIndexByte(unpacked, '\n')+1]
		}
	}
	return unpacked, warnings, err
}
