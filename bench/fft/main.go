//go:build unix

// Command fft prints the processor time of one bare transform, in seconds.
// bench/array holds an analysis against it.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"syscall"
	"time"

	"tsuji/internal/fft"
)

func main() {
	length := flag.Int("length", 4096, "samples in a window")
	repeats := flag.Int("repeats", 1000, "transforms to take the mean of")
	flag.Parse()

	window := make([]float64, *length)
	for i := range window {
		window[i] = rand.NormFloat64()
	}
	transform := fft.NewReal(*length)
	spectrum := transform.Coefficients(nil, window)
	start := processorTime()
	for range *repeats {
		transform.Coefficients(spectrum, window)
	}
	fmt.Println((processorTime() - start).Seconds() / float64(*repeats))
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
