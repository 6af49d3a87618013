package mseed

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Steim data are frames of sixteen 32-bit words. Word 0 holds a two-bit code for
// each word of the frame. In the first frame, words 1 and 2 are the first and
// the last sample. The other words hold differences between samples, of which
// the very first reaches back to the record before and is not needed.
const (
	frameWords  = 16
	frameLength = 4 * frameWords
)

// A packing is one way to fill a word with differences. In Steim-2 the word's
// top two bits, the selector, choose among the packings that share a code.
type packing struct {
	code, selector uint32
	count, bits    int
}

// steim2Packings is ordered from the densest.
var steim2Packings = [...]packing{
	{3, 2, 7, 4}, {3, 1, 6, 5}, {3, 0, 5, 6}, {1, 0, 4, 8}, {2, 3, 3, 10}, {2, 2, 2, 15}, {2, 1, 1, 30},
}

// steim2ByCode is indexed by code and selector. A count of 0 marks an invalid pair.
var steim2ByCode = func() (table [4][4]packing) {
	for _, p := range steim2Packings {
		table[p.code][p.selector] = p
	}
	return table
}()

func decodeSteim(dst []float64, b []byte, h *header) ([]float64, error) {
	if len(b) < frameLength {
		return dst, errors.New("it has no room for a Steim frame")
	}
	value, last := int32(h.order.Uint32(b[4:])), int32(h.order.Uint32(b[8:]))
	var scratch [7]int32
	for firstWord := 3; len(b) >= frameLength && len(dst) < h.count; b, firstWord = b[frameLength:], 1 {
		codes := h.order.Uint32(b)
		for w := firstWord; w < frameWords && len(dst) < h.count; w++ {
			code := codes >> (30 - 2*w) & 3
			differences := unpackWord(scratch[:0], b[4*w:4*w+4], code, h)
			if code != 0 && len(differences) == 0 {
				return dst, errors.New("it holds an invalid Steim-2 word")
			}
			for _, difference := range differences[:min(len(differences), h.count-len(dst))] {
				if len(dst) > 0 {
					value += difference
				}
				dst = append(dst, float64(value))
			}
		}
	}
	if len(dst) < h.count {
		return dst, fmt.Errorf("it claims %d samples and holds %d", h.count, len(dst))
	}
	if value != last {
		return dst, fmt.Errorf("its samples end at %d where its check value is %d", value, last)
	}
	return dst, nil
}

func unpackWord(dst []int32, b []byte, code uint32, h *header) []int32 {
	switch {
	case code == 0:
		return dst
	case code == 1: // single bytes are stored in order, whatever the byte order
		return append(dst, int32(int8(b[0])), int32(int8(b[1])), int32(int8(b[2])), int32(int8(b[3])))
	case h.encoding == encodingSteim1 && code == 2:
		return append(dst, int32(int16(h.order.Uint16(b))), int32(int16(h.order.Uint16(b[2:]))))
	case h.encoding == encodingSteim1:
		return append(dst, int32(h.order.Uint32(b)))
	}
	word := h.order.Uint32(b)
	p := steim2ByCode[code][word>>30]
	for i := p.count; i > 0; i-- {
		dst = append(dst, int32(word<<(32-i*p.bits))>>(32-p.bits))
	}
	return dst
}

// encodeSteim2 packs leading samples into the zeroed frames of b and returns how
// many it took. It stops early at a difference that needs more than 30 bits.
func encodeSteim2(b []byte, samples []float64) int {
	order, taken := binary.BigEndian, 0
	for w := 3; 4*w < len(b) && taken < len(samples); w++ {
		if w%frameWords == 0 {
			continue
		}
		word, p, ok := packWord(samples, taken)
		if !ok {
			break
		}
		order.PutUint32(b[4*w:], word)
		frame := b[w/frameWords*frameLength:]
		order.PutUint32(frame, order.Uint32(frame)|p.code<<(30-2*(w%frameWords)))
		taken += p.count
	}
	order.PutUint32(b[4:], uint32(int32(samples[0])))
	order.PutUint32(b[8:], uint32(int32(samples[taken-1])))
	return taken
}

// packWord finds the densest packing for the differences from samples[from] on.
func packWord(samples []float64, from int) (word uint32, p packing, ok bool) {
next:
	for _, p := range steim2Packings {
		if from+p.count > len(samples) {
			continue
		}
		word, limit := uint32(0), int64(1)<<(p.bits-1)
		for i := from; i < from+p.count; i++ {
			difference := int64(samples[i] - samples[max(i-1, 0)])
			if difference < -limit || difference >= limit {
				continue next
			}
			word = word<<p.bits | uint32(difference&(2*limit-1))
		}
		return word | p.selector<<30, p, true
	}
	return 0, packing{}, false
}
