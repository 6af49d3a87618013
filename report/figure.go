// Package report hands results on: as figures, as a printable page, and as
// files for spreadsheets, GIS and Geopsy. docs/exports.md describes them.
package report

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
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
