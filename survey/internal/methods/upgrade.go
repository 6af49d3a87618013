package methods

import (
	"slices"

	"tsuji/survey/results"
)

// Upgrade takes a result that was stored when every set-up entered the merged C40, H/V was
// the last set-up's, and a huddle's exclusions were ignored. If none of that made a difference,
// it returns the result in today's form, so that its numbers and its profile stand. Otherwise
// it returns nil, and the survey must be analysed again.
func Upgrade(stored *results.Result) *results.Result {
	n := len(stored.Setups)
	if n < 2 || !lastHVStands(stored) {
		return nil
	}
	biased := slices.ContainsFunc(stored.Setups, func(setup results.ArrayResult) bool { return setup.Findings.Biased() })
	if biased {
		return nil
	}
	upgraded := *stored
	upgraded.HVSetup = n
	// Merging again gives the findings their set-ups, and chooses whose coherence to show.
	merged := MergeArrays(stored.Setups)
	if merged.Grade != stored.Array.Grade {
		return nil
	}
	upgraded.Array.Findings = merged.Findings
	showSetup(&upgraded.Array, merged, merged.CoherenceSetup)
	return &upgraded
}

// lastHVStands reports whether the last set-up's H/V is surely the one to show, though the others' were not stored.
func lastHVStands(r *results.Result) bool {
	if len(r.HV) == 0 {
		return true // the sensors have no horizontals
	}
	last := r.Setups[len(r.Setups)-1]
	longer := slices.ContainsFunc(r.Setups, func(setup results.ArrayResult) bool { return last.Duration < leastWindowShare*setup.Duration })
	windows, _ := strength(r.HV)
	return windows > 0 && !longer
}
