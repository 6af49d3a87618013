package inputs_test

import (
	"fmt"
	"log"

	"tsuji/analysis/hv"
	"tsuji/survey/inputs"
)

// Load takes recording files as well as survey folders. This one is of simulated ground.
func ExampleLoad() {
	in, err := inputs.Load("../testdata/format-1")
	if err != nil {
		log.Fatal(err)
	}
	ratio, err := in.HV(inputs.Selection{Stations: []string{"S0"}}, hv.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("f0 is %.1f Hz, from %.0f s\n", ratio.Peak.Frequency, ratio.Duration)
	fmt.Println(ratio.Findings[0].Code)
	// Output:
	// f0 is 2.5 Hz, from 72 s
	// simulated
}
