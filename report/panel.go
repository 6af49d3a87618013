package report

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	blue      = color.RGBA{0, 114, 178, 255}
	vermilion = color.RGBA{213, 94, 0, 255}
	green     = color.RGBA{0, 158, 115, 255}
	purple    = color.RGBA{204, 121, 167, 255}
	orange    = color.RGBA{230, 159, 0, 255}
	grey      = color.RGBA{110, 110, 110, 255}
	paleBlue  = color.RGBA{204, 227, 240, 255}
)

// newPanel returns a plot over a logarithmic frequency axis.
func newPanel(title, yLabel string, simulated bool) *plot.Plot {
	p := plot.New()
	if simulated {
		title += " (simulated data)"
	}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, "Frequency (Hz)", yLabel
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	p.Y.Tick.Marker = plot.TickerFunc(linearTicks)
	p.Legend.Top, p.Legend.Padding = true, 3
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{225}, color.Gray{225}
	p.Add(grid)
	return p
}

// logTicks labels 1, 2 and 5 in each decade, or every digit on a short axis.
func logTicks(low, high float64) (ticks []plot.Tick) {
	for exponent := math.Floor(math.Log10(low)); exponent <= math.Log10(high); exponent++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: digit * math.Pow(10, exponent)}
			if digit == 1 || digit == 2 || digit == 5 || high < 12*low {
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 4, 64)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// linearTicks gives about five to ten round values.
func linearTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/10)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= 10 {
			step *= factor
			break
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: strconv.FormatFloat(i*step+0, 'g', 6, 64)})
	}
	return ticks
}

// addLine draws a curve, with a legend entry unless the name is empty.
func addLine(p *plot.Plot, name string, points plotter.XYs, c color.Color, dashes ...vg.Length) {
	if len(points) == 0 {
		return
	}
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: c, Width: 1.3, Dashes: dashes}}
	p.Add(line)
	if name != "" {
		p.Legend.Add(name, line)
	}
}

// addBand shades the area between two curves.
func addBand(p *plot.Plot, name string, low, high plotter.XYs) {
	if len(low) == 0 {
		return
	}
	outline := append(plotter.XYs{}, low...)
	for i := range high {
		outline = append(outline, high[len(high)-1-i])
	}
	band := &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: paleBlue}
	p.Add(band)
	p.Legend.Add(name, band)
}

func addMarker(p *plot.Plot, name string, x, y float64) {
	marker := &plotter.Scatter{XYs: plotter.XYs{{X: x, Y: y}}, GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 4, Shape: draw.CircleGlyph{}}}
	p.Add(marker)
	p.Legend.Add(name, marker)
}

// points maps a list to coordinates.
func points[T any](list []T, at func(T) (x, y float64)) plotter.XYs {
	xys := make(plotter.XYs, len(list))
	for i, item := range list {
		xys[i].X, xys[i].Y = at(item)
	}
	return xys
}

// frame fixes the axes from zero up, also for a plot with one point or none.
func frame(p *plot.Plot) {
	if p.X.Min > p.X.Max {
		p.X.Min, p.X.Max, p.Y.Max = 1, 20, 1
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min/1.05, p.X.Max*1.05, 0, p.Y.Max*1.1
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

// linearPanel is a panel whose horizontal axis is not frequency.
func linearPanel(title, xLabel, yLabel string, simulated bool) *plot.Plot {
	p := newPanel(title, yLabel, simulated)
	p.X.Label.Text, p.X.Scale, p.X.Tick.Marker = xLabel, plot.LinearScale{}, plot.TickerFunc(linearTicks)
	return p
}

func addGlyphs(p *plot.Plot, name string, at plotter.XYs, c color.Color, shape draw.GlyphDrawer) {
	if len(at) > 0 {
		glyphs := &plotter.Scatter{XYs: at, GlyphStyle: draw.GlyphStyle{Color: c, Radius: 3, Shape: shape}}
		p.Add(glyphs)
		p.Legend.Add(name, glyphs)
	}
}
