package huddle_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"tsuji/analysis/huddle"
)

// Three sensors share two minutes of ground motion. B is a quarter more
// sensitive than A, and C is less so and has its wires swapped.
func Example() {
	const rate = 100
	gains := []float64{1, 1.25, -0.8}
	channels := make([][]float64, len(gains))
	random := rand.New(rand.NewPCG(1, 2))
	for range 120 * rate {
		motion := random.NormFloat64()
		for c, gain := range gains {
			channels[c] = append(channels[c], gain*motion)
		}
	}

	sensors, err := huddle.New([]huddle.Member{{Name: "A", Components: "Z"}, {Name: "B", Components: "Z"}, {Name: "C", Components: "Z"}}, rate)
	if err != nil {
		log.Fatal(err)
	}
	sensors.Add(0, channels)
	calibration := sensors.Result()
	fmt.Println("usable:", calibration.Usable)
	for _, c := range calibration.Channels {
		fmt.Printf("%s has a gain of %.2f; reversed: %v\n", c.Station, c.Gain, c.Reversed)
	}
	// Output:
	// usable: true
	// A has a gain of 1.00; reversed: false
	// B has a gain of 1.25; reversed: false
	// C has a gain of 0.80; reversed: true
}
