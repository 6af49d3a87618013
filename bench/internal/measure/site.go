//go:build unix

package measure

import (
	"context"

	"tsuji/analysis"
	"tsuji/daq/sim"
	"tsuji/survey/recording"
	"tsuji/survey/storage"
	"tsuji/synth"
)

// Corner is the usual L of three sensors, with legs of 10 m.
var Corner = analysis.Layout{{Name: "S0"}, {Name: "S1", X: 10}, {Name: "S2", Y: 10}}

// Site returns a simulated street with a layout on it. It has no footsteps,
// because a rejected window is cheaper than one that is analysed.
func Site(layout analysis.Layout) synth.Config {
	return synth.Config{Model: synth.Ground(250, 1), Layout: layout, Seed: 1, Incoherent: 0.01}
}

// Record makes a survey folder of so many seconds on the Corner.
func Record(dir string, seconds float64) *storage.Survey {
	source := Must(sim.New(sim.Options{Site: Site(Corner)}))
	s, _, err := Must(recording.Options{}.Record(context.Background(), source, dir, recording.Plan{Duration: seconds})).Wait()
	return Must(s, err)
}
