package report

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/survey/format"
	"tsuji/survey/profile"
	"tsuji/survey/results"
)

// The sheet has room for so many lines of findings, of so many narrow characters.
const findingLines, findingWidth = 14, 128

// findings words as many findings as fit, the array's first, and names the rest by their codes.
func (l language) findings(r *results.Result, stored *profile.Profile) (texts []string) {
	all := slices.Clone(r.Array.Findings)
	if r.Calibration != nil {
		all = append(all, r.Calibration.Findings...)
	}
	all = append(all, r.ProfileFindings...)
	if stored != nil && stored.Outdated() {
		// Its panel is on the sheet, and so are its doubts, but for those of a Vs30 that is not.
		aboutVs30 := func(f analysis.Finding) bool { return f.Code == "vs30_disagrees" || f.Code == "wide_vs30" }
		all = append(all, slices.DeleteFunc(slices.Clone(stored.Findings), aboutVs30)...)
	}
	var further analysis.Findings
	for _, h := range r.HV {
		further = append(further, h.Findings...)
	}
	for _, section := range r.Sections {
		further = append(further, section.Findings...)
	}
	for _, f := range further {
		// The recording's findings come again with each analysis, and in a merged array behind their set-up.
		if !slices.ContainsFunc(r.Array.Findings, func(g analysis.Finding) bool { return saysTheSame(f, g) }) {
			all = append(all, f)
		}
	}
	var rest []string
	lines := 0
	for _, f := range all {
		text := shorten(l.sensorsOf(f, r)+f.In(string(l)), 3*findingWidth)
		needed := (textWidth(text) + findingWidth - 1) / findingWidth
		switch {
		case f.Code == "simulated" || slices.Contains(texts, text):
		case rest == nil && lines+needed <= findingLines-2:
			texts, lines = append(texts, text), lines+needed
		case !slices.Contains(rest, f.Code):
			rest = append(rest, f.Code)
		}
	}
	if rest != nil {
		files := format.Result
		if stored != nil {
			files += ", " + format.Profile
		}
		texts = append(texts, shorten(l.say("More findings are in %s: %s", files, strings.Join(rest, ", ")), 2*findingWidth))
	}
	return texts
}

// saysTheSame reports whether a finding is another, as it stands or as that of a set-up.
func saysTheSame(own, other analysis.Finding) bool {
	return own == other || other.Setup != 0 && analysis.Finding(catalogue.Finding(own).InSetup(other.Setup)) == other
}

// sensorsOf returns a prefix that says whose H/V a finding is about, or nothing if it is the array's.
func (l language) sensorsOf(f analysis.Finding, r *results.Result) string {
	var names []string
	for _, h := range r.HV {
		if slices.Contains(h.Findings, f) && !slices.Contains(r.Array.Findings, f) {
			names = append(names, h.Station)
		}
	}
	if names == nil {
		return ""
	}
	return l.say("H/V of %s", strings.Join(names, ", ")) + ": "
}

// textWidth counts characters, and those of East Asian scripts twice.
func textWidth(text string) (n int) {
	for _, r := range text {
		n++
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}

// shorten cuts text to a width, and marks the cut.
func shorten(text string, limit int) string {
	n := 0
	for i, r := range text {
		if n += textWidth(string(r)); n > limit {
			return text[:i] + "…"
		}
	}
	return text
}
