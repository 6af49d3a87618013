package report

import (
	"fmt"
	"image/color"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/survey"
)

// Array draws the pairs' coherences, and the trusted dispersion curve with the 40 m line.
func Array(r *survey.ArrayResult) Figure {
	return Figure{[]*plot.Plot{coherencePanel(r), dispersionPanel(r)}}
}

func coherencePanel(r *survey.ArrayResult) *plot.Plot {
	p := newPanel("Coherence", "Real part", r.Simulated)
	colours := []color.Color{blue, vermilion, green}
	for i, pair := range r.Coherence.Pairs {
		xys := make(plotter.XYs, len(pair.Real))
		for j, v := range pair.Real {
			xys[j] = plotter.XY{X: r.Coherence.Frequency[j], Y: v}
		}
		name := ""
		if len(r.Coherence.Pairs) <= len(colours) {
			name = fmt.Sprintf("%s to %s, %.1f m", pair.Stations[0], pair.Stations[1], pair.Distance)
		}
		addLine(p, name, xys, colours[i%len(colours)])
	}
	frame(p)
	p.Y.Min, p.Y.Max = -1, 1
	p.Legend.Top, p.Legend.Left = false, true
	return p
}

func dispersionPanel(r *survey.ArrayResult) *plot.Plot {
	p := newPanel("Rayleigh dispersion: no C40", "Phase velocity (m/s)", r.Simulated)
	if r.C40 != nil {
		p = newPanel("Rayleigh dispersion: grade "+string(r.Grade), "Phase velocity (m/s)", r.Simulated)
	}
	addBand(p, "95 % interval",
		points(r.Dispersion, func(v spac.Velocity) (x, y float64) { return v.Frequency, v.Low }),
		points(r.Dispersion, func(v spac.Velocity) (x, y float64) { return v.Frequency, v.High }))
	addLine(p, "trusted curve", points(r.Dispersion, func(v spac.Velocity) (x, y float64) { return v.Frequency, v.Velocity }), blue)
	if r.C40 != nil {
		addMarker(p, fmt.Sprintf("C40 = %.0f m/s", r.C40.Value), r.C40.Value/40, r.C40.Value)
	}
	frame(p)
	if top := p.Y.Max; len(r.Dispersion) > 0 {
		line := floats.LogSpan(make([]float64, 50), p.X.Min, p.X.Max)
		addLine(p, "wavelength 40 m", points(line, func(f float64) (x, y float64) { return f, 40 * f }), grey, 4, 3)
		p.Y.Max = top
	}
	return p
}

// HV draws the mean ratio, its spread and its peak.
func HV(r *survey.HVResult) Figure {
	p := newPanel("H/V of "+r.Station, fmt.Sprintf("H/V (%s)", r.Settings.Horizontal), r.Simulated)
	addBand(p, "one standard deviation",
		points(r.Curve, func(v hv.Ratio) (x, y float64) { return v.Frequency, v.Low }),
		points(r.Curve, func(v hv.Ratio) (x, y float64) { return v.Frequency, v.High }))
	addLine(p, "mean", points(r.Curve, func(v hv.Ratio) (x, y float64) { return v.Frequency, v.Ratio }), blue)
	if r.Peak != nil {
		addMarker(p, fmt.Sprintf("f0 = %.3g Hz", r.Peak.Frequency), r.Peak.Frequency, r.Peak.Amplitude)
	}
	frame(p)
	return Figure{[]*plot.Plot{p}}
}
