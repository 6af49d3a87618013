// Package framing checks the settings that the spectral methods share, and
// turns them from seconds and hertz into samples and bins.
package framing

import (
	"fmt"
	"math"
	"slices"

	"tsuji/analysis"
	"tsuji/dsp"
)

// UsableBand is the highest frequency that is analysed by default, as a share of the
// sampling rate. It is chosen: above it, recorders' filters and resampling cut the signal.
const UsableBand = 0.4

// These limits are chosen, to bound memory and time.
const (
	minLength, maxLength = 32, 1 << 22 // samples
	maxWindow            = 3600        // seconds
	maxOverlap           = 0.95
)

// Check reports a window length, overlap, frequency or excluded span that no record could satisfy.
func Check(window, overlap float64, frequencies []float64, exclude []analysis.Span) error {
	if !(window > 0 && window <= maxWindow) {
		return fmt.Errorf("a window of %g s: it must be above 0 and at most %d s", window, maxWindow)
	}
	if !(overlap >= 0 && overlap <= maxOverlap) {
		return fmt.Errorf("an overlap of %g: it must be a fraction from 0 to %g", overlap, maxOverlap)
	}
	if err := CheckSpans(exclude); err != nil {
		return err
	}
	previous := 0.0
	for _, f := range frequencies {
		if !(f > previous) || math.IsInf(f, 0) {
			return fmt.Errorf("a frequency of %g Hz: frequencies must be positive and rising", f)
		}
		previous = f
	}
	return nil
}

// CheckSpans reports a span that no record could have.
func CheckSpans(exclude []analysis.Span) error {
	for _, s := range exclude {
		if !(s.From >= 0 && s.To > s.From) || math.IsInf(s.To, 0) {
			return fmt.Errorf("excluding %g to %g s: the start must not be negative, and the end must be later", s.From, s.To)
		}
	}
	return nil
}

// Samples returns the length of a window and the step between windows.
func Samples(window, overlap, rate float64) (length, step int, err error) {
	n := math.Round(window * rate)
	if !(n >= minLength && n <= maxLength) {
		return 0, 0, fmt.Errorf("a window of %g s at %g Hz holds %g samples; it must hold from %d to %d", window, rate, n, minLength, maxLength)
	}
	return int(n), max(1, int(math.Round(n*(1-overlap)))), nil
}

// Seconds returns when a window begins and ends, from the index of its first sample and its length.
func Seconds(start int64, length int, rate float64) (from, to float64) {
	return float64(start) / rate, float64(start+int64(length)) / rate
}

// Excluded reports whether the window between two times touches one of the spans.
func Excluded(spans []analysis.Span, from, to float64) bool {
	return slices.ContainsFunc(spans, func(s analysis.Span) bool { return from < s.To && s.From < to })
}

// A Correction holds the factors, by bin, that undo a channel's response. Nil changes nothing.
type Correction []complex128

// NewCorrection returns the Correction for a transform's spectra.
func NewCorrection(response analysis.Response, t *dsp.Transform) Correction {
	if response == nil {
		return nil
	}
	c := make(Correction, t.Bins())
	for i := range c {
		c[i] = 1 / response(float64(i)*t.Spacing())
	}
	return c
}

// Apply corrects a spectrum in place.
func (c Correction) Apply(spectrum []complex128) {
	for i, factor := range c {
		spectrum[i] *= factor
	}
}
