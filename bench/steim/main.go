//go:build unix

// Command steim is tsuji's side of compare.py. Given a file and a number of
// repeats, it writes the count and the sum of the samples, and the CPU seconds
// that reading them takes once the process is warm.
package main

import (
	"encoding/json"
	"os"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tsuji/bench/internal/measure"
	"tsuji/waveform/files"
)

func main() {
	read := func() files.File { return measure.Must(files.Open(os.Args[1], 0)) }
	traces := read().Traces // which warms it up
	var count, sum float64
	for _, t := range traces {
		count, sum = count+float64(len(t.Samples)), sum+floats.Sum(t.Samples)
	}
	seconds := measure.Seconds(measure.Must(strconv.Atoi(os.Args[2])), func() { read() })
	measure.Check(json.NewEncoder(os.Stdout).Encode(map[string]float64{"seconds": seconds, "count": count, "sum": sum}))
}
