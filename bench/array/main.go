//go:build unix

// Command array times the analysis of a simulated survey beside the FFTs that it
// needs. It fails if any analysis costs more than ten times as much as they do.
// Its argument is the program that times an FFT, built from bench/fft.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"tsuji/analysis"
	"tsuji/analysis/spac"
	"tsuji/bench/internal/measure"
	"tsuji/survey/recording"
	"tsuji/synth"
)

const (
	samples = recording.DefaultDuration * synth.Rate
	window  = 4096
	limit   = 10
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: array FFT-PROGRAM")
	}
	dir := measure.Must(os.MkdirTemp("", "tsuji-bench"))
	stored := measure.Record(filepath.Join(dir, "survey"), recording.DefaultDuration)
	corner, ring := verticals(measure.Corner), verticals(rings())

	table := measure.NewTable("328 s at 200 Hz", "FFTs, CPU ms", "Analysis")
	table.Row("The folder of an L, nine channels: reading, array and three H/V", limit, transforms(9),
		timed(func() spac.Result { return measure.Must(stored.Analyse()).Array.Result }))
	table.Row("Its array alone, three channels", limit, transforms(3),
		timed(func() spac.Result { return analyse(measure.Corner, corner) }))
	table.Row("An array of nine vertical sensors, 36 pairs", limit, transforms(9),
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
func transforms(channels int) func() float64 {
	const windows = (samples-window)/(window/2) + 1
	count := channels * windows
	return func() float64 {
		timer := exec.Command(os.Args[1], "-length", strconv.Itoa(window), "-repeats", strconv.Itoa(measure.Size(50)*count))
		printed := strings.TrimSpace(string(measure.Must(timer.Output())))
		return 1e3 * float64(count) * measure.Must(strconv.ParseFloat(printed, 64))
	}
}
