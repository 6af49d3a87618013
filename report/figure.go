// Package report hands results on: as figures, as a printable page, and as
// files for spreadsheets, GIS and Geopsy. docs/exports.md describes them.
package report

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Figure is one or more plots, one above the other.
type Figure struct {
	panels []*plot.Plot
}

// Format returns "svg" or "png" for a path with that extension.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != "svg" && format != "png" {
		return "", fmt.Errorf("%s: a figure's name must end in .svg or .png", path)
	}
	return format, nil
}

// Save writes the figure in the format that the path's extension names, and makes its folder if need be.
func (f Figure) Save(path string) error {
	format, err := Format(path)
	if err != nil {
		return err
	}
	canvas, err := draw.NewFormattedCanvas(20*vg.Centimeter, vg.Length(len(f.panels))*11*vg.Centimeter, format)
	if err != nil {
		return err
	}
	const pad = 4 * vg.Millimeter
	tiles := draw.Tiles{Rows: len(f.panels), Cols: 1, PadY: pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad}
	for i, panel := range f.panels {
		panel.Draw(tiles.At(draw.New(canvas), 0, i))
	}
	var buffer bytes.Buffer
	if _, err := canvas.WriteTo(&buffer); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, buffer.Bytes(), 0o644)
}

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
