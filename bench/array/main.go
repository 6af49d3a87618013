//go:build unix

// Command array times the analysis of a simulated survey beside the FFTs that it
// needs. It fails if any analysis costs more than ten times as much as they do.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/analysis/spac"
	"tsuji/bench/internal/measure"
	"tsuji/internal/fft"
	"tsuji/survey"
	"tsuji/synth"
)

const (
	samples = survey.DefaultDuration * synth.Rate
	window  = 4096
	limit   = 10
)

func main() {
	dir := measure.Must(os.MkdirTemp("", "tsuji-bench"))
	stored := measure.Record(filepath.Join(dir, "survey"), survey.DefaultDuration)
	corner, ring := verticals(measure.Corner), verticals(rings())

	table := measure.NewTable("328 s at 200 Hz", "FFTs, CPU ms", "Analysis")
	table.Row("The folder of an L, nine channels: reading, array and three H/V", limit, transforms(9, corner[0]),
		timed(func() spac.Result { return measure.Must(stored.Analyse()).Array.Result }))
	table.Row("Its array alone, three channels", limit, transforms(3, corner[0]),
		timed(func() spac.Result { return analyse(measure.Corner, corner) }))
	table.Row("An array of nine vertical sensors, 36 pairs", limit, transforms(9, corner[0]),
		timed(func() spac.Result { return analyse(rings(), ring) }))
	measure.Check(os.RemoveAll(dir))
	os.Exit(table.Status())
}

// rings returns a centre with two rings of four sensors around it.
func rings() analysis.Layout {
	layout := analysis.Layout{{Name: "S0"}}
	for i := range 8 {
		y, x := math.Sincos(float64(i) * math.Pi / 4)
		radius := float64(5 + 10*(i%2))
		layout = append(layout, analysis.Position{Name: fmt.Sprint("S", i+1), X: radius * x, Y: radius * y})
	}
	return layout
}

func verticals(layout analysis.Layout) (channels [][]float64) {
	all := measure.Must(synth.New(measure.Site(layout))).Read(samples)
	for i := range layout {
		channels = append(channels, all[i*len(synth.Components)])
	}
	return channels
}

func analyse(layout analysis.Layout, channels [][]float64) spac.Result {
	a := measure.Must(spac.New(layout, synth.Rate, spac.DefaultSettings()))
	a.Add(0, channels)
	return a.Result()
}

// timed returns a measurement of an analysis, which must go all the way to C40 and its interval.
func timed(analysis func() spac.Result) func() float64 {
	return func() float64 {
		return 1e3 * measure.Seconds(measure.Size(10), func() {
			if r := analysis(); r.C40 == nil {
				log.Fatal("there is no C40: ", r.Findings)
			}
		})
	}
}

// transforms returns a measurement of one bare FFT for each half-overlapped window of each channel.
func transforms(channels int, x []float64) func() float64 {
	transform, spectrum := fft.NewReal(window), make([]complex128, window/2+1)
	return func() float64 {
		return 1e3 * measure.Seconds(measure.Size(50), func() {
			for range channels {
				for start := 0; start+window <= len(x); start += window / 2 {
					transform.Coefficients(spectrum, x[start:start+window])
				}
			}
		})
	}
}
