package synth

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

func TestCylindricalWavesAreHankelFunctions(t *testing.T) {
	// J0(1), Y0(1), J1(1) and Y1(1), from Abramowitz and Stegun, table 9.1.
	vertical, horizontal := cylindrical(1)
	testkit.Near(t, "order 0", cmplx.Abs(vertical), math.Sqrt(math.Pi/2)*math.Hypot(0.7651977, 0.0882570), 1e-6)
	testkit.Near(t, "order 1", cmplx.Abs(horizontal), math.Sqrt(math.Pi/2)*math.Hypot(0.4400506, 0.7812128), 1e-6)
	nearVertical, nearHorizontal := cylindrical(farField)
	farVertical, farHorizontal := cylindrical(farField + 1e-9)
	if step := max(cmplx.Abs(nearVertical-farVertical), cmplx.Abs(nearHorizontal-farHorizontal)); step > 0.003 {
		t.Errorf("the series is %g from the functions", step)
	}
}

func TestNoSensorStandsBeyondAKerb(t *testing.T) {
	for name, layout := range map[string]analysis.Layout{
		"an acute L":       {{}, {X: 10}, {X: 5, Y: 9}},
		"an obtuse mirror": {{X: 3, Y: 3}, {X: 3, Y: 13}, {X: 12, Y: -1}},
		"a huddle":         {{}, {}, {}},
		"one sensor":       {{}},
	} {
		for _, k := range kerbs(layout) {
			var beyond []float64
			for _, p := range layout {
				beyond = append(beyond, (p.X-k.x)*k.outwardX+(p.Y-k.y)*k.outwardY)
			}
			// The corner is on both kerbs.
			if !(slices.Max(beyond) < 1e-9 && beyond[0] > -1e-9) || math.Hypot(k.outwardX, k.outwardY) < 0.999 {
				t.Errorf("%s: the sensors stand %v m beyond %+v", name, beyond, k)
			}
		}
	}
}

func TestAStreetHasLoudVehiclesAndLulls(t *testing.T) {
	// powers returns that of each second of the corner's vertical, from the least.
	powers := func(traffic float64) (seconds []float64) {
		g, err := New(Config{Model: Ground(220, 1), Layout: analysis.Layout{{}, {X: 10}, {Y: 10}}, Street: true, Traffic: traffic})
		testkit.Must(t, err)
		for range 600 {
			samples := g.Read(Rate)[0]
			seconds = append(seconds, floats.Dot(samples, samples))
		}
		slices.Sort(seconds)
		return seconds
	}
	quiet, busy := powers(0), powers(4)
	if loud := busy[590] / quiet[300]; loud < 10 {
		t.Errorf("the loudest vehicles have only %.0f times the power of the town", loud)
	}
	if lull := busy[60] / quiet[300]; lull > 1.2 {
		t.Errorf("the quietest tenth has %.1f times the power of the town", lull)
	}
}
