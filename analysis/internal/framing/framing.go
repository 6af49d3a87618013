// Package framing checks the window and frequency settings that the spectral
// methods share, and turns them into numbers of samples.
package framing

import (
	"fmt"
	"math"
)

const (
	minLength = 32
	maxLength = 1 << 22
)

// Check reports a window length, overlap or list of frequencies that no record could satisfy.
func Check(window, overlap float64, frequencies []float64) error {
	if !(window > 0 && window <= 3600) {
		return fmt.Errorf("a window of %g s: it must be above 0 and at most 3600 s", window)
	}
	if !(overlap >= 0 && overlap <= 0.95) {
		return fmt.Errorf("an overlap of %g: it must be a fraction from 0 to 0.95", overlap)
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

// Samples returns the length of a window and the step between windows.
func Samples(window, overlap, rate float64) (length, step int, err error) {
	n := math.Round(window * rate)
	if !(n >= minLength && n <= maxLength) {
		return 0, 0, fmt.Errorf("a window of %g s at %g Hz holds %g samples; it must hold from %d to %d", window, rate, n, minLength, maxLength)
	}
	return int(n), max(1, int(math.Round(n*(1-overlap)))), nil
}
