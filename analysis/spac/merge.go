package spac

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"tsuji/analysis"
)

// Merge makes one Result of set-ups that were recorded one after another at the
// same site, such as Ls of different sizes. It merges their curves and their
// C40s, not their records. Coherence and Sensors are those of the last set-up.
// There must be at least one.
func Merge(setups []Result) Result {
	merged := setups[len(setups)-1]
	if len(setups) == 1 {
		return merged
	}
	merged.C40, merged.Vs30, merged.SiteClass, merged.SiteClassRange = nil, nil, nil, nil
	merged.Grade, merged.Enough, merged.Findings = None, false, analysis.Findings{}
	var estimates []analysis.Estimate
	for i, s := range setups {
		for _, f := range s.Findings {
			f.Message = fmt.Sprintf("Set-up %d: %s", i+1, f.Message)
			merged.Findings = append(merged.Findings, f)
		}
		merged.Calibrated = merged.Calibrated && s.Calibrated
		merged.Enough = merged.Enough || s.Enough
		if s.Grade == Good || merged.Grade == None {
			merged.Grade = s.Grade
		}
		if s.C40 != nil {
			estimates = append(estimates, *s.C40)
		}
	}
	merged.Dispersion = mergeCurves(setups)
	agree := checkAgreement(setups, &merged.Findings)
	if estimates == nil {
		return merged
	}
	c40 := combine(estimates)
	if !agree {
		// Nothing says which is right, so the interval must hold each one's own.
		for _, e := range estimates {
			c40.Low, c40.High = min(c40.Low, e.Low), max(c40.High, e.High)
		}
		merged.Grade, merged.Enough = Doubtful, false
	}
	merged.setC40(c40)
	return merged
}

func logDeviation(e analysis.Estimate) float64 { return math.Log(e.High/e.Low) / (2 * 1.96) }

// combine weights estimates by their precision. Set-ups share their sensors and
// their waves, so their errors are taken as half correlated.
func combine(estimates []analysis.Estimate) analysis.Estimate {
	var weights, mean, shared, least float64
	least = math.Inf(1)
	for _, e := range estimates {
		d := logDeviation(e)
		weights, mean, shared, least = weights+1/(d*d), mean+math.Log(e.Value)/(d*d), shared+1/d, min(least, d)
	}
	variance := (1/weights + shared*shared/(weights*weights)) / 2
	return analysis.LogNormal(math.Exp(mean/weights), max(math.Sqrt(variance), min(least, floor)))
}

// mergeCurves combines the set-ups' curves at each frequency of the first that covers it.
func mergeCurves(setups []Result) []Velocity {
	merged := []Velocity{}
	for i, s := range setups {
		for _, p := range s.Dispersion {
			var estimates []analysis.Estimate
			first := -1
			for j, other := range setups {
				if e, ok := interpolate(other.Dispersion, p.Frequency); ok {
					if estimates = append(estimates, e); first < 0 {
						first = j
					}
				}
			}
			if first == i {
				merged = append(merged, velocityAt(p.Frequency, combine(estimates)))
			}
		}
	}
	slices.SortFunc(merged, func(a, b Velocity) int { return cmp.Compare(a.Frequency, b.Frequency) })
	return merged
}

// checkAgreement reports the pairs of set-ups whose C40s, or most of whose
// common curve, differ by more than their intervals allow.
func checkAgreement(setups []Result, findings *analysis.Findings) bool {
	before := len(*findings)
	differ := func(a, b analysis.Estimate) bool {
		return math.Abs(math.Log(a.Value/b.Value)) > 1.96*math.Hypot(logDeviation(a), logDeviation(b))
	}
	for j, b := range setups {
		for i, a := range setups[:j] {
			var common, apart int
			for _, p := range a.Dispersion {
				if e, ok := interpolate(b.Dispersion, p.Frequency); ok {
					if common++; differ(p.estimate(), e) {
						apart++
					}
				}
			}
			if a.C40 != nil && b.C40 != nil && differ(*a.C40, *b.C40) || common >= minRun && 2*apart > common {
				findings.Add("setups_disagree", "Set-ups %d and %d give different velocities. Check that the legs were typed as they were taped; "+
					"the ground may also change within the corner.", i+1, j+1)
			}
		}
	}
	return len(*findings) == before
}
