package analysis_test

import (
	"fmt"
	"log"

	"tsuji/analysis"
)

func ExampleCorner() {
	layout, err := analysis.Corner([3]string{"corner", "east", "north"}, 9, 12, 90)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range layout {
		fmt.Printf("%s at %g, %g\n", p.Name, p.X, p.Y)
	}
	fmt.Printf("The third side is %g m long.\n", layout[1].Distance(layout[2]))
	// Output:
	// corner at 0, 0
	// east at 9, 0
	// north at 0, 12
	// The third side is 15 m long.
}

func ExampleLogNormal() {
	c40 := analysis.LogNormal(200, 0.05)
	fmt.Printf("%.0f m/s (%.0f to %.0f)\n", c40.Value, c40.Low, c40.High)
	// Output: 200 m/s (181 to 221)
}

// A finding's code decides what it does to the grade.
func ExampleFindings_Grade() {
	for _, code := range []string{"gap", "short_record", "clock_offset", "too_few_windows"} {
		findings := analysis.Findings{{Code: code}}
		fmt.Printf("%s: %s, biased: %v\n", code, findings.Grade(true), findings.Biased())
	}
	// Output:
	// gap: good, biased: false
	// short_record: doubtful, biased: false
	// clock_offset: doubtful, biased: true
	// too_few_windows: none, biased: false
}
