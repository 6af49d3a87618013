package storage

import (
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/survey/results"
	"tsuji/survey/setups"
)

// firstResult returns a good result of two set-ups of 300 s, as the first rules stored it.
func firstResult() *results.Result {
	c40 := analysis.Estimate{Value: 200, Low: 185, High: 216}
	array := results.ArrayResult{Result: spac.Result{C40: &c40, Grade: analysis.Good, Settings: spac.DefaultSettings()}, Provenance: results.Provenance{Program: "first", Duration: 300}}
	r := &results.Result{Format: 1, Array: array, Setups: []results.ArrayResult{array, array}}
	r.Setups[1].Findings = analysis.Findings{{Code: "gap", Message: "A has a gap.", Station: "A"}}
	r.Array.Findings = analysis.Findings{{Code: "gap", Message: "Set-up 2: A has a gap.", Station: "A"}}
	r.HV = []results.HVResult{{Result: hv.Result{Windows: analysis.Windows{Kept: 20}, Curve: []hv.Ratio{{}}, Settings: hv.DefaultSettings()}}}
	return r
}

func firstHuddle() *results.Result {
	return &results.Result{Format: 1, Array: results.ArrayResult{Result: spac.NoResult(spac.DefaultSettings())}}
}

func storedUnderFirstRules(t *testing.T, s *Survey, r *results.Result) *results.Result {
	s.Dir = t.TempDir()
	r.Headline.Inputs = s.digest(firstRules)
	testkit.Must(t, s.saveResult(r))
	return s.storedResult()
}

func TestAnEarlierResultStandsUnlessItsRulesMadeItWrong(t *testing.T) {
	two := &Survey{Setups: make([]setups.Setup, 2)}
	stored := firstResult()
	got := storedUnderFirstRules(t, two, stored)
	if got == nil || *got.Array.C40 != *stored.Array.C40 || got.Array.Program != "first" || got.Headline.Inputs != stored.Headline.Inputs {
		t.Fatalf("a sound result, on which a profile may rest, has become %+v", got)
	}
	if f := got.Array.Findings[0]; f.Setup != 2 || f.Message != stored.Array.Findings[0].Message || got.HVSetup != 2 {
		t.Errorf("its finding has become %+v", f)
	}
	for name, spoil := range map[string]func(*results.Result){
		"a faulty set-up was merged": func(r *results.Result) { r.Setups[0].Findings = analysis.Findings{{Code: "clock_offset"}} },
		"the last set-up is short":   func(r *results.Result) { r.Setups[1].Duration = 149 },
		"the last has no H/V":        func(r *results.Result) { r.HV[0].Curve = nil },
	} {
		r := firstResult()
		spoil(r)
		if storedUnderFirstRules(t, two, r) != nil {
			t.Errorf("%s, and the result stands", name)
		}
	}

	huddle := &Survey{Huddle: true, Setups: make([]setups.Setup, 1)}
	if storedUnderFirstRules(t, huddle, firstHuddle()) == nil {
		t.Error("a whole huddle is analysed again")
	}
	huddle.Setups[0].Exclude = []analysis.Span{{From: 0, To: 30}}
	if storedUnderFirstRules(t, huddle, firstHuddle()) != nil {
		t.Error("a huddle whose exclusion was ignored keeps its result")
	}
}
