package borehole

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tsuji/analysis/borehole/internal/arx"
	"tsuji/analysis/ground"
)

// A Layering is a model cut into slices that an S wave crosses in half a sample
// each, and what that predicts.
type Layering struct {
	// B is the delay from the sensor to the surface in samples, and P the number of slices.
	B      int     `json:"b"`
	P      int     `json:"p"`
	Slices []Slice `json:"slices"`
	// Poles are those of the surface over the borehole, which have no damping. IncidentPoles
	// are those of the surface over the incident wave, damped by radiation alone.
	Poles         []Pole `json:"poles"`
	IncidentPoles []Pole `json:"incident_poles"`
}

// A Slice is a thin layer. Reflection is the coefficient at its bottom for a wave going down.
type Slice struct {
	Thickness  float64 `json:"thickness"`
	Vs         float64 `json:"vs"`
	Reflection float64 `json:"reflection"`
}

// A Pole is a resonance: its frequency in hertz and its damping ratio, with their standard errors.
type Pole struct {
	Frequency   float64 `json:"frequency"`
	Damping     float64 `json:"damping"`
	FrequencySD float64 `json:"frequency_sd,omitempty"`
	DampingSD   float64 `json:"damping_sd,omitempty"`
}

func newLayering(m ground.Model, depth, rate float64) Layering {
	p := int(math.Round(2 * rate * m.TravelTime(depth)))
	l := Layering{B: p / 2, P: p}
	incident := []float64{1}
	thickness, impedance := crossed(m, 0, 0.5/rate)
	for k := 1; k <= p; k++ {
		nextThickness, below := crossed(m, float64(k)*0.5/rate, float64(k+1)*0.5/rate)
		reflection := (impedance - below) / (impedance + below)
		l.Slices = append(l.Slices, Slice{Thickness: thickness, Vs: 2 * rate * thickness, Reflection: reflection})
		incident, thickness, impedance = arx.Raise(incident, -reflection), nextThickness, below
	}
	within := make([]float64, p+1)
	for k := range within {
		within[k] = incident[k] + incident[p-k]
	}
	l.Poles, l.IncidentPoles = poles(within, rate, nil), poles(incident, rate, nil)
	return l
}

// crossed returns the thickness and the mean impedance of the ground between two travel times from the surface.
func crossed(m ground.Model, from, to float64) (thickness, impedance float64) {
	top := 0.0
	for i, l := range m {
		bottom := top + l.Thickness/l.Vs
		if i == len(m)-1 {
			bottom = math.Inf(1)
		}
		part := max(0, min(bottom, to)-max(top, from)) * l.Vs
		thickness, impedance, top = thickness+part, impedance+part*l.Density/(to-from), bottom
	}
	return thickness, impedance
}

// widenTowards adds to each pole's errors half its distance from the nearest of another
// model's. One that is far off is no counterpart, so what it adds is limited.
func widenTowards(list, others []Pole) {
	const most = 0.05 // of the frequency
	for i, pole := range list {
		frequency, damping := most*pole.Frequency, math.Abs(pole.Damping)/2
		for _, other := range others {
			if half := math.Abs(other.Frequency-pole.Frequency) / 2; half < frequency {
				frequency, damping = half, min(math.Abs(other.Damping-pole.Damping), math.Abs(pole.Damping))/2
			}
		}
		list[i].FrequencySD, list[i].DampingSD = math.Hypot(pole.FrequencySD, frequency), math.Hypot(pole.DampingSD, damping)
	}
}

// poles returns the resonances of 1/Σ c[k]·z⁻ᵏ by rising frequency. The covariance may be nil.
func poles(c []float64, rate float64, covariance *mat.SymDense) []Pole {
	// A pole makes no peak if it is heavily damped, or wider than the space between resonances.
	const heavy = 0.5
	space := rate / float64(len(c)-1)
	list := []Pole{}
	for _, z := range arx.Roots(c) {
		log := cmplx.Log(z)
		pole := Pole{Frequency: imag(log) * rate / (2 * math.Pi), Damping: -real(log) / imag(log)}
		if covariance != nil {
			pole.FrequencySD, pole.DampingSD = arx.RootErrors(c, z, covariance)
			pole.FrequencySD *= rate / (2 * math.Pi)
		}
		if math.Abs(pole.Damping) < min(heavy, space/pole.Frequency) {
			list = append(list, pole)
		}
	}
	slices.SortFunc(list, func(a, b Pole) int { return cmp.Compare(a.Frequency, b.Frequency) })
	return list
}
