package mseed

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"tsuji/waveform"
)

const (
	// scanBuffer is what Scan reads at a time. It grows for a longer record, up to maxScanBuffer.
	scanBuffer, maxScanBuffer = 256 << 10, 4 << 20
	// lookAhead holds a header and its blockettes, or the whole of a record that does not state its length.
	lookAhead = 64 << 10
)

// Scan reads a file of any length in little memory. It calls visit with each
// record's samples, in the order of the file, until that returns false. The
// trace is valid only during the call. Damage is treated as by [Decode].
func Scan(r io.Reader, visit func(*waveform.Trace) bool) (warnings []string, err error) {
	s := newScanner(func(_ *channel, run *waveform.Trace) bool { return visit(run) })
	buffer := make([]byte, 0, scanBuffer)
	for last := false; !last && !s.stopped; {
		n, err := io.ReadFull(r, buffer[len(buffer):cap(buffer)])
		if last = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); err != nil && !last {
			return nil, err
		}
		buffer = buffer[:len(buffer)+n]
		used, err := s.scan(buffer, last)
		if err != nil {
			return nil, err
		}
		if buffer = slices.Delete(buffer, 0, used); len(buffer) > cap(buffer)/2 {
			buffer = slices.Grow(buffer, cap(buffer))
		}
	}
	return s.verdict()
}

// A scanner walks through a file's records, and over what is damaged between them.
type scanner struct {
	visit    func(*channel, *waveform.Trace) bool
	stopped  bool
	channels map[string]*channel // by header.name
	run      waveform.Trace      // scratch

	offset int64 // in the file, of the next byte
	// excused is set while passing over bytes that need no warning of their own.
	excused bool
	// wasted counts the bytes of damaged records. They may overlap, so the work spent on them needs a bound of its own.
	wasted      int64
	visited     bool
	damaged     int
	firstDamage error
}

type channel struct {
	id waveform.ID
	// room is where the next record's samples are put.
	room []float64
	// For Decode: how many samples to expect, and the index of the latest trace, or -1.
	expected, open int
}

func newScanner(visit func(*channel, *waveform.Trace) bool) *scanner {
	return &scanner{visit: visit, channels: map[string]*channel{}}
}

func (s *scanner) channel(h *header) *channel {
	c := s.channels[string(h.name)]
	if c == nil {
		c = &channel{id: h.id(), open: -1}
		s.channels[string(h.name)] = c
	}
	return c
}

// scan takes the next part of the file, and returns how much of it is done
// with. Unless it is the last part, the rest must come again with more after it.
func (s *scanner) scan(data []byte, last bool) (used int, err error) {
	patience := 16*(s.offset+int64(len(data))) + 1<<24
	for used < len(data) && !s.stopped && (last || len(data)-used >= lookAhead) {
		rest, length := data[used:], 0
		if !isDataHeader(rest) {
			length = s.passOver(rest)
		} else if length, err = s.record(rest); errors.Is(err, errCutShort) && !last && len(rest) < maxScanBuffer {
			break
		} else if s.excused = err != nil; s.excused {
			s.damage(err)
			if s.wasted += int64(min(length, len(rest))); s.wasted > patience {
				return used, fmt.Errorf("%w; too many others are damaged too", s.firstDamage)
			}
			length = fixedLength3
		}
		used, s.offset = used+length, s.offset+int64(length)
	}
	return min(used, len(data)), nil
}

// passOver returns how far to go on from bytes that are no data record.
func (s *scanner) passOver(b []byte) int {
	s.excused = s.excused || isControlHeader(b)
	if !s.excused && !isBlank(b[:min(len(b), minRecordLength)]) {
		s.damage(errors.New("it has no valid header"))
		s.excused = true
	}
	if s.excused {
		return 1 // after bytes were lost, the next record may begin anywhere
	}
	return minRecordLength
}

func (s *scanner) damage(cause error) {
	if s.damaged++; s.damaged == 1 {
		s.firstDamage = fmt.Errorf("the record at byte %d cannot be read: %w", s.offset, cause)
	}
}

// verdict tells of the damage: as warnings, or as an error if no record is whole.
func (s *scanner) verdict() (warnings []string, err error) {
	switch {
	case s.damaged == 0:
		return nil, nil
	case !s.visited:
		return nil, s.firstDamage
	case s.damaged == 1:
		return []string{fmt.Sprintf("%v; it is left out", s.firstDamage)}, nil
	}
	return []string{fmt.Sprintf("%v; it and %d more are left out", s.firstDamage, s.damaged-1)}, nil
}

// record decodes the record at the start of b and returns its length.
func (s *scanner) record(b []byte) (int, error) {
	h, err := parseHeader(b)
	if err != nil {
		return 0, err
	}
	if h.version == 3 && !checksumHolds(b[:h.length]) {
		return h.length, errors.New("its checksum is wrong")
	}
	if h.count == 0 || h.rate == 0 || h.encoding == encodingText || h.encoding == encodingOpaque {
		return h.length, nil
	}
	if !waveform.ValidRate(h.rate) {
		return 0, fmt.Errorf("its sampling rate is given as %g Hz", h.rate)
	}
	if h.version == 2 && h.dataOffset < fixedHeaderLength || h.dataOffset >= h.length {
		return 0, fmt.Errorf("its samples are said to begin at byte %d of %d", h.dataOffset, h.length)
	}
	c := s.channel(&h)
	samples, err := decodeSamples(c.room[:0], b[h.dataOffset:h.length], &h)
	if err != nil {
		return h.length, err
	}
	c.room, s.run = samples, waveform.Trace{ID: c.id, Start: h.start, Rate: h.rate, Samples: samples}
	if h.encoding != encodingFloat32 && h.encoding != encodingFloat64 {
		s.emit(c)
		return h.length, nil
	}
	for _, s.run = range s.run.Finite() {
		s.emit(c)
	}
	return h.length, nil
}

func (s *scanner) emit(c *channel) { s.visited, s.stopped = true, s.stopped || !s.visit(c, &s.run) }

// isControlHeader reports whether b begins like a record of a full SEED
// volume's station metadata.
func isControlHeader(b []byte) bool {
	return isSequence(b) && strings.IndexByte("VAST", b[6]) >= 0 && (b[7] == ' ' || b[7] == '*')
}

// isBlank reports whether b is padding, or the start of a "noise" record.
func isBlank(b []byte) bool {
	if isSequence(b) {
		b = b[6:]
	}
	return len(bytes.Trim(b, " \x00\r\n")) == 0
}
