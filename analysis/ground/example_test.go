package ground_test

import (
	"fmt"
	"log"
	"strings"

	"tsuji/analysis/ground"
)

// An S wave takes 0.05 s through each of the three parts of this ground's top 30 m.
func Example() {
	m, err := ground.Read(strings.NewReader(`thickness,vp,vs,density
5,400,100,1700
10,1500,200,1800
0,1700,300,1900
`))
	if err != nil {
		log.Fatal(err)
	}
	class := ground.Classify(m.Vs30())
	fmt.Printf("Vs at 10 m is %.0f m/s, and Vs30 is %.0f m/s\n", m.At(10).Vs, m.Vs30())
	fmt.Printf("NEHRP %s, Eurocode 8 %s, ASCE 7-22 %s\n", class.NEHRP, class.Eurocode8, class.ASCE722)
	// Output:
	// Vs at 10 m is 200 m/s, and Vs30 is 200 m/s
	// NEHRP D, Eurocode 8 C, ASCE 7-22 DE
}
