package modes_test

import (
	"fmt"
	"log"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/fileio"
)

// This varies an invented deep basin group by group, as section 4 of Yamada, Noda
// and Uematsu does. Each row gives the fundamental's phase velocity at four periods,
// and the group of layers to whose Vs it is most sensitive at 2 s.
func Example_deepBasin() {
	basin, err := fileio.Parse("../../examples/deep-basin.txt", ground.Read)
	if err != nil {
		log.Fatal(err)
	}
	groups, groupOf := []string{"surface", "upper", "lower", "bedrock"}, []int{0, 1, 1, 2, 3, 3}
	show := func(name string, m ground.Model) {
		c := modes.PhaseVelocities(nil, m, modes.RayleighWave, 1, []float64{1 / 0.2, 1 / 0.5, 1 / 2.0, 1 / 4.0})[0]
		phase, _ := modes.At(m, modes.RayleighWave, 1, 1/2.0)[0].Derivatives()
		weights := make([]float64, len(groups))
		for i, d := range phase {
			weights[groupOf[i]] += d.Vs * m[i].Vs
		}
		fmt.Printf("| %s | %.0f | %.0f | %.0f | %.0f | %s |\n", name, c[0], c[1], c[2], c[3], groups[floats.MaxIdx(weights)])
	}
	vary := func(name string, thickness, vs float64, layers ...int) {
		m := slices.Clone(basin)
		for _, i := range layers {
			m[i].Thickness, m[i].Vs = m[i].Thickness*thickness, m[i].Vs*vs
		}
		show(name, m)
	}
	show("none", basin)
	vary("surface half as thick", 0.5, 1, 0)
	vary("surface twice as thick", 2, 1, 0)
	vary("sediments half as thick", 0.5, 1, 1, 2, 3)
	vary("sediments twice as thick", 2, 1, 1, 2, 3)
	shallow, deep := slices.Clone(basin[:4]), append(slices.Clone(basin), ground.Layer{Vp: 6000, Vs: 3400, Density: 2700})
	shallow[3].Thickness, deep[4].Thickness = 0, 1000
	show("no bedrock", shallow)
	show("harder rock from 1400 m", deep)
	for group, layers := range [][]int{{0}, {1, 2}, {3}, {4}} {
		for _, factor := range []float64{0.6, 1.4} {
			vary(fmt.Sprintf("%s Vs × %g", groups[group], factor), 1, factor, layers...)
		}
	}
	// Output:
	// | none | 250 | 340 | 1376 | 2010 | upper |
	// | surface half as thick | 275 | 358 | 1452 | 2013 | upper |
	// | surface twice as thick | 159 | 304 | 1217 | 2004 | upper |
	// | sediments half as thick | 258 | 559 | 2004 | 2074 | bedrock |
	// | sediments twice as thick | 249 | 282 | 664 | 1452 | upper |
	// | no bedrock | 250 | 340 | 665 | 684 | lower |
	// | harder rock from 1400 m | 250 | 340 | 1396 | 2843 | upper |
	// | surface Vs × 0.6 | 103 | 326 | 1366 | 2010 | upper |
	// | surface Vs × 1.4 | 271 | 345 | 1384 | 2010 | upper |
	// | upper Vs × 0.6 | 164 | 178 | 537 | 1982 | upper |
	// | upper Vs × 1.4 | 360 | 530 | 1757 | 2017 | bedrock |
	// | lower Vs × 0.6 | 250 | 339 | 824 | 1948 | lower |
	// | lower Vs × 1.4 | 250 | 341 | 1686 | 2021 | upper |
	// | bedrock Vs × 0.6 | 250 | 340 | 1147 | 1244 | bedrock |
	// | bedrock Vs × 1.4 | 250 | 340 | 1382 | 2420 | upper |
}
