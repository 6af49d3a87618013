package recording

import (
	"slices"
	"testing"

	"tsuji/daq"
	"tsuji/internal/testkit"
	"tsuji/survey/internal/methods"
)

func TestHealthShowsAPulledPlugAtOnce(t *testing.T) {
	d := daq.Description{Rate: 200, Sensors: []daq.Sensor{{Name: "O", Components: "ZNE"}, {Name: "A", Components: "ZNE"}, {Name: "B", Components: "ZNE"}}}
	setup, err := Plan{}.setup(d)
	testkit.Must(t, err)
	a, err := methods.ForSetup(setup, "test", false, nil)
	testkit.Must(t, err)
	v := newView(setup, a, nil)
	v.result.own = a.Result(methods.Origin{})
	var block daq.Block
	for c, rms := range []float64{900, 900, 900, 900, 0, 900, 3, 900, 900} {
		block.Samples = append(block.Samples, testkit.Noise(uint64(c), 600, rms))
	}
	v.remember(block)
	var states []string
	for _, h := range v.health() {
		states = append(states, h.State)
	}
	if !slices.Equal(states, []string{"ok", "dead", "weak"}) {
		t.Errorf("states %v", states)
	}
}
