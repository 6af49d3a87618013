package hv_test

import (
	"fmt"
	"log"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/hv"
	"tsuji/synth"
)

// This finds f0 from three minutes of simulated microtremor. The soil is 15 m
// thick and has a Vs of 180 m/s, so it resonates near 180 / (4 · 15) = 3 Hz.
func Example() {
	model := ground.Model{ground.Soil(15, 180, false), ground.Soil(0, 1200, true)}
	site, err := synth.New(synth.Config{Model: model, Layout: analysis.Layout{{Name: "A"}}, Seed: 1, Incoherent: 0.005})
	if err != nil {
		log.Fatal(err)
	}
	station, err := hv.New("A", synth.Rate, hv.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	station.Add(0, site.Read(180*synth.Rate)) // the vertical, then the two horizontals
	r := station.Result()
	if r.Peak == nil {
		log.Fatal(r.Findings)
	}
	fmt.Printf("f0 is %.1f Hz; reliable: %v, clear: %v\n", r.Peak.Frequency, r.SESAME.Reliable, r.SESAME.Clear)
	// Output: f0 is 3.0 Hz; reliable: true, clear: true
}
