package spac_test

import (
	"fmt"
	"log"

	"tsuji/analysis"
	"tsuji/analysis/spac"
	"tsuji/synth"
)

// This finds C40 from four minutes of simulated microtremor on an L with legs of 10 m.
func Example() {
	layout, err := analysis.Corner([3]string{"A", "B", "C"}, 10, 10, 90)
	if err != nil {
		log.Fatal(err)
	}
	site, err := synth.New(synth.Config{Model: synth.Ground(230, 3), Layout: layout, Seed: 3, Incoherent: 0.005})
	if err != nil {
		log.Fatal(err)
	}
	array, err := spac.New(layout, synth.Rate, spac.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	const minute = 60 * synth.Rate
	for index := int64(0); index < 4*minute; index += minute {
		channels := site.Read(minute) // three for each sensor, the vertical first
		array.Add(index, [][]float64{channels[0], channels[3], channels[6]})
	}
	r := array.Result()
	if r.C40 == nil {
		log.Fatal(r.Findings)
	}
	fmt.Printf("C40 is %.0f m/s (%.0f to %.0f), graded %s.\n", r.C40.Value, r.C40.Low, r.C40.High, r.Grade)
	// Output: C40 is 231 m/s (216 to 248), graded good.
}

// A set-up with a wrong clock does not move the result of a sound one.
func ExampleMerge() {
	sound := spac.Result{C40: &analysis.Estimate{Value: 230, Low: 215, High: 246}, Grade: analysis.Good}
	late := spac.Result{
		C40: &analysis.Estimate{Value: 190, Low: 178, High: 203}, Grade: analysis.Doubtful,
		Findings: analysis.Findings{{Code: "clock_offset", Station: "B", Value: 0.03}},
	}
	r := spac.Merge([]spac.Result{sound, late})
	fmt.Println(*r.C40, r.Grade)
	for _, f := range r.Findings {
		fmt.Println("set-up", f.Setup, f.Code)
	}
	// Output:
	// {230 215 246} good
	// set-up 2 clock_offset
	// set-up 2 setup_not_used
}
