package mseed

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tsuji/waveform"
	"tsuji/waveform/internal/reading"
)

// Recognise reports whether data begin like miniSEED or a full SEED volume.
// The first records may be blank or damaged.
func Recognise(data []byte) bool {
	if bytes.HasPrefix(data, []byte("000001V ")) || bytes.HasPrefix(data, []byte("MS\x03")) {
		return true
	}
	limit := min(len(data), 8192)
	if isControlHeader(data) {
		limit = len(data)
	}
	for at := range limit {
		if at%minRecordLength == 0 && isHeader2(data[at:]) || isHeader3(data[at:]) {
			return true
		}
	}
	return false
}

// Decode returns the traces in a file, one per unbroken run. Records of text or
// without samples are passed over. A damaged record becomes a gap and a warning,
// unless no record is whole: that is an error.
func Decode(data []byte) (traces []waveform.Trace, warnings []string, err error) {
	d := decoder{channels: map[string]*channel{}}
	if d.census(data) > waveform.MaxSamples {
		return nil, nil, waveform.ErrTooLarge
	}
	// Damaged records may overlap, so the work spent on them needs a bound of its own.
	patience := 16*int64(len(data)) + 1<<24
	// excused is set while passing over bytes that need no warning of their own.
	for at, excused := 0, false; at < len(data); {
		rest := data[at:]
		if !isDataHeader(rest) {
			excused = excused || isControlHeader(rest)
			if !excused && !isBlank(rest[:min(len(rest), minRecordLength)]) {
				d.damage(at, errors.New("it has no valid header"))
				excused = true
			}
			if excused {
				at++ // after bytes were lost, the next record may begin anywhere
			} else {
				at += minRecordLength
			}
			continue
		}
		length, err := d.record(rest)
		if excused = err != nil; excused {
			d.damage(at, err)
			if patience -= int64(min(length, len(rest))); patience < 0 {
				return nil, nil, fmt.Errorf("%w; too many others are damaged too", d.firstDamage)
			}
			length = fixedLength3
		}
		at += length
	}
	switch {
	case len(d.traces) == 0 && d.damaged > 0:
		return nil, nil, d.firstDamage
	case d.damaged == 1:
		warnings = []string{fmt.Sprintf("%v; it is left out", d.firstDamage)}
	case d.damaged > 1:
		warnings = []string{fmt.Sprintf("%v; it and %d more are left out", d.firstDamage, d.damaged-1)}
	}
	return waveform.Join(d.traces), warnings, nil
}

type decoder struct {
	traces      []waveform.Trace
	channels    map[string]*channel // by header.name
	samples     []float64           // scratch
	damaged     int
	firstDamage error
}

type channel struct {
	id       waveform.ID
	expected int // samples
	open     int // index of its latest trace, or -1
}

func (d *decoder) channel(h *header) *channel {
	c := d.channels[string(h.name)]
	if c == nil {
		c = &channel{id: h.id(), open: -1}
		d.channels[string(h.name)] = c
	}
	return c
}

// census counts each channel's samples, so that their memory is allocated once.
// A record is believed only as far as its length allows.
func (d *decoder) census(data []byte) (total int64) {
	for at := 0; at < len(data); {
		length := minRecordLength
		if isDataHeader(data[at:]) {
			if h, err := parseHeader(data[at:]); err == nil {
				count := min(h.count, 2*h.length)
				d.channel(&h).expected += count
				total, length = total+int64(count), h.length
			}
		}
		at += length
	}
	return total
}

func (d *decoder) damage(at int, cause error) {
	if d.damaged++; d.damaged == 1 {
		d.firstDamage = fmt.Errorf("the record at byte %d cannot be read: %w", at, cause)
	}
}

// record decodes the record at the start of b and returns its length.
func (d *decoder) record(b []byte) (int, error) {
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
	if d.samples, err = decodeSamples(d.samples[:0], b[h.dataOffset:h.length], &h); err != nil {
		return h.length, err
	}
	c := d.channel(&h)
	record := waveform.Trace{ID: c.id, Start: h.start, Rate: h.rate, Samples: d.samples}
	if h.encoding != encodingFloat32 && h.encoding != encodingFloat64 {
		d.add(c, &record)
		return h.length, nil
	}
	for _, run := range record.Finite() {
		d.add(c, &run)
	}
	return h.length, nil
}

// add copies a run to the end of its channel's latest trace, or begins another
// in the memory that is left over from that.
func (d *decoder) add(c *channel, run *waveform.Trace) {
	var room []float64
	if c.open < 0 {
		room = reading.Reserve[float64](c.expected)
	} else if last := &d.traces[c.open]; last.Extend(run) {
		return
	} else {
		room, last.Samples = last.Samples[len(last.Samples):], slices.Clip(last.Samples)
	}
	c.open, d.traces = len(d.traces), append(d.traces, *run)
	room = append(room, run.Samples...)
	d.traces[c.open].Samples = room
}

var legacyEncodings = map[byte]string{
	2: "24-bit integer", 12: "GEOSCOPE", 13: "GEOSCOPE", 14: "GEOSCOPE", 15: "US National Network",
	16: "CDSN", 17: "Graefenberg", 18: "IPG Strasbourg", 19: "Steim-3", 30: "SRO", 31: "HGLP", 32: "DWWSSN", 33: "RSTN",
}

func decodeSamples(dst []float64, b []byte, h *header) ([]float64, error) {
	var size int
	var sample func([]byte) float64
	switch h.encoding {
	case encodingSteim1, encodingSteim2:
		return decodeSteim(dst, b, h)
	case encodingInt16:
		size, sample = 2, func(b []byte) float64 { return float64(int16(h.order.Uint16(b))) }
	case encodingInt32:
		size, sample = 4, func(b []byte) float64 { return float64(int32(h.order.Uint32(b))) }
	case encodingFloat32:
		size, sample = 4, func(b []byte) float64 { return float64(math.Float32frombits(h.order.Uint32(b))) }
	case encodingFloat64:
		size, sample = 8, func(b []byte) float64 { return math.Float64frombits(h.order.Uint64(b)) }
	default:
		if name, ok := legacyEncodings[h.encoding]; ok {
			return dst, fmt.Errorf("the legacy encoding %s is not supported", name)
		}
		return dst, fmt.Errorf("its encoding, number %d, is unknown", h.encoding)
	}
	if h.count > len(b)/size {
		return dst, fmt.Errorf("it claims %d samples and has room for %d", h.count, len(b)/size)
	}
	for i := range h.count {
		dst = append(dst, sample(b[i*size:]))
	}
	return dst, nil
}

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
