//go:build unix

// Command hv is tsuji's side of compare.py. Given a file, a number of
// frequencies and a number of repeats, it writes the mean curve, and the CPU
// seconds that reading and analysing take once the process is warm.
package main

import (
	"encoding/json"
	"os"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/hv"
	"tsuji/bench/internal/measure"
	"tsuji/dsp"
	"tsuji/survey/inputs"
	"tsuji/survey/results"
)

func main() {
	path, count, repeats := os.Args[1], measure.Must(strconv.Atoi(os.Args[2])), measure.Must(strconv.Atoi(os.Args[3]))
	settings := hv.DefaultSettings()
	settings.Window, settings.Overlap, settings.Reject = 60, 0, hv.RejectNone
	settings.Smoothing = dsp.Smoothing{Kernel: dsp.KonnoOhmachi, Width: 40}
	settings.Frequencies = floats.LogSpan(make([]float64, count), 0.3, 40)
	var result *results.HVResult
	analyse := func() { result = measure.Must(measure.Must(inputs.Load(path)).HV(inputs.Selection{}, settings)) }
	analyse()
	seconds := measure.Seconds(repeats, analyse)
	var curve []float64
	for _, point := range result.Curve {
		curve = append(curve, point.Ratio)
	}
	measure.Check(json.NewEncoder(os.Stdout).Encode(map[string]any{"seconds": seconds, "curve": curve}))
}
