package invert

import (
	"math"
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/modes"
	"tsuji/internal/catalogue"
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
		r.Findings.Note(catalogue.NotUnique{})
	}
	r.Grade = r.Findings.Grade(true)
	if r.Grade == analysis.None {
		r.Vs30, r.SiteClass, r.ResolvedDepth = nil, nil, 0
		return
	}
	if stated {
		b.judge(r, best.x)
	}
	if len(r.Ensemble) < members/4 {
		r.Findings.Note(catalogue.FewModels{Value: len(r.Ensemble), Searches: members})
	}
	r.judgeVs30(data.C40)
	if !stated {
		r.judgeReversal()
	}
	r.Grade = r.Findings.Grade(true)
}

func (r *Result) judgeFits() {
	// A profile stands or falls with the dispersion curve, if there is one: H/V has more that the theory leaves out.
	switch {
	case r.Dispersion != nil && r.Dispersion.Misfit > noMisfit:
		r.Findings.Note(catalogue.NoDispersionFit{Value: r.Dispersion.Misfit})
		return
	case r.Dispersion == nil && r.HV.Misfit > noMisfit:
		r.Findings.Note(catalogue.NoHVFit{Value: r.HV.Misfit})
		return
	}
	if f := r.Dispersion; f != nil && f.Misfit > poorMisfit {
		r.Findings.Note(catalogue.PoorDispersionFit{Value: f.Misfit})
	}
	if f := r.HV; f != nil && f.Misfit > poorMisfit {
		r.Findings.Note(catalogue.PoorHVFit{Value: f.Misfit})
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
		r.Findings.Note(catalogue.WildPoints{Value: count})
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
			r.Findings.Note(catalogue.RisingCurve{Value: p.Frequency})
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
			r.Findings.Note(catalogue.Reversal{Value: l.Depth})
			return
		}
		stiffest = max(stiffest, l.Vs)
	}
}

func (r *Result) judgeVs30(c40 float64) {
	vs30 := *r.Vs30
	if vs30.High > widestInterval*vs30.Low {
		percent := 100 * (vs30.High/vs30.Value - 1)
		r.Findings.Note(catalogue.WideVs30{Value: percent})
	}
	// Half a wavelength of 40 m, at which Vs30 is usually read.
	const enough = 20
	if r.Dispersion != nil && r.ResolvedDepth < enough {
		r.Findings.Note(catalogue.ShallowData{Value: r.ResolvedDepth})
	}
	if c40 == 0 && r.Dispersion != nil && r.ResolvedDepth >= enough {
		c40, _ = modes.C40(r.Model)
	}
	if c40 > 0 && (math.Abs(math.Log(vs30.Value/c40)) > math.Log(c40Tolerance)) && (c40 < vs30.Low || c40 > vs30.High) {
		r.Findings.Note(catalogue.Vs30Disagrees{Value: c40, Vs30: vs30.Value})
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
		switch bounds := b.Bounds[i].Thickness; {
		case bounds[0] == bounds[1]:
		case atBound(layers[i].Thickness, bounds):
			r.Findings.Note(catalogue.ThicknessAtBound{Value: i + 1, Low: bounds[0], High: bounds[1]})
		case l.ThicknessSD/l.Thickness > vagueValue:
			r.Findings.Note(catalogue.UnresolvedThickness{Value: i + 1})
		}
		switch bounds := b.Bounds[i].Vs; {
		case bounds[0] == bounds[1]:
		case atBound(layers[i].Vs, bounds):
			r.Findings.Note(catalogue.VsAtBound{Value: i + 1, Low: bounds[0], High: bounds[1]})
		case l.VsSD/l.Vs > vagueValue:
			r.Findings.Note(catalogue.UnresolvedVs{Value: i + 1})
		}
	}
}

func atBound(value float64, bounds [2]float64) bool {
	low, high := bounds[0], bounds[1]
	return min(math.Log(value/low), math.Log(high/value)) < 0.005*math.Log(high/low)
}
