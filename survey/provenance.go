package survey

import (
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/internal/version"
)

// Provenance says what an analysis was made of, and by which program.
type Provenance struct {
	Program   string    `json:"program"`
	Simulated bool      `json:"simulated"`
	Start     time.Time `json:"start"`    // the common start of the channels
	Duration  float64   `json:"duration"` // seconds analysed
}

// An ArrayResult is an array analysis and its provenance.
type ArrayResult struct {
	spac.Result
	Provenance
}

// An HVResult is an H/V analysis and its provenance.
type HVResult struct {
	hv.Result
	Provenance
}

// An origin is what is known of some samples before they are analysed.
type origin struct {
	simulated bool
	skew      float64 // seconds
	findings  analysis.Findings
}

// goodSkew is the timing error between channels that can move C40 by about 5 %.
const goodSkew = 2e-3

func (s *Survey) origin(setup Setup) origin {
	o := origin{simulated: s.Simulated, skew: setup.Clock.Skew, findings: slices.Clone(setup.Findings)}
	if setup.Interrupted {
		o.findings.Add("interrupted", "The recording was interrupted. What it holds is analysed.")
	}
	return o
}

// before returns the origin's findings, then those of an analysis.
func (o origin) before(findings analysis.Findings) analysis.Findings {
	all := analysis.Findings{}
	if o.simulated {
		all.Add("simulated", "These data are simulated. They describe no real site.")
	}
	return append(append(all, o.findings...), findings...)
}

func (o origin) array(r spac.Result, start time.Time, duration float64) ArrayResult {
	r.Findings = o.before(r.Findings)
	if o.skew > goodSkew {
		r.Findings.Add("poor_timing", "The channels may be %.1f ms out of step, enough to move C40.", 1000*o.skew).Value = o.skew
	}
	if r.Grade == analysis.Good && (o.skew > goodSkew || o.findings.Has("out_of_step", "wrong_rate")) {
		r.Grade, r.Enough = analysis.Doubtful, false
	}
	return ArrayResult{r, Provenance{version.String(), o.simulated, start.UTC(), duration}}
}

func (o origin) hv(r hv.Result, start time.Time, duration float64) HVResult {
	r.Findings = o.before(r.Findings)
	return HVResult{r, Provenance{version.String(), o.simulated, start.UTC(), duration}}
}

// mergeArrays makes one result of one or more set-ups.
func mergeArrays(setups []ArrayResult) ArrayResult {
	if len(setups) == 1 {
		return setups[0]
	}
	var all origin
	var duration float64
	results := make([]spac.Result, len(setups))
	for i, s := range setups {
		results[i] = s.Result
		results[i].Findings = slices.DeleteFunc(slices.Clone(s.Findings), func(f analysis.Finding) bool { return f.Code == "simulated" })
		all.simulated, duration = all.simulated || s.Simulated, duration+s.Duration
	}
	return all.array(spac.Merge(results), setups[0].Start, duration)
}
