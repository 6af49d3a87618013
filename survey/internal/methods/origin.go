package methods

import (
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/internal/version"
	"tsuji/survey/results"
	"tsuji/survey/setups"
)

// An Origin is what is known of some samples before they are analysed.
type Origin struct {
	Start     time.Time // of the sample with index 0
	Simulated bool
	Skew      float64 // seconds
	Findings  analysis.Findings
}

// OriginOf returns what a survey's manifest says of a set-up's samples.
func OriginOf(setup setups.Setup, simulated bool) Origin {
	o := Origin{Start: setup.Start, Simulated: simulated, Skew: setup.Clock.Skew, Findings: slices.Clone(setup.Findings)}
	if setup.Interrupted {
		o.Findings.Note(catalogue.Interrupted{})
	}
	return o
}

// With returns the origin with further findings.
func (o Origin) With(findings analysis.Findings) Origin {
	o.Findings = slices.Concat(o.Findings, findings)
	return o
}

// Before returns the origin's findings, then those of an analysis.
func (o Origin) Before(findings analysis.Findings) analysis.Findings {
	all := analysis.Findings{}
	if o.Simulated {
		all.Note(catalogue.Simulated{})
	}
	all = append(all, o.Findings...)
	return append(all, findings...)
}

// A stamp is what every analysis of some samples says of them.
type stamp struct {
	Origin
	provenance results.Provenance
}

func (o Origin) stamp(duration float64) stamp {
	return stamp{o, results.Provenance{Program: version.String(), Simulated: o.Simulated, Start: o.Start.UTC(), Duration: duration}}
}
