package mseed

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"time"

	"tsuji/waveform"
)

const (
	recordExponent = 9
	recordLength   = 1 << recordExponent
)

// A SampleType says how samples are stored. Both types are exact.
type SampleType int

const (
	// Counts are whole numbers that fit 32 bits. They are compressed with Steim-2.
	Counts SampleType = iota
	// Floats are any numbers. They take eight bytes each.
	Floats
)

// A Writer writes traces as records. Traces of several channels may take turns.
type Writer struct {
	w        io.Writer
	samples  SampleType
	sequence int
	record   [recordLength]byte
}

// NewWriter returns a Writer that hands w one whole record at a time.
func NewWriter(w io.Writer, samples SampleType) *Writer {
	return &Writer{w: w, samples: samples}
}

// Write writes all of t and holds nothing back, so its last record is usually
// only partly full.
func (w *Writer) Write(t *waveform.Trace) error {
	if err := w.check(t); err != nil {
		return fmt.Errorf("%v cannot be written as miniSEED: %w", t.ID, err)
	}
	for _, piece := range t.Pieces() {
		for done := 0; done < len(piece.Samples); {
			start := piece.Start.Add(waveform.Seconds(float64(done) / t.Rate))
			done += w.fill(t, start, piece.Samples[done:])
			if _, err := w.w.Write(w.record[:]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Writer) check(t *waveform.Trace) error {
	for _, field := range [...]struct {
		text  string
		width int
	}{{t.Network, 2}, {t.Station, 5}, {t.Location, 2}, {t.Channel, 3}} {
		if len(field.text) > field.width || code([]byte(field.text)) != field.text {
			return fmt.Errorf("%q is not a code of at most %d ASCII characters", field.text, field.width)
		}
	}
	if !(t.Rate >= 1.0/math.MaxInt16 && t.Rate <= math.MaxInt16) {
		return fmt.Errorf("its rate is %g Hz", t.Rate)
	}
	if year := t.Start.UTC().Year(); year < 1900 || year > 2100 {
		return fmt.Errorf("it is dated %d", year)
	}
	if w.samples == Counts {
		for i, v := range t.Samples {
			if float64(int32(v)) != v {
				return fmt.Errorf("sample %d, %g, is not a 32-bit count", i, v)
			}
		}
	}
	return nil
}

// fill makes a record of the leading samples and returns how many it took.
func (w *Writer) fill(t *waveform.Trace, start time.Time, samples []float64) int {
	b, order := w.record[:], binary.BigEndian
	put := func(at, v int) { order.PutUint16(b[at:], uint16(v)) }
	clear(b)
	w.sequence = w.sequence%999999 + 1
	_ = fmt.Appendf(b[:0], "%06dD %-5s%-2s%-3s%-2s", w.sequence, t.Station, t.Location, t.Channel, t.Network)

	start = start.UTC().Round(time.Microsecond)
	coarse := start.Round(tick)
	put(20, coarse.Year())
	put(22, coarse.YearDay())
	b[24], b[25], b[26] = byte(coarse.Hour()), byte(coarse.Minute()), byte(coarse.Second())
	put(28, coarse.Nanosecond()/int(tick))
	factor, multiplier := rateFields(t.Rate)
	put(32, int(factor))
	put(34, int(multiplier))

	put(46, 48)
	put(48, 1000)
	put(50, 56)
	b[53], b[54] = 1, recordExponent
	put(56, 1001)
	b[61] = byte(start.Sub(coarse) / time.Microsecond)
	blockettes, dataOffset := 2, frameLength
	if nominalRate(factor, multiplier) != t.Rate {
		put(58, 64)
		put(64, 100)
		order.PutUint32(b[68:], math.Float32bits(float32(t.Rate)))
		blockettes, dataOffset = 3, 2*frameLength
	}
	b[39] = byte(blockettes)
	put(44, dataOffset)

	data, count := b[dataOffset:], 0
	if w.samples == Counts {
		b[52], count = encodingSteim2, encodeSteim2(data, samples)
	} else {
		b[52], count = encodingFloat64, min(len(samples), len(data)/8)
		for i, v := range samples[:count] {
			order.PutUint64(data[8*i:], math.Float64bits(v))
		}
	}
	put(30, count)
	return count
}

// rateFields returns the header's fraction for a rate: exact if there is one, else near.
func rateFields(rate float64) (factor, multiplier int16) {
	for denominator := 1.0; denominator <= math.MaxInt16 && rate*denominator <= math.MaxInt16; denominator++ {
		numerator := math.Round(rate * denominator)
		factor, multiplier = int16(numerator), int16(-denominator)
		if denominator == 1 {
			multiplier = 1
		}
		if numerator/denominator == rate {
			break
		}
	}
	return factor, multiplier
}
