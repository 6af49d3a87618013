package methods

import (
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/internal/catalogue"
	"tsuji/survey/results"
)

// HV finds the spectral ratio of each three-component sensor.
var HV = &Method{Name: "hv", applies: func(Recording) bool { return true }, start: startHV, combine: combineHV}

// Triaxial reports whether a sensor has a vertical and two horizontal components.
func Triaxial(components string) bool { return components == "ZNE" || components == "Z12" }

// ratios holds an analysis for each three-component sensor.
type ratios []ratio

type ratio struct {
	analyser *hv.Analyser
	first    int // the number of its first channel
}

func startHV(rec Recording, settings Settings) (accumulator, error) {
	settings.HV.Exclude = slices.Concat(rec.Exclude, settings.HV.Exclude)
	var all ratios
	for i, sensor := range rec.Sensors {
		if !Triaxial(sensor.Components) {
			continue
		}
		analyser, err := hv.New(sensor.Name, rec.Rate, settings.HV)
		if err != nil {
			return nil, err
		}
		if rec.calibrated() {
			var responses [3]analysis.Response
			for c := range responses {
				responses[c] = rec.Calibration.Response(sensor.Name, sensor.Components[c])
			}
			analyser.Calibrate(responses)
		}
		all = append(all, ratio{analyser, rec.firstChannel(i)})
	}
	return all, nil
}

func (all ratios) add(index int64, block [][]float64) {
	for _, sensor := range all {
		sensor.analyser.Add(index, block[sensor.first:][:3])
	}
}

func (all ratios) report(r *results.Result, s stamp) {
	for _, sensor := range all {
		own := sensor.analyser.Result()
		own.Findings = s.Before(own.Findings)
		r.HV = append(r.HV, results.HVResult{Result: own, Provenance: s.provenance})
	}
}

// combineHV takes the next set-up's H/V, unless the earlier ones' is much the better.
func combineHV(combined, earlier, next *results.Result) {
	if !muchPoorer(next.HV, earlier.HV) {
		combined.HV = next.HV
		combined.HVSetup = countSetups(earlier) + 1
		return
	}
	combined.HV = slices.Clone(earlier.HV)
	combined.HVSetup = max(earlier.HVSetup, 1)
	if len(next.HV) == 0 { // it was left out, or has no horizontals, so nobody looks for its H/V
		return
	}
	for i := range combined.HV {
		h := &combined.HV[i]
		if !h.Findings.Has("hv_of_earlier_setup") {
			h.Findings = slices.Clone(h.Findings)
			h.Findings.Note(catalogue.HVOfEarlierSetup{Value: float64(combined.HVSetup)})
		}
	}
}

// leastWindowShare is chosen: a later set-up needs this share of an earlier one's windows to take its place.
const leastWindowShare = 0.5

func muchPoorer(later, earlier []results.HVResult) bool {
	laterWindows, laterReliable := strength(later)
	earlierWindows, earlierReliable := strength(earlier)
	switch {
	case len(later) == 0:
		return len(earlier) > 0
	case earlierReliable && !laterReliable:
		return true
	}
	return float64(laterWindows) < leastWindowShare*float64(earlierWindows)
}

// strength returns the most windows behind a sound sensor's curve, and whether SESAME calls any such curve reliable.
func strength(sensors []results.HVResult) (windows int, reliable bool) {
	for _, h := range sensors {
		if h.Findings.Grade(len(h.Curve) > 0) != analysis.None {
			windows = max(windows, h.Windows.Kept)
			reliable = reliable || h.SESAME != nil && h.SESAME.Reliable
		}
	}
	return windows, reliable
}
