package invert_test

import (
	"context"
	"fmt"
	"log"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/invert"
	"tsuji/analysis/modes"
)

// This finds one layer and the half-space below it from a dispersion curve. With
// the zero Settings, the layers are chosen from the data instead.
func ExampleRun() {
	// A computed curve stands in for a measured one.
	truth := ground.Model{ground.Soil(20, 160, true), ground.Soil(0, 500, true)}
	frequencies := []float64{2, 2.5, 3, 3.5, 4, 5, 7, 10, 15}
	var data invert.Data
	for i, velocity := range modes.PhaseVelocities(nil, truth, modes.RayleighWave, 1, frequencies)[0] {
		point := analysis.CurvePoint{Frequency: frequencies[i], Value: velocity, Deviation: 0.02 * velocity}
		data.Dispersion.Points = append(data.Dispersion.Points, point)
	}

	settings := invert.Settings{
		Bounds: []invert.Bounds{
			{Thickness: [2]float64{5, 50}, Vs: [2]float64{80, 300}},
			{Vs: [2]float64{300, 900}},
		},
		WaterTable: new(0.0),
	}
	r, err := invert.Run(context.Background(), data, settings, invert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if r.Grade == analysis.None {
		log.Fatal(r.Findings)
	}
	fmt.Printf("%.0f m at %.0f m/s, over %.0f m/s\n", r.Layers[0].Thickness, r.Layers[0].Vs, r.Layers[1].Vs)
	fmt.Printf("Vs30 is %.0f m/s, and the grade %s\n", r.Vs30.Value, r.Grade)
	// Output:
	// 20 m at 160 m/s, over 500 m/s
	// Vs30 is 207 m/s, and the grade good
}
