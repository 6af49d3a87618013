package methods

import (
	"tsuji/analysis/level"
	"tsuji/survey/results"
)

// Level finds the RMS of the first channel.
var Level = &Method{
	Name:    "level",
	Summary: "Find the RMS of the first channel",
	applies: func(Recording) bool { return true },
	start: func(rec Recording, _ Settings) (accumulator, error) {
		return meter{&level.Analyser{Rate: rec.Rate, Exclude: rec.Exclude}}, nil
	},
}

type meter struct{ analyser *level.Analyser }

func (m meter) add(index int64, block [][]float64) { m.analyser.Add(index, block) }

func (m meter) report(r *results.Result, s stamp) {
	rms, seconds, findings := m.analyser.Result()
	r.Sections = append(r.Sections, s.section(results.Section{
		Name: "level", Title: results.Text{English: "Level of motion", Japanese: "振動の大きさ"}, Findings: findings,
		Facts: []results.Fact{{Key: "seconds", Label: results.Text{English: "Time used", Japanese: "使用時間"}, Value: seconds, Unit: "s"}},
		Plots: []results.Plot{{
			Key: "rms", Label: results.Text{English: "RMS (counts)", Japanese: "実効値"}, Frequency: []float64{1, 10},
			Curves: []results.Curve{{Name: "<first>", Values: []float64{rms, rms}}},
		}},
	}, seconds > 0))
}
