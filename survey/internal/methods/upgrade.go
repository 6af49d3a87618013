package methods

import (
	"slices"

	"tsuji/survey/results"
)

// Upgrade takes a result that was stored when every set-up entered the merged C40, H/V was
// the last set-up's, and a huddle's exclusions were ignored. If none of that made a difference,
// it returns the result in today's form, so that its numbers and its profile stand. Otherwise
// it returns nil. Where only the samples can tell, it asks for today's result of them.
func Upgrade(stored *results.Result, today func() *results.Result) *results.Result {
	n := len(stored.Setups)
	biased := slices.ContainsFunc(stored.Setups, func(setup results.ArrayResult) bool { return setup.Findings.Biased() })
	if n < 2 || biased {
		return nil
	}
	// Merging again gives the findings their set-ups, and chooses whose coherence to show.
	merged := MergeArrays(stored.Setups)
	if merged.Grade != stored.Array.Grade {
		return nil
	}
	if !lastHVSurelyStands(stored) {
		if fresh := today(); fresh == nil || fresh.HVSetup != n {
			return nil
		}
	}
	upgraded := *stored
	upgraded.HVSetup = n
	upgraded.Array.Findings = merged.Findings
	showSetup(&upgraded.Array, merged, merged.CoherenceSetup)
	return &upgraded
}

// lastHVSurelyStands reports whether the last set-up's H/V is the one to show, however good the
// others' were. Those were not stored.
func lastHVSurelyStands(r *results.Result) bool {
	windows, reliable := strength(r.HV)
	if !reliable {
		return false
	}
	settings := r.HV[0].Settings
	return !slices.ContainsFunc(r.Setups, func(setup results.ArrayResult) bool {
		mostWindows := setup.Duration / (settings.Window * (1 - settings.Overlap))
		return float64(windows) < leastWindowShare*mostWindows
	})
}
