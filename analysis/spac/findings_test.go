package spac_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

// firstWindows returns as much of a record as holds n windows.
func firstWindows(verticals [][]float64, n int) (part [][]float64) {
	for _, x := range verticals {
		part = append(part, x[:(n+1)*2048])
	}
	return part
}

// spliced returns the sum of one record below a frequency and another above it.
func spliced(below, above [][]float64, frequency float64) (verticals [][]float64) {
	lowPass := func(f float64) complex128 {
		if f < frequency {
			return 1
		}
		return 0
	}
	for s := range below {
		x := filtered(floats.SubTo(make([]float64, samples), below[s], above[s]), lowPass)
		floats.Add(x, above[s])
		verticals = append(verticals, x)
	}
	return verticals
}

// withNoise returns a record in which each sensor has white noise of its own.
func withNoise(sound [][]float64, rms float64) (verticals [][]float64) {
	for s, x := range sound {
		verticals = append(verticals, floats.AddTo(make([]float64, samples), x, testkit.Noise(uint64(s), samples, rms)))
	}
	return verticals
}

func TestHowManyWindowsEachVerdictNeeds(t *testing.T) {
	t.Parallel()
	sound, _ := squareL(t)
	after := func(windows int) spac.Result {
		return analyse(t, spac.Auto, corner(10, 10, 90), firstWindows(sound, windows))
	}
	testkit.Limit(t, "windows that are analysed", 5, 4, func(n int) bool { return !after(n).Findings.Has("too_few_windows") })
	testkit.Limit(t, "windows for a good one", 12, 11, func(n int) bool { return after(n).Grade == analysis.Good })
	testkit.Limit(t, "windows that are enough", 20, 19, func(n int) bool { return after(n).Enough })
	if f := testkit.Finds(t, after(11).Findings, "short_record"); f.Value != 11 {
		t.Errorf("%+v does not count 11 windows", f)
	}
}

func TestASensorMayBeTwiceAsLoudAsUsual(t *testing.T) {
	t.Parallel()
	// All three have the same record, so that their shares are exact.
	x := testkit.Noise(1, 9*2048, 1000)
	testkit.Limit(t, "amplitude over the usual", 1.98, 2.02, func(factor float64) bool {
		louder := slices.Clone(x)
		floats.Scale(factor, louder[6*2048:])
		return analyse(t, spac.Auto, corner(10, 10, 90), [][]float64{x, louder, x}).Sensors[1].Windows.Rejected == 0
	})
}

func TestEachFaultHasItsFindingAndItsGrade(t *testing.T) {
	t.Parallel()
	square := corner(10, 10, 90)
	sound, _ := squareL(t)
	// A smaller L, taken for this one, sees a faster ground.
	faster, _ := simulate(t, site(corner(6, 6, 90)))
	oneSided := site(corner(4, 4, 60))
	oneSided.Directions, oneSided.Incoherent = []float64{40}, 0.0005
	oneWave, _ := simulate(t, oneSided)
	noisy := site(square)
	noisy.Incoherent = 0.3
	incoherent, _ := simulate(t, noisy)

	for _, c := range []struct {
		code      string
		grade     analysis.Grade
		biased    bool
		layout    analysis.Layout
		verticals [][]float64
	}{
		{"too_few_sensors", analysis.None, false, square, [][]float64{sound[0], sound[1], testkit.Noise(1, samples, 1000)}},
		{"unconfirmed", analysis.None, false, square, spliced(sound, withNoise(sound, 15000), 4.5)},
		{"no_crossing", analysis.None, false, corner(3, 25, 90), sound},
		{"no_trusted_curve", analysis.None, false, corner(4, 20, 45), sound},
		{"low_coherence", analysis.Doubtful, true, square, incoherent},
		{"irregular_curve", analysis.Doubtful, true, square, spliced(sound, faster, 5)},
		{"far_sensor", analysis.Doubtful, true, append(corner(10, 10, 90), analysis.Position{Name: "D", X: -300}),
			append(slices.Clone(sound), testkit.Noise(1, samples, 1000))},
		{"short_record", analysis.Doubtful, false, square, firstWindows(sound, 8)},
		{"record_longer", analysis.Doubtful, false, square, spliced(spliced(sound, withNoise(sound, 5000), 4), sound, 6.5)},
		{"wide_interval", analysis.Doubtful, false, oneSided.Layout, oneWave},
		{"uncalibrated", analysis.Doubtful, false, oneSided.Layout, oneWave},
	} {
		r := analyse(t, spac.Auto, c.layout, c.verticals)
		if !r.Findings.Has(c.code) || r.Grade != c.grade || r.Findings.Biased() != c.biased || (r.C40 == nil) != (c.grade == analysis.None) {
			t.Errorf("%s: %s, %v, %v", c.code, r.Grade, r.C40, r.Findings)
		}
	}
}

func TestAMistypedLayoutOfCalibratedSensorsMakesThePairsDisagree(t *testing.T) {
	t.Parallel()
	sound, _ := squareL(t)
	a, err := spac.New(corner(2.5, 4.5, 60), synth.Rate, spac.DefaultSettings())
	testkit.Must(t, err)
	a.Calibrate(make([]analysis.Response, 3))
	a.Add(0, sound)
	if r := a.Result(); !r.Findings.Has("pairs_disagree") || r.Grade != analysis.Doubtful {
		t.Errorf("%s, %v", r.Grade, r.Findings)
	}
}
