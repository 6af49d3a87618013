package invert

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
)

// A Fit sets a curve beside the best model's.
type Fit struct {
	// Misfit is the root mean square of the residuals in standard deviations. Up to
	// one point in eight is left out of it, if it is wild.
	Misfit float64 `json:"misfit"`
	// Points are those that were fitted. A dense curve has been thinned.
	Points []FitPoint `json:"points"`
}

// A FitPoint is a velocity or a ratio.
type FitPoint struct {
	Frequency float64 `json:"frequency"`
	Observed  float64 `json:"observed"`
	// Low and High are the 95 % interval that the observation was given.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Model is nil where the model has no mode.
	Model *float64 `json:"model"`
	// Weight is the M-estimator's: near 1 for a point that fits, near 0 for a wild one.
	Weight float64 `json:"weight"`
	// Sensitivity is (x/y)·∂y/∂x of the unsmoothed curve y, for each layer of the Result's Model.
	Sensitivity []modes.Partials `json:"sensitivity,omitempty"`
}

// deviations95 is derived: so many standard deviations each way hold 95 % of a normal variable.
const deviations95 = 1.96

func (t *target) fit(m ground.Model, withSensitivity bool) *Fit {
	var (
		w         workspace
		fit       Fit
		residuals []float64
	)
	independent := t.residuals(nil, t.observed, m, &w)
	for i, y := range w.curve {
		observed := t.unscaled(t.observed[i])
		factor := math.Exp(deviations95 * t.deviations[i])
		p := FitPoint{Frequency: t.frequencies[i], Observed: observed, Low: observed / factor, High: observed * factor, Weight: weight(independent[i])}
		residual := (t.observed[i] - y) / t.deviations[i]
		if math.IsNaN(w.raw[i]) {
			residual = math.Hypot(residual, absentResidual)
		} else {
			p.Model = new(t.unscaled(y))
		}
		fit.Points = append(fit.Points, p)
		residuals = append(residuals, residual)
	}
	fit.Misfit = trimmedRMS(residuals)
	if t.isHV {
		// The allowance for the curve's level must not hide a wrong shape.
		floats.Scale(t.widening, independent)
		fit.Misfit = max(fit.Misfit, trimmedRMS(independent))
	}
	if withSensitivity {
		for i, layers := range t.sensitivity(m) {
			if !slices.ContainsFunc(layers, notFinite) {
				fit.Points[i].Sensitivity = layers
			}
		}
	}
	return &fit
}

// notFinite is true of the derivatives where a mode ends.
func notFinite(d modes.Partials) bool {
	sum := d.Thickness + d.Vp + d.Vs + d.Density
	return math.IsNaN(sum) || math.IsInf(sum, 0)
}

func (t *target) sensitivity(m ground.Model) [][]modes.Partials {
	if t.diffuse || t.spacing > 0 {
		return t.differences(m)
	}
	if t.isHV {
		return modes.HVSensitivity(m, modes.HVModes, t.frequencies)
	}
	all := make([][]modes.Partials, len(t.frequencies))
	for i, f := range t.frequencies {
		for _, mode := range modes.At(m, modes.RayleighWave, 1, f) {
			phase, _ := mode.Derivatives()
			for j, d := range phase {
				l, c := m[j], mode.PhaseVelocity
				all[i] = append(all[i], modes.Partials{Thickness: d.Thickness * l.Thickness / c, Vp: d.Vp * l.Vp / c, Vs: d.Vs * l.Vs / c, Density: d.Density * l.Density / c})
			}
		}
	}
	return all
}

// differences returns the sensitivities of any curve, by central differences.
func (t *target) differences(m ground.Model) [][]modes.Partials {
	const step = 1e-5 // chosen, in the logarithm
	all := make([][]modes.Partials, len(t.frequencies))
	for i := range all {
		all[i] = make([]modes.Partials, len(m))
	}
	m = slices.Clone(m)
	var more, less workspace
	for j := range m {
		for property, x := range [...]*float64{&m[j].Thickness, &m[j].Vp, &m[j].Vs, &m[j].Density} {
			own := *x
			*x = own * math.Exp(step)
			t.compute(m, &more)
			*x = own * math.Exp(-step)
			t.compute(m, &less)
			*x = own
			for i := range all {
				d := &all[i][j]
				partial := [...]*float64{&d.Thickness, &d.Vp, &d.Vs, &d.Density}[property]
				*partial = math.Log(more.raw[i]/less.raw[i]) / (2 * step)
			}
		}
	}
	return all
}
