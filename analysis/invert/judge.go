package invert

import (
	"math"
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/modes"
)

const (
	// A misfit above poorMisfit is doubtful, and one above noMisfit is no fit.
	poorMisfit, noMisfit = 1.6, 3
	// widestInterval is the ratio of the ends of Vs30's interval beyond which it is doubtful.
	widestInterval = 1.5
	// c40Tolerance is the ratio by which Vs30 and C40 may differ without remark.
	c40Tolerance = 1.1
	// vagueValue is the relative standard error at which a stated layer's value counts as not fixed.
	vagueValue = 0.5
)

// judge adds the findings, and grades by them.
func (p *problem) judge(r *Result, best candidate, data Data) {
	r.judgeFits()
	b, stated := p.space.(*box)
	if r.Dispersion == nil && (!stated || b.scalable()) {
		r.Findings.Add("not_unique", "H/V alone cannot fix both thickness and Vs: a ground twice as thick and twice as fast has nearly the same curve. "+
			"This profile is not unique. Fix Vs, or add a dispersion curve.")
	}
	if r.Findings.Has("no_fit", "not_unique") {
		r.Grade, r.Vs30, r.SiteClass, r.ResolvedDepth = analysis.None, nil, nil, 0
		return
	}
	if stated {
		b.judge(r, best.x)
	}
	if len(r.Ensemble) < members/4 {
		r.Findings.Add("few_models", "Only %d of %d further searches found a profile that fits, so the range may be too narrow. Try another seed.",
			len(r.Ensemble), members).Value = float64(len(r.Ensemble))
	}
	r.judgeVs30(data.C40)
	if !stated {
		r.judgeReversal()
	}
	r.Grade = analysis.Good
	if r.Findings.Has("poor_dispersion_fit", "poor_hv_fit", "at_bound", "unresolved_layer", "few_models", "wide_vs30", "shallow_data", "rising_curve", "reversal") {
		r.Grade = analysis.Doubtful
	}
}

func (r *Result) judgeFits() {
	// A profile stands or falls with the dispersion curve, if there is one: H/V has more that the theory leaves out.
	chief, name := r.Dispersion, "dispersion"
	if chief == nil {
		chief, name = r.HV, "H/V"
	}
	if chief.Misfit > noMisfit {
		r.Findings.Add("no_fit", "No model fits the %s curve: the best misses it by %.1f standard deviations. Do not use this profile. "+
			"Check the curve, and widen any bounds.", name, chief.Misfit).Value = chief.Misfit
		return
	}
	if f := r.Dispersion; f != nil && f.Misfit > poorMisfit {
		r.Findings.Add("poor_dispersion_fit", "The profile misses the dispersion curve by %.1f standard deviations, and its errors are widened for that. "+
			"The curve may hold higher modes, or the ground may not be flat layers.", f.Misfit).Value = f.Misfit
	}
	if f := r.HV; f != nil && f.Misfit > poorMisfit {
		r.Findings.Add("poor_hv_fit", "The profile misses the H/V curve by %.1f standard deviations, so that curve was given less weight. "+
			"Check its convention, and the sensors' coupling.", f.Misfit).Value = f.Misfit
	}
	count := 0
	for _, f := range []*Fit{r.Dispersion, r.HV} {
		for i := 0; f != nil && i < len(f.Points); i++ {
			if f.Points[i].Weight < weight(wild) {
				count++
			}
		}
	}
	if count > 0 {
		r.Findings.Add("wild_points", "Points far from the fitted curves were given little weight: %d in all.", count).Value = float64(count)
	}
	r.judgeRise()
}

// judgeRise doubts a dispersion curve that climbs: its fundamental mode may not be what was measured.
func (r *Result) judgeRise() {
	if r.Dispersion == nil {
		return
	}
	const steep = 1.15
	least := math.Inf(1)
	for i, p := range r.Dispersion.Points[1:] {
		before := r.Dispersion.Points[i]
		if min(p.Low, before.Low) > least && min(p.Observed, before.Observed) > steep*least {
			r.Findings.Add("rising_curve", "The velocity rises with frequency near %.3g Hz. That may be a stiff crust, or a higher mode, which would make the profile too fast.",
				p.Frequency).Value = p.Frequency
			return
		}
		least = min(least, max(p.Observed, before.Observed))
	}
}

// judgeReversal doubts a chosen profile with a much softer layer under a stiff one. Higher modes
// carry much of the motion on such ground, and an array does not tell them from the fundamental.
func (r *Result) judgeReversal() {
	const softer = 0.7
	stiffest := 0.0
	for _, l := range r.Layers {
		if l.Depth < r.ResolvedDepth && l.Vs < softer*stiffest {
			r.Findings.Add("reversal", "The profile has a soft layer under a stiffer one, from about %.0f m. Surface waves fix such ground poorly: "+
				"check it against a log, or forbid reversals and compare the fits.", l.Depth).Value = l.Depth
			return
		}
		stiffest = max(stiffest, l.Vs)
	}
}

func (r *Result) judgeVs30(c40 float64) {
	vs30 := *r.Vs30
	if vs30.High > widestInterval*vs30.Low {
		percent := 100 * (vs30.High/vs30.Value - 1)
		r.Findings.Add("wide_vs30", "The profile's Vs30 is uncertain by %.0f %%. A dispersion curve over a wider band would narrow it.", percent).Value = percent
	}
	// Half a wavelength of 40 m, at which Vs30 is usually read.
	const enough = 20
	if r.Dispersion != nil && r.ResolvedDepth < enough {
		r.Findings.Add("shallow_data", "The data resolve only the top %.0f m, so Vs30 rests on what is assumed below. Use longer legs.", r.ResolvedDepth).Value = r.ResolvedDepth
	}
	if c40 == 0 && r.Dispersion != nil && r.ResolvedDepth >= enough {
		c40, _ = modes.C40(r.Model)
	}
	if c40 > 0 && (math.Abs(math.Log(vs30.Value/c40)) > math.Log(c40Tolerance)) && (c40 < vs30.Low || c40 > vs30.High) {
		r.Findings.Add("vs30_disagrees", "The profile's Vs30, %.0f m/s, disagrees with C40, %.0f m/s. A strong contrast in the top 30 m does that; "+
			"without one, doubt both. Until a log decides, design for the less favourable.", vs30.Value, c40).Value = c40
	}
}

// scalable reports whether every thickness and Vs above the half-space is free.
func (b *box) scalable() bool {
	return !slices.ContainsFunc(b.Bounds[:max(1, len(b.Bounds)-1)], func(l Bounds) bool {
		return l.Vs[0] == l.Vs[1] || l.Thickness[0] == l.Thickness[1] && l.Thickness[0] > 0
	})
}

func (b *box) judge(r *Result, x []float64) {
	layers, _ := b.unruled(x)
	for i, l := range r.Layers {
		for _, v := range []struct {
			name            string
			value, relative float64
			bounds          [2]float64
		}{
			{"thickness", layers[i].Thickness, l.ThicknessSD / l.Thickness, b.Bounds[i].Thickness},
			{"Vs", layers[i].Vs, l.VsSD / l.Vs, b.Bounds[i].Vs},
		} {
			switch low, high := v.bounds[0], v.bounds[1]; {
			case low == high:
			case min(math.Log(v.value/low), math.Log(high/v.value)) < 0.005*math.Log(high/low):
				r.Findings.Add("at_bound", "The %s of layer %d ended at a bound of its search, %.4g to %.4g. Widen the bounds, or start nearer.", v.name, i+1, low, high).Value = float64(i + 1)
			case v.relative > vagueValue:
				r.Findings.Add("unresolved_layer", "The data do not fix the %s of layer %d. Fix it, or use fewer layers.", v.name, i+1).Value = float64(i + 1)
			}
		}
	}
}
