package survey

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tsuji/analysis"
)

// Health says how a sensor is doing during a recording.
type Health struct {
	Sensor string `json:"sensor"`
	// State is "ok", "gap", "dead", "weak", "clipped", "transient", "incoherent",
	// "reversed", "identical" or "loose".
	State string `json:"state"`
	// RMS is that of the last two seconds, in counts, by component.
	RMS []float64 `json:"rms"`
	// Windows are those of its vertical, or else of its H/V.
	Windows analysis.Windows `json:"windows"`
}

const (
	healthSeconds = 2
	weakRatio     = 20
)

// health looks at the latest samples, which show a pulled plug at once, and
// then at what the analysis knows.
func (v *view) health() []Health {
	list, result := v.recentLevels(), v.latest()
	var all []float64
	for _, h := range list {
		all = append(all, h.RMS...)
	}
	slices.Sort(all)
	array := result.arrays()[len(result.arrays())-1]
	for i := range list {
		h := &list[i]
		if h.State == "" && slices.Min(h.RMS) < all[len(all)/2]/weakRatio {
			h.State = "weak"
		}
		var states []string
		for _, s := range result.HV {
			if s.Station == h.Sensor {
				h.Windows, states = s.Windows, []string{s.State}
			}
		}
		for _, s := range array.Sensors {
			if s.Name == h.Sensor {
				h.Windows, states = s.Windows, slices.Insert(states, 0, s.State)
			}
		}
		h.State = cmp.Or(h.State, cmp.Or(slices.DeleteFunc(states, func(s string) bool { return s == "ok" })...), "ok")
	}
	return list
}

// recentLevels returns each sensor's RMS, and its state if that is "gap" or "dead".
func (v *view) recentLevels() []Health {
	v.mu.Lock()
	defer v.mu.Unlock()
	var list []Health
	x := make([]float64, 0, int(healthSeconds*v.setup.Rate))
	rings := v.rings
	for _, sensor := range v.setup.Sensors {
		h := Health{Sensor: sensor.Name, RMS: make([]float64, len(sensor.Components))}
		for c := range h.RMS {
			x = x[:0]
			for i := max(0, v.end-int64(healthSeconds*v.setup.Rate)); i < v.end; i++ {
				x = append(x, float64(rings[c][i%int64(len(rings[c]))]))
			}
			if len(x) < 2 {
				continue
			}
			if rms := stat.StdDev(x, nil); math.IsNaN(rms) || math.IsInf(rms, 0) {
				h.State = "gap"
			} else if h.RMS[c] = rms; rms == 0 && h.State == "" {
				h.State = "dead"
			}
		}
		list, rings = append(list, h), rings[len(h.RMS):]
	}
	return list
}
