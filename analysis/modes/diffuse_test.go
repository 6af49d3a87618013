package modes_test

import (
	"math"
	"slices"
	"testing"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

// Sánchez-Sesma et al. (2011) give this value for a Poisson's ratio of 0.25.
func TestDiffuseHVOfAHalfSpace(t *testing.T) {
	halfSpace := ground.Model{{Vs: 400, Vp: 400 * math.Sqrt(3), Density: 2000}}
	for _, ratio := range modes.DiffuseHV(nil, halfSpace, 4, []float64{0.5, 20}) {
		testkit.Near(t, "H/V", ratio, 1.33, 0.01)
	}
}

func TestDiffuseHVAgainstIntegrationOverWavenumber(t *testing.T) {
	var diffuse, surfaceOnly []float64
	for name, curve := range readTable(t, "hv-diffuse.csv", 1) {
		model := readModel(t, name)
		for _, row := range curve {
			frequency, want := row[:1], row[1]
			diffuse = append(diffuse, math.Abs(modes.DiffuseHV(nil, model, 4, frequency)[0]/want-1))
			surfaceOnly = append(surfaceOnly, math.Abs(modes.HV(nil, model, modes.HVModes, frequency)[0]/want-1))
		}
	}
	slices.Sort(diffuse)
	slices.Sort(surfaceOnly)
	n := len(diffuse)
	t.Logf("%d points: median error %.3f, 90th percentile %.3f, largest %.3f; of surface waves alone %.3f, %.3f",
		n, diffuse[n/2], diffuse[n*9/10], diffuse[n-1], surfaceOnly[n/2], surfaceOnly[n*9/10])
	// The body waves are approximate, which tells at the peaks.
	if !(diffuse[n/2] < 0.04 && diffuse[n*9/10] < surfaceOnly[n*9/10]/2) {
		t.Fail()
	}
}
