package mseed

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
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

// mostPerFrame is the most samples that a frame can hold.
const mostPerFrame = 7 * (frameWords - 1)

func decodeSteim(dst []float64, b []byte, h *header) ([]float64, error) {
	if len(b) < frameLength {
		return dst, errors.New("it has no room for a Steim frame")
	}
	value, last := int32(h.order.Uint32(b[4:])), int32(h.order.Uint32(b[8:]))
	little := h.order == binary.ByteOrder(binary.LittleEndian)
	dst = slices.Grow(dst, min(h.count, len(b)/frameLength*mostPerFrame))
	shapes := &steim2Shapes
	if h.encoding == encodingSteim1 {
		shapes = &steim1Shapes
	}
	differences := new([256]int32)
	var reordered [frameLength]byte
	for firstWord := 3; len(b) >= frameLength && len(dst) < h.count; b, firstWord = b[frameLength:], 1 {
		frame := (*[frameLength]byte)(b)
		if little {
			reordered = *frame
			frame = makeBigEndian(&reordered, h.encoding)
		}
		n, valid := unpack(differences, frame, firstWord, shapes)
		if !valid && n < h.count-len(dst) {
			return dst, errors.New("it holds an invalid Steim-2 word")
		}
		if len(dst) == 0 {
			differences[0] = 0
		}
		part := dst[len(dst):min(len(dst)+n, h.count)]
		for i, difference := range differences[:len(part)] {
			value += difference
			part[i] = float64(value)
		}
		dst = dst[:len(dst)+len(part)]
	}
	if len(dst) < h.count {
		return dst, fmt.Errorf("it claims %d samples and holds %d", h.count, len(dst))
	}
	if value != last {
		return dst, fmt.Errorf("its samples end at %d where its check value is %d", value, last)
	}
	return dst, nil
}

// makeBigEndian reorders a little-endian frame. Single bytes, and Steim-1's
// half words, are stored in order whatever the byte order.
func makeBigEndian(frame *[frameLength]byte, encoding byte) *[frameLength]byte {
	codes := binary.LittleEndian.Uint32(frame[:])
	for w := range frameWords {
		word := frame[4*w : 4*w+4]
		switch code := codes >> (30 - 2*w) & 3; {
		case w > 0 && code == 1:
		case w > 0 && code == 2 && encoding == encodingSteim1:
			slices.Reverse(word[:2])
			slices.Reverse(word[2:])
		default:
			slices.Reverse(word)
		}
	}
	return frame
}

// A shape says how to take a word apart: after dropping the leading bits, each
// difference is the top bits of what is left.
type shape struct {
	count, leading, bits uint8
	valid                bool
}

// The tables of shapes are indexed by code and selector together. Steim-1 has no selectors.
var steim1Shapes = func() (table [16]shape) {
	for i := range table {
		table[i] = [...]shape{{valid: true}, {4, 0, 8, true}, {2, 0, 16, true}, {1, 0, 32, true}}[i>>2]
	}
	return table
}()

var steim2Shapes = func() (table [16]shape) {
	for selector := range 4 { // codes 0 and 1 have none
		table[selector], table[4+selector] = shape{valid: true}, shape{4, 0, 8, true}
	}
	for _, p := range steim2Packings {
		table[p.code<<2|p.selector] = shape{uint8(p.count), uint8(32 - p.count*p.bits), uint8(p.bits), true}
	}
	return table
}()

// unpack puts a frame's differences into d, up to a word that is not valid. It
// writes as many as any word can hold and keeps those that count, since in
// noise no processor can predict a branch on the packing.
func unpack(d *[256]int32, frame *[frameLength]byte, firstWord int, shapes *[16]shape) (count int, valid bool) {
	codes := binary.BigEndian.Uint32(frame[:]) << (2 * firstWord)
	var n uint8
	for w := firstWord; w < frameWords; w, codes = w+1, codes<<2 {
		word := binary.BigEndian.Uint32(frame[4*w:])
		s := shapes[codes>>30<<2|word>>30]
		if !s.valid {
			return int(n), false
		}
		x, step, down := int32(word<<(s.leading&31)), int32(1)<<(s.bits&31), -s.bits&31
		out := (*[7]int32)(d[n&127:])
		out[0], x = x>>down, x*step
		out[1], x = x>>down, x*step
		out[2], x = x>>down, x*step
		out[3], n = x>>down, n+s.count
		if shapes != &steim1Shapes {
			x *= step
			out[4], x = x>>down, x*step
			out[5], out[6] = x>>down, x*step>>down
		}
	}
	return int(n), true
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
