package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"tsuji/analysis/borehole"
	"tsuji/survey/vertical"
)

// Identification draws the spectral ratios with their fit, and the profiles of Vs and Q.
func Identification(r *vertical.Identification) Figure {
	var panels []*plot.Plot
	var pairs [][2]float64
	for _, ratio := range r.Ratios {
		if !slices.Contains(pairs, ratio.Depths) {
			pairs, panels = append(pairs, ratio.Depths), append(panels, spectralRatioPanel(r, ratio.Depths))
		}
	}
	vs := identifiedPanel(r, "Vs (m/s)", func(l borehole.Layer) (float64, float64, bool) { return l.Vs, l.VsCV, l.VsFixed })
	addLine(vs, "start", layerSteps(r.Layers, func(l borehole.Layer) float64 { return l.VsStart }), grey, 4, 3)
	q := identifiedPanel(r, "Q", func(l borehole.Layer) (float64, float64, bool) { return l.Q, l.QCV, l.QFixed })
	return Figure{append(panels, vs, q)}
}

func spectralRatioPanel(r *vertical.Identification, depths [2]float64) *plot.Plot {
	p := newPanel(fmt.Sprintf("Spectral ratio, %g m over %g m", depths[0], depths[1]), "Ratio", r.Simulated)
	for _, line := range []struct {
		name   string
		colour color.Color
		value  func(borehole.RatioPoint) float64
	}{
		{"starting model", color.Gray{190}, func(v borehole.RatioPoint) float64 { return v.Start }},
		{"observed", blue, func(v borehole.RatioPoint) float64 { return v.Observed }},
		{"identified", vermilion, func(v borehole.RatioPoint) float64 { return v.Fitted }},
	} {
		for _, ratio := range r.Ratios {
			if ratio.Depths == depths {
				addLine(p, line.name, points(ratio.Points, func(v borehole.RatioPoint) (x, y float64) { return v.Frequency, line.value(v) }), line.colour)
				line.name = ""
			}
		}
	}
	frame(p)
	return p
}

func layerSteps(layers []borehole.Layer, value func(borehole.Layer) float64) (steps plotter.XYs) {
	for _, l := range layers {
		steps = append(steps, plotter.XY{X: value(l), Y: l.Top}, plotter.XY{X: value(l), Y: l.Top + l.Thickness})
	}
	return steps
}

func identifiedPanel(r *vertical.Identification, label string, of func(borehole.Layer) (value, variation float64, fixed bool)) *plot.Plot {
	p := linearPanel("Identified "+label, label, "Depth (m)", r.Simulated)
	p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	steps := func(deviations float64) plotter.XYs {
		return layerSteps(r.Layers, func(l borehole.Layer) float64 {
			value, variation, _ := of(l)
			return value * math.Exp(deviations*variation)
		})
	}
	addBand(p, "one standard deviation", steps(-1), steps(1))
	addLine(p, "identified", steps(0), blue)
	var loose plotter.XYs
	for _, l := range r.Layers {
		if value, _, fixed := of(l); !fixed {
			loose = append(loose, plotter.XY{X: value, Y: l.Top + l.Thickness/2})
		}
	}
	addGlyphs(p, "not fixed by the records", loose, vermilion, draw.CrossGlyph{})
	p.X.Min, p.X.Max = 0, 1.4*p.X.Max
	return p
}

// TransferFunction draws the frames' orders and, if there is an interval, its gain,
// delays, cross-covariance and fit error.
func TransferFunction(t *vertical.TransferFunction) Figure {
	if len(t.Response) == 0 {
		return Figure{[]*plot.Plot{framesPanel(t)}}
	}
	curve := func(value func(borehole.ResponsePoint) float64) plotter.XYs {
		return points(t.Response[min(3, len(t.Response)-1):], func(v borehole.ResponsePoint) (x, y float64) { return v.Frequency, value(v) })
	}
	gain := newPanel(fmt.Sprintf("Gain, surface over %g m", t.Depth), "Gain", t.Simulated)
	addLine(gain, "Fourier ratio", curve(func(v borehole.ResponsePoint) float64 { return v.FourierRatio }), blue)
	addLine(gain, "layered model", curve(func(v borehole.ResponsePoint) float64 { return v.ModelGain }), grey, 4, 3)
	addLine(gain, "estimate", curve(func(v borehole.ResponsePoint) float64 { return v.Gain }), vermilion)
	frame(gain)
	delay := newPanel("Delay", "Seconds", t.Simulated)
	addLine(delay, "group", curve(func(v borehole.ResponsePoint) float64 { return v.GroupDelay }), blue)
	addLine(delay, "phase", curve(func(v borehole.ResponsePoint) float64 { return v.PhaseDelay }), vermilion)
	misfit := newPanel("Fit error", "Noise over borehole motion", t.Simulated)
	addLine(misfit, "", curve(func(v borehole.ResponsePoint) float64 { return v.FitError }), blue)
	frame(misfit)
	covariance := linearPanel("Cross-covariance", "Lag (s)", "Correlation", t.Simulated)
	addLine(covariance, "", points(t.Covariance, func(v borehole.CovariancePoint) (x, y float64) { return v.Lag, v.Value }), blue)
	travel := float64(t.Predicted.P) / 2 / t.Settings.Rate
	addLine(covariance, "± travel time", plotter.XYs{{X: travel, Y: -1}, {X: travel, Y: 1}}, grey, 4, 3)
	addLine(covariance, "", plotter.XYs{{X: -travel, Y: -1}, {X: -travel, Y: 1}}, grey, 4, 3)
	return Figure{[]*plot.Plot{gain, framesPanel(t), delay, covariance, misfit}}
}

func framesPanel(t *vertical.TransferFunction) *plot.Plot {
	p := linearPanel("Orders b (below) and p (above) by frame", "Middle of the frame (s)", "Order", t.Simulated)
	b0, p0 := float64(t.Predicted.B), float64(t.Predicted.P)
	if i := t.Interval; i != nil {
		addBand(p, "interval", plotter.XYs{{X: i.From}, {X: i.To}}, plotter.XYs{{X: i.From, Y: 1.4 * p0}, {X: i.To, Y: 1.4 * p0}})
	}
	orders, end := map[bool]plotter.XYs{}, 1.0
	for _, f := range t.Frames {
		middle := (f.From + f.To) / 2
		orders[f.Accepted], end = append(orders[f.Accepted], plotter.XY{X: middle, Y: float64(f.B)}, plotter.XY{X: middle, Y: float64(f.P)}), f.To
	}
	addLine(p, "predicted", plotter.XYs{{Y: b0}, {X: end, Y: b0}}, grey, 4, 3)
	addLine(p, "", plotter.XYs{{Y: p0}, {X: end, Y: p0}}, grey, 4, 3)
	addGlyphs(p, "accepted", orders[true], blue, draw.CircleGlyph{})
	addGlyphs(p, "rejected", orders[false], vermilion, draw.CrossGlyph{})
	p.Y.Min, p.Y.Max = 0, 1.35*p.Y.Max
	return p
}
