package storage

import (
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/internal/catalogue"
	"tsuji/survey/internal/methods"
	"tsuji/survey/results"
)

// WithProfile returns a copy of one of the survey's results with the headline that the survey now has:
// that of the folder's Vs profile if it is this result's, and otherwise that of the curve alone.
// [Survey.Result], [Survey.Reanalyse] and [Edit.Apply] return theirs in this form.
//
// The two are joined only here. result.json keeps the curve's headline, so that saving a profile changes
// one file, and a profile that is copied, synced or removed by itself leaves no other file wrong.
func (s *Survey) WithProfile(r *results.Result) *results.Result {
	joined := *r
	joined.Headline = methods.WithCurve(r.Headline, &r.Array)
	joined.ProfileFindings = nil
	if p := s.profileOf(r.Headline.Inputs); p != nil && p.AnalysedBy == r.Array.Program {
		joined.Headline, joined.ProfileFindings = p.join(joined.Headline)
	}
	return &joined
}

// headlineWithProfile does the same for the headline of result.json, and reads no more of that file unless it must.
func (s *Survey) headlineWithProfile(h results.Headline) results.Headline {
	if h.Vs30 != nil {
		h.Vs30From = results.FromCurve // which the first release did not store
	}
	p := s.profileOf(h.Inputs)
	if p == nil {
		return h
	}
	program := h.Program
	if program == "" { // the first release stored it only behind the curves
		if r := s.storedResult(); r != nil {
			program = r.Array.Program
		}
	}
	if p.AnalysedBy == program {
		h, _ = p.join(h)
	}
	return h
}

// join returns what the profile makes of the curve's headline, and the findings that it adds to the array's.
func (p *profileBrief) join(h results.Headline) (results.Headline, analysis.Findings) {
	var findings analysis.Findings
	switch {
	case p.Grade != analysis.None:
		h.Vs30 = p.Vs30
		h.Vs30From = results.FromProfile
		h.SiteClass = new(ground.Classify(p.Vs30.Value))
		h.SiteClassRange = new(ground.ClassifyRange(p.Vs30.Low, p.Vs30.High))
		h.Grade = p.Grade
	case h.Vs30 != nil:
		findings.Note(catalogue.ProfileRefused{})
		if h.Grade == analysis.Good {
			h.Grade = findings.Grade(true)
		}
	}
	// The array says that it is simulated.
	own := slices.DeleteFunc(slices.Clone(p.Findings), func(f analysis.Finding) bool { return f.Code == "simulated" })
	return h, append(findings, own...)
}
