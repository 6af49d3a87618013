package timing

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
)

func TestFitRecoversAParabola(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		rate, bend := rapid.Float64Range(0.99, 1.01).Draw(t, "rate"), rapid.Float64Range(-1e-6, 1e-6).Draw(t, "bend")
		truth := func(grid float64) float64 { return 500 + rate*(grid-1e5) + bend*(grid-1e5)*(grid-1e5) }
		var pulses []pair
		grid := 1e5
		for _, step := range rapid.SliceOfN(rapid.IntRange(1, 5), 10, 16).Draw(t, "steps") {
			grid += float64(step)
			pulses = append(pulses, pair{grid, truth(grid)})
		}
		if e := fit(pulses, true).at(grid+10) - truth(grid+10); math.Abs(e) > 1e-9 {
			t.Fatalf("10 s on, the fit is off by %g s", e)
		}
	})
}

// A receiver's pulse may step when its fix comes back.
func TestClockFollowsAStepOfThePulse(t *testing.T) {
	const rate, step = 1.004, 0.02
	var table Timetable
	var c Clock
	var worst float64
	for second := range 30 {
		at := float64(second)
		if second >= 20 {
			at += step
		}
		if k, ok := c.Capture(77+rate*at, 1000+at, &table); ok {
			worst = max(worst, k.Error)
		}
	}
	testkit.Near(t, "the reported error", worst, rate*step, 1e-6)
	testkit.Near(t, "the rate", c.Rate(), rate, 1e-9)
	testkit.Near(t, "the host time of the last pulse", table.Host(c.Grid(77+rate*(29+step))), 1029+step, 1e-9)
}
