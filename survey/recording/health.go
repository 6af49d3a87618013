package recording

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tsuji/analysis"
	"tsuji/survey/results"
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
	// healthSeconds is chosen: long enough for a steady RMS, and short enough to show a pulled plug at once.
	healthSeconds = 2
	// weakRatio is chosen: a sensor with a component this far below the median of all is called weak.
	weakRatio = 20
)

// health looks at the latest samples, which show a pulled plug at once, and
// then at what the analysis knows.
func (v *view) health() []Health {
	list, own := v.recentLevels(), v.latest().own
	var all []float64
	for _, h := range list {
		all = append(all, h.RMS...)
	}
	slices.Sort(all)
	median := all[len(all)/2]
	for i := range list {
		h := &list[i]
		if h.State == "" && slices.Min(h.RMS) < median/weakRatio {
			h.State = "weak"
		}
		var analysed string
		h.Windows, analysed = analysedState(own, h.Sensor)
		h.State = cmp.Or(h.State, analysed)
	}
	return list
}

// analysedState returns a sensor's windows and state in the array, or else in its H/V.
func analysedState(r *results.Result, sensor string) (windows analysis.Windows, state string) {
	for _, s := range r.HV {
		if s.Station == sensor {
			windows = s.Windows
			state = s.State
		}
	}
	for _, s := range r.Array.Sensors {
		if s.Name != sensor {
			continue
		}
		windows = s.Windows
		if s.State != "ok" && s.State != "" {
			state = s.State
		}
	}
	return windows, cmp.Or(state, "ok")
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
			rms := stat.StdDev(x, nil)
			if math.IsNaN(rms) || math.IsInf(rms, 0) {
				h.State = "gap"
				continue
			}
			h.RMS[c] = rms
			if rms == 0 && h.State == "" {
				h.State = "dead"
			}
		}
		list = append(list, h)
		rings = rings[len(h.RMS):]
	}
	return list
}
