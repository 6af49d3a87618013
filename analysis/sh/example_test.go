package sh_test

import (
	"fmt"
	"math/cmplx"

	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
)

// One layer resonates at Vs/4H, here 2.5 Hz. Without damping, its gain there is the
// ratio of the impedances, and at twice that frequency it is 1.
func ExampleOutcrop() {
	m := ground.Model{
		{Thickness: 20, Vp: 400, Vs: 200, Density: 1800},
		{Vp: 1600, Vs: 800, Density: 2250},
	}
	for _, frequency := range []float64{2.5, 5} {
		fmt.Printf("%.1f Hz: %.2f\n", frequency, cmplx.Abs(sh.Outcrop(m, frequency)))
	}
	// Output:
	// 2.5 Hz: 5.00
	// 5.0 Hz: 1.00
}

// Over a sensor at the layer's base only damping limits the resonance, to about 4Q/π.
func ExampleWithin() {
	m := ground.Model{
		{Thickness: 20, Vp: 400, Vs: 200, Density: 1800, Q: 25},
		{Vp: 1600, Vs: 800, Density: 2250},
	}
	fmt.Printf("%.0f\n", cmplx.Abs(sh.Within(m, 2.5, 20)))
	// Output: 32
}
