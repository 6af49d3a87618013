package modes_test

import (
	"math"
	"slices"
	"testing"

	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

// The truth is Tokimatsu's formula, on the finite elements' velocities and medium responses.
func TestApparentVelocityOfCloseSensors(t *testing.T) {
	table, mixed := readTable(t, "modes.csv", 2), 0
	for _, name := range []string{"crust-1", "normal-1", "reversal-1", "rock-1"} {
		model, rows := readModel(t, name), table[name+" rayleigh"]
		for _, fundamental := range rows {
			if fundamental[0] != 0 {
				continue
			}
			const spacing = 1e-3
			var power, coherence float64
			for _, row := range rows {
				if row[1] == fundamental[1] {
					velocity, response := row[2], row[4]
					power += response * response * velocity
					coherence += response * response * velocity * (1 - math.J0(0.1*fundamental[2]/velocity))
				}
			}
			// 1 − J0(x) is x²/4 for a small x.
			want := 0.1 * fundamental[2] / (2 * math.Sqrt(coherence/power))
			got := modes.ApparentVelocities(nil, model, 5, spacing, fundamental[1:2])[0]
			testkit.Near(t, name, got, want, 0.005)
			if got > 1.1*fundamental[2] {
				mixed++
			}
		}
	}
	if mixed == 0 {
		t.Error("no higher mode mattered")
	}
}

func TestAWideArrayFollowsTheStrongestMode(t *testing.T) {
	model := readModel(t, "crust-1")
	for _, frequency := range []float64{5, 10, 20} {
		at := []float64{frequency}
		strongest := slices.MaxFunc(modes.Points(model, modes.RayleighWave, 4, at)[0], func(a, b modes.Point) int {
			return int(math.Copysign(1, a.MediumResponse*a.MediumResponse*a.PhaseVelocity-b.MediumResponse*b.MediumResponse*b.PhaseVelocity))
		})
		testkit.Near(t, "the velocity", modes.ApparentVelocities(nil, model, 4, 1000, at)[0], strongest.PhaseVelocity, 1e-3)
	}
}
