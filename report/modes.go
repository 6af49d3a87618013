package report

import (
	"fmt"
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/analysis/sh"
)

var modeColours = []color.Color{blue, vermilion, green, color.RGBA{204, 121, 167, 255}, color.RGBA{230, 159, 0, 255}, grey}

// Modes draws a model's dispersion and medium response at rising frequencies. If
// rising depths are given, it adds the kernels over depth and over period, and the motion.
func Modes(m ground.Model, wave modes.Wave, count int, frequencies, depths []float64) Figure {
	found := modes.Points(m, wave, count, frequencies)
	dispersion := newPanel(wave.String()+" modes: phase velocity, and group velocity dashed", "Velocity (m/s)", false)
	response := newPanel("Medium response", "Size (m/N)", false)
	for n := range count {
		name, colour := "", modeColours[n%len(modeColours)]
		if n < len(modeColours) {
			name = fmt.Sprint("mode ", n)
		}
		curve := func(value func(modes.Point) float64) plotter.XYs {
			return over(frequencies, func(i int) float64 {
				if n >= len(found[i]) {
					return math.NaN()
				}
				return value(found[i][n])
			})
		}
		addBroken(dispersion, name, curve(func(p modes.Point) float64 { return p.PhaseVelocity }), colour)
		addBroken(dispersion, "", curve(func(p modes.Point) float64 { return p.GroupVelocity }), colour, 4, 3)
		addBroken(response, name, curve(func(p modes.Point) float64 { return math.Log10(math.Abs(p.MediumResponse)) }), colour)
	}
	frameSigned(dispersion)
	frameDecades(response)
	response.Legend.Left = true
	panels := []*plot.Plot{dispersion, response}
	if len(depths) > 0 {
		middle := frequencies[len(frequencies)/2]
		kernels, motion := depthPanels(m, modes.At(m, wave, min(count, 3), middle), middle, max(depths[len(depths)-1], 1.25*m.Depth(), 1))
		panels = append(panels, kernels, periodPanel(m, wave, frequencies, depths), motion)
	}
	return Figure{panels}
}

const kernelLabel = "(x/c) ∂c/∂x for a metre of ground (1/m)"

// addKernels draws the kernel by Vs, or all three.
func addKernels(p *plot.Plot, name string, x []float64, kernels []modes.Partials, colour color.Color, all bool) {
	addBroken(p, "Vs, "+name, over(x, func(i int) float64 { return kernels[i].Vs }), colour)
	if all {
		addBroken(p, "Vp, "+name, over(x, func(i int) float64 { return kernels[i].Vp }), colour, 5, 3)
		addBroken(p, "density, "+name, over(x, func(i int) float64 { return kernels[i].Density }), colour, 1.5, 2)
	}
}

// relativeKernel has no unit but that of depth, so that the three properties compare.
func relativeKernel(m ground.Model, mode *modes.Mode, depth float64) modes.Partials {
	k, _ := mode.Kernels(depth)
	l, c := m.At(depth), mode.PhaseVelocity
	return modes.Partials{Vp: k.Vp * l.Vp / c, Vs: k.Vs * l.Vs / c, Density: k.Density * l.Density / c}
}

func depthPanels(m ground.Model, found []modes.Mode, frequency, deepest float64) (kernels, motion *plot.Plot) {
	kernels = newPanel(fmt.Sprintf("Kernels of phase velocity at %.3g Hz", frequency), kernelLabel, false)
	motion = newPanel(fmt.Sprintf("Motion at %.3g Hz: horizontal, and vertical dashed", frequency), "Displacement (relative)", false)
	depths := floats.Span(make([]float64, 600), 0, deepest)
	for n := range found {
		mode, name := &found[n], fmt.Sprint("mode ", n)
		values := make([]modes.Partials, len(depths))
		for i, depth := range depths {
			values[i] = relativeKernel(m, mode, depth)
		}
		addKernels(kernels, name, depths, values, modeColours[n], n == 0)
		addBroken(motion, name, over(depths, func(i int) float64 { return mode.Motion(depths[i]).Horizontal }), modeColours[n])
		addBroken(motion, "", over(depths, func(i int) float64 { return mode.Motion(depths[i]).Vertical }), modeColours[n], 4, 3)
	}
	for _, p := range []*plot.Plot{kernels, motion} {
		frameSigned(p)
		p.X.Label.Text, p.X.Scale, p.X.Tick.Marker = "Depth (m)", plot.LinearScale{}, plot.TickerFunc(linearTicks)
		p.X.Min, p.X.Max = 0, deepest
	}
	return kernels, motion
}

func periodPanel(m ground.Model, wave modes.Wave, frequencies, depths []float64) *plot.Plot {
	p := newPanel("Kernels of the fundamental's phase velocity at fixed depths", kernelLabel, false)
	p.X.Label.Text = "Period (s)"
	if len(depths) > 3 {
		depths = []float64{depths[len(depths)/10], depths[len(depths)/2]}
	}
	var periods []float64
	values := make([][]modes.Partials, len(depths))
	for _, f := range slices.Backward(frequencies) {
		for _, mode := range modes.At(m, wave, 1, f) {
			periods = append(periods, 1/f)
			for j, depth := range depths {
				values[j] = append(values[j], relativeKernel(m, &mode, depth))
			}
		}
	}
	for j, depth := range depths {
		addKernels(p, fmt.Sprintf("%.4g m", depth), periods, values[j], modeColours[j], true)
	}
	frameSigned(p)
	return p
}

// Model draws a model's Vs profile, surface-wave H/V and SH transfer function at rising frequencies.
func Model(m ground.Model, frequencies []float64) Figure {
	profile := newPanel(fmt.Sprintf("Profile: Vs30 = %.0f m/s", m.Vs30()), "Vs (m/s)", false)
	var steps plotter.XYs
	for i, l := range m {
		steps = append(steps, plotter.XY{X: m[:i].Depth(), Y: l.Vs}, plotter.XY{X: m[:i+1].Depth(), Y: l.Vs})
	}
	steps[len(steps)-1].X = max(1.25*m.Depth(), 30)
	addLine(profile, "", steps, blue)
	frame(profile)
	profile.X.Label.Text, profile.X.Scale, profile.X.Tick.Marker = "Depth (m)", plot.LinearScale{}, plot.TickerFunc(linearTicks)

	ratios := modes.HV(nil, m, modes.HVModes, frequencies)
	hv := newPanel("Surface-wave H/V", "H/V (vector)", false)
	addBroken(hv, "", over(frequencies, func(i int) float64 { return math.Log10(ratios[i]) }), blue)
	frameDecades(hv)

	gain, phase := newPanel("SH transfer function", "Amplitude", false), newPanel("Its phase", "Degrees", false)
	draw := func(name string, ratio func(f float64) complex128, colour color.Color) {
		addBroken(gain, name, over(frequencies, func(i int) float64 { return cmplx.Abs(ratio(frequencies[i])) }), colour)
		addBroken(phase, "", over(frequencies, func(i int) float64 { return cmplx.Phase(ratio(frequencies[i])) * 180 / math.Pi }), colour)
	}
	draw("surface over outcrop", func(f float64) complex128 { return sh.Outcrop(m, f) }, blue)
	frame(gain)
	top := gain.Y.Max
	draw("surface over the half-space's top", func(f float64) complex128 { return sh.Within(m, f, m.Depth()) }, vermilion)
	gain.Y.Min, gain.Y.Max = 0, min(1.1*gain.Y.Max, 4*top) // without damping the second has poles
	frameSigned(phase)
	return Figure{[]*plot.Plot{profile, hv, gain, phase}}
}

// over pairs each x with the value for its place.
func over(x []float64, y func(i int) float64) plotter.XYs {
	xys := make(plotter.XYs, len(x))
	for i := range x {
		xys[i] = plotter.XY{X: x[i], Y: y(i)}
	}
	return xys
}

// addBroken is addLine for a curve with gaps, where its values are not finite.
func addBroken(p *plot.Plot, name string, xys plotter.XYs, c color.Color, dashes ...vg.Length) {
	for len(xys) > 0 {
		end := slices.IndexFunc(xys, func(xy plotter.XY) bool { return math.IsNaN(xy.Y) || math.IsInf(xy.Y, 0) })
		if end < 0 {
			end = len(xys)
		}
		if end > 0 {
			addLine(p, name, xys[:end], c, dashes...)
			name = ""
		}
		xys = xys[min(end+1, len(xys)):]
	}
}

// frameSigned is frame for values that may be negative.
func frameSigned(p *plot.Plot) {
	low := min(0, 1.1*p.Y.Min)
	frame(p)
	p.Y.Min, p.Y.Max = low, max(p.Y.Max, 0)
}

// frameDecades is frame for logarithms. It shows eight decades at most, since a buried mode may lie hundreds down.
func frameDecades(p *plot.Plot) {
	low, high := math.Floor(p.Y.Min), math.Floor(p.Y.Max)+1
	if !(low < high) {
		low, high = 0, 1
	}
	frame(p)
	p.Y.Min, p.Y.Max = max(low, high-8), high
	p.Y.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		for exponent := low; exponent <= high; exponent++ {
			ticks = append(ticks, plot.Tick{Value: exponent, Label: strconv.FormatFloat(math.Pow(10, exponent), 'g', 4, 64)})
		}
		return ticks
	})
}
