// Package level is an analysis that exists only to be added by a test. It finds the RMS of the first channel.
package level

import (
	"math"
	"slices"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
)

// An Analyser accumulates the squares of the samples that are not excluded.
type Analyser struct {
	Rate    float64
	Exclude []analysis.Span

	squares, count float64
}

// Add takes the next block.
func (a *Analyser) Add(index int64, block [][]float64) {
	for i, sample := range block[0] {
		at := float64(index+int64(i)) / a.Rate
		if !slices.ContainsFunc(a.Exclude, func(s analysis.Span) bool { return at >= s.From && at < s.To }) {
			a.squares += sample * sample
			a.count++
		}
	}
}

// Result returns the RMS, and the seconds that it is from.
func (a *Analyser) Result() (rms, seconds float64, findings analysis.Findings) {
	seconds = a.count / a.Rate
	if seconds < 60 {
		findings.Note(catalogue.RoughLevel{Value: seconds})
	}
	return math.Sqrt(a.squares / max(a.count, 1)), seconds, findings
}
