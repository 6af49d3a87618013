package vertical

import (
	"testing"

	"tsuji/daq"
	"tsuji/internal/testkit"
)

func TestGeophonesOfTwoTypesGetAFinding(t *testing.T) {
	usual := daq.Response{NaturalFrequency: 4.5, Damping: 0.7}
	for other, differs := range map[daq.Response]bool{
		{NaturalFrequency: 4.5, Damping: 0.7, Gain: 8}: false,
		{NaturalFrequency: 2, Damping: 0.7}:            true,
		{NaturalFrequency: 4.5, Damping: 0.6}:          true,
	} {
		var in Input
		in.matchUnits(group{{response: usual}, {response: other}}, [][]float64{{1}, {1}})
		if in.findings.Has("sensors_differ") != differs {
			t.Errorf("%+v: findings %v", other, in.findings)
		}
	}
}

func TestOnlyANumberedComponentNeedsAnAzimuth(t *testing.T) {
	for name, c := range map[string]struct {
		channel channel
		assumed bool
	}{
		"north":              {channel{File: File{Depth: 30}, letter: 'N'}, false},
		"1, with an azimuth": {channel{File: File{Depth: 30, Azimuth: new(0.0)}, letter: '1'}, false},
		"1, without":         {channel{File: File{Depth: 30}, letter: '1'}, true},
	} {
		var in Input
		_, err := in.record(group{c.channel}, [][]float64{{1}}, 30, []float64{0})
		testkit.Must(t, err)
		if in.findings.Has("azimuth_assumed") != c.assumed || c.assumed && in.findings[0].Value != 30 {
			t.Errorf("%s: findings %v", name, in.findings)
		}
	}
}
