package methods

import (
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/survey/results"
)

func ratioOf(windows int, reliable bool, codes ...string) *results.Result {
	h := hv.Result{Windows: analysis.Windows{Kept: windows}, Curve: make([]hv.Ratio, min(windows, 1)), SESAME: &hv.SESAME{Reliable: reliable}}
	for _, code := range codes {
		h.Findings = append(h.Findings, analysis.Finding{Code: code})
	}
	return &results.Result{HV: []results.HVResult{{Result: h}}}
}

func TestWhichSetupGivesTheHV(t *testing.T) {
	for name, c := range map[string]struct {
		first, second *results.Result
		want          int
	}{
		"half the windows":       {ratioOf(100, true), ratioOf(50, true), 2},
		"fewer than half":        {ratioOf(100, true), ratioOf(49, true), 1},
		"longer, but unreliable": {ratioOf(30, true), ratioOf(100, false), 1},
		"neither is reliable":    {ratioOf(10, false), ratioOf(10, false), 2},
		"a broken component":     {ratioOf(10, false), ratioOf(100, false, "weak_component"), 1},
		"the first was broken":   {ratioOf(100, false, "weak_component"), ratioOf(10, false), 2},
		"no horizontals":         {ratioOf(10, false), &results.Result{}, 1},
		"both empty":             {ratioOf(0, false), ratioOf(0, false), 2},
	} {
		if got := Combine(c.first, c.second).HVSetup; got != c.want {
			t.Errorf("%s: set-up %d, want %d", name, got, c.want)
		}
		if got := CombineLive(c.first, c.second).HVSetup; got != 2 {
			t.Errorf("%s: the live view shows set-up %d", name, got)
		}
	}
}

func TestASectionComesFromTheLatestSetupWithItsBestGrade(t *testing.T) {
	var combined *results.Result
	for i, c := range []struct {
		grade analysis.Grade
		want  int
	}{{analysis.Doubtful, 0}, {analysis.None, 1}, {analysis.Good, 3}, {analysis.Doubtful, 3}, {analysis.Good, 5}} {
		combined = Combine(combined, &results.Result{Sections: []results.Section{{Name: "any", Grade: c.grade}}})
		if len(combined.Sections) != 1 || combined.Sections[0].Setup != c.want {
			t.Errorf("after set-up %d: %+v, want that of %d", i+1, combined.Sections, c.want)
		}
	}
}
