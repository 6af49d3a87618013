//go:build acceptance

package acceptance

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/invert"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

// A plainCurve is a dispersion curve as a file gives it, which does not say how much of its error is shared.
type plainCurve struct {
	frequencies       int     // from 0.3 to 80 Hz
	shortest, longest float64 // wavelengths
	own, shared       float64
}

func (c plainCurve) of(m ground.Model, random *rand.Rand) (d invert.Data) {
	frequencies := floats.LogSpan(make([]float64, c.frequencies), 0.3, 80)
	memory, shared := math.Exp(-math.Log(frequencies[1]/frequencies[0])/0.5), random.NormFloat64()
	for i, v := range modes.PhaseVelocities(nil, m, modes.RayleighWave, 1, frequencies)[0] {
		shared = memory*shared + math.Sqrt(1-memory*memory)*random.NormFloat64()
		f, noisy := frequencies[i], v*math.Exp(c.shared*shared+c.own*random.NormFloat64())
		if v/f >= c.shortest && v/f <= c.longest {
			d.Dispersion.Points = append(d.Dispersion.Points, analysis.CurvePoint{Frequency: f, Value: noisy, Deviation: math.Hypot(c.own, c.shared) * noisy})
		}
	}
	return d
}

// TestIntervalsOfAwkwardInversions counts the results that are graded good and yet leave out the true Vs30.
func TestIntervalsOfAwkwardInversions(t *testing.T) {
	profiles, allGood, allHeld := measuredProfiles(t), 0, 0
	for _, c := range []struct {
		name           string
		curve          plainCurve
		onRock, stated bool
	}{
		{name: "soil on rock", curve: plainCurve{80, 15, 70, 0.02, 0}, onRock: true},
		{name: "one stated layer", curve: plainCurve{80, 20, 100, 0.03, 0}, stated: true},
		{name: "a smooth curve", curve: plainCurve{300, 8, 100, 0.002, 0.05}},
		{name: "long waves only", curve: plainCurve{80, 55, 400, 0.03, 0}},
	} {
		var n, good, held int
		for i := 3; i < len(profiles); i += 8 {
			random := rand.New(rand.NewPCG(uint64(i), 31))
			truth, settings := drained(profiles[i], 8*random.Float64()), invert.Settings{}
			if c.onRock {
				truth = ground.Model{ground.Soil(4+22*random.Float64(), 80+150*random.Float64(), true), ground.Soil(0, 800+1200*random.Float64(), true)}
			}
			if c.stated {
				start := ground.Model{ground.Soil(15, truth.At(7.5).Vs, false), ground.Soil(0, truth.At(22.5).Vs, true)}
				settings = invert.Settings{Model: start, FreeThickness: true, FreeVs: true}
			}
			r, err := invert.Run(t.Context(), c.curve.of(truth, random), settings, invert.Options{})
			testkit.Must(t, err)
			if n++; r.Grade == analysis.Good {
				if good++; r.Vs30.Low <= truth.Vs30() && truth.Vs30() <= r.Vs30.High {
					held++
				}
			}
		}
		t.Logf("%s: %d of %d are graded good, and %d of those hold the truth", c.name, good, n, held)
		allGood, allHeld = allGood+good, allHeld+held
	}
	if allGood < 25 || float64(allHeld) < 0.9*float64(allGood) {
		t.Fail()
	}
}
