package methods

import (
	"time"

	"tsuji/analysis/spac"
	"tsuji/internal/catalogue"
	"tsuji/survey/format"
	"tsuji/survey/results"
)

// Combine returns the result of a survey whose earlier set-ups gave one result, and
// whose next set-up gave another. Before the first set-up, earlier is nil.
func Combine(earlier, next *results.Result) *results.Result {
	if earlier == nil {
		return next
	}
	combined := &results.Result{Format: format.Version}
	for _, m := range All {
		if m.combine != nil {
			m.combine(combined, earlier, next)
		}
	}
	combined.Sections = combineSections(earlier.Sections, next.Sections, countSetups(earlier)+1)
	combined.Headline = headline(combined)
	return combined
}

// CombineLive is like Combine while the next set-up is being recorded. It keeps that one's
// coherence and H/V, however young they are, since the surveyor is watching them grow.
func CombineLive(earlier, next *results.Result) *results.Result {
	combined := Combine(earlier, next)
	if earlier == nil {
		return combined
	}
	showSetup(&combined.Array, next.Array, len(combined.Setups))
	combined.HV = next.HV
	combined.HVSetup = len(combined.Setups)
	combined.Headline = headline(combined)
	return combined
}

// showSetup gives a merged array the parts that come from one set-up alone.
func showSetup(merged *results.ArrayResult, from results.ArrayResult, number int) {
	merged.CoherenceSetup = number
	merged.Coherence = from.Coherence
	merged.Sensors = from.Sensors
	merged.Rejected = from.Rejected
}

func countSetups(r *results.Result) int { return max(1, len(r.Setups)) }

// Nothing returns the result of a set-up whose samples are not analysed.
func Nothing(o Origin) *results.Result {
	r := &results.Result{Format: format.Version, Array: o.stamp(0).array(spac.NoResult(spac.DefaultSettings())), HV: []results.HVResult{}}
	r.Headline = headline(r)
	return r
}

// LeftOut returns the result of a set-up that the surveyor has left out.
func LeftOut(start time.Time, simulated bool) *results.Result {
	o := Origin{Start: start, Simulated: simulated}
	o.Findings.Note(catalogue.SetupLeftOut{})
	return Nothing(o)
}
