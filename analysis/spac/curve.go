package spac

import (
	"sort"

	"tsuji/analysis"
)

// A Velocity is a point of a dispersion curve, with its 95 % interval.
type Velocity struct {
	Frequency float64 `json:"frequency"`
	Velocity  float64 `json:"velocity"`
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
}

func velocityAt(frequency float64, e analysis.Estimate) Velocity {
	return Velocity{frequency, e.Value, e.Low, e.High}
}

func (v Velocity) estimate() analysis.Estimate {
	return analysis.Estimate{Value: v.Velocity, Low: v.Low, High: v.High}
}

// At returns the Result with its curve at those of the frequencies that lie
// within it. With none, the curve stays as it is.
func (r Result) At(frequencies []float64) Result {
	if len(frequencies) == 0 {
		return r
	}
	own := r.Dispersion
	r.Dispersion = []Velocity{}
	r.Settings.Frequencies = frequencies
	for _, f := range frequencies {
		if e, ok := interpolate(own, f); ok {
			r.Dispersion = append(r.Dispersion, velocityAt(f, e))
		}
	}
	return r
}

// interpolate reports false outside the curve.
func interpolate(curve []Velocity, f float64) (analysis.Estimate, bool) {
	i := sort.Search(len(curve), func(i int) bool { return curve[i].Frequency >= f })
	if i < len(curve) && curve[i].Frequency == f {
		return curve[i].estimate(), true
	}
	if i == 0 || i == len(curve) {
		return analysis.Estimate{}, false
	}
	a, b := curve[i-1], curve[i]
	between := func(x, y float64) float64 { return x + (y-x)*(f-a.Frequency)/(b.Frequency-a.Frequency) }
	return analysis.Estimate{Value: between(a.Velocity, b.Velocity), Low: between(a.Low, b.Low), High: between(a.High, b.High)}, true
}
