package spac_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"tsuji/analysis"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
)

// setupOf returns a set-up with a C40, a curve around it, and findings with the codes.
func setupOf(c40, deviation float64, codes ...string) spac.Result {
	r := emptySetup(codes...)
	r.C40 = new(analysis.LogNormal(c40, deviation))
	r.Grade = r.Findings.Grade(true)
	r.Enough, r.Calibrated = r.Grade == analysis.Good, true
	r.Coherence.Pairs = []spac.Pair{{Distance: c40}}
	for f := c40 / 80; f < c40/20; f *= 1.1 {
		v := analysis.LogNormal(c40*math.Pow(40*f/c40, -0.3), deviation)
		r.Dispersion = append(r.Dispersion, spac.Velocity{Frequency: f, Velocity: v.Value, Low: v.Low, High: v.High})
	}
	return r
}

func emptySetup(codes ...string) spac.Result {
	r := spac.NoResult(spac.DefaultSettings())
	for _, code := range codes {
		r.Findings = append(r.Findings, analysis.Finding{Code: code})
	}
	return r
}

func withoutC40(r spac.Result) spac.Result {
	r.C40, r.Grade, r.Enough = nil, analysis.None, false
	r.Findings = append(r.Findings, analysis.Finding{Code: "no_crossing"})
	return r
}

func drawSetup(t *rapid.T, codes ...string) spac.Result {
	return setupOf(rapid.Float64Range(200, 260).Draw(t, "C40"), rapid.Float64Range(0.025, 0.1).Draw(t, "deviation"), codes...)
}

func drawBiased(t *rapid.T) spac.Result {
	codes := []string{"clock_offset", "low_coherence", "poor_coupling", "far_sensor", "irregular_curve", "poor_timing", "another_program's"}
	r := drawSetup(t, rapid.SampledFrom(codes).Draw(t, "code"))
	r.Grade, r.Enough, r.Calibrated = analysis.Doubtful, rapid.Bool().Draw(t, "enough"), false
	return r
}

func drawUnbiased(t *rapid.T) spac.Result {
	switch rapid.IntRange(0, 2).Draw(t, "kind") {
	case 0:
		return drawSetup(t, "short_record")
	case 1:
		return withoutC40(drawSetup(t))
	}
	return drawSetup(t)
}

func drawUseless(t *rapid.T) spac.Result {
	switch rapid.IntRange(0, 3).Draw(t, "kind") {
	case 0:
		return emptySetup("too_few_windows")
	case 1:
		return withoutC40(drawSetup(t, "poor_coupling"))
	case 2:
		return drawSetup(t, "setup_left_out")
	}
	return drawBiased(t)
}

func TestABiasedOrEmptySetupChangesNothingInAnUnbiasedResult(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		setups := append(rapid.SliceOfN(rapid.Custom(drawUnbiased), 0, 2).Draw(t, "others"), drawSetup(t))
		want := spac.Merge(setups)
		at := rapid.IntRange(0, len(setups)).Draw(t, "place")
		got := spac.Merge(slices.Insert(setups, at, drawUseless(t)))
		if *got.C40 != *want.C40 || !slices.Equal(got.Dispersion, want.Dispersion) || !reflect.DeepEqual(got.Coherence, want.Coherence) ||
			got.Grade != want.Grade || got.Enough != want.Enough || got.Calibrated != want.Calibrated {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestTheOrderOfSetupsDoesNotMatterToC40(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		setups := rapid.SliceOfN(rapid.OneOf(rapid.Custom(drawUnbiased), rapid.Custom(drawUseless)), 1, 4).Draw(t, "others")
		setups = append(setups, rapid.OneOf(rapid.Custom(drawBiased), rapid.Just(setupOf(230, 0.04))).Draw(t, "last"))
		want, got := spac.Merge(setups), spac.Merge(rapid.Permutation(setups).Draw(t, "order"))
		apart := math.Abs(got.C40.Value-want.C40.Value) + math.Abs(got.C40.Low-want.C40.Low) + math.Abs(got.C40.High-want.C40.High)
		if apart > 1e-9 || got.Grade != want.Grade || got.Enough != want.Enough {
			t.Fatalf("got %s %v, want %s %v", got.Grade, got.C40, want.Grade, want.C40)
		}
	})
}

func TestBiasedSetupsAloneAreDoubtfulAndNeverNarrower(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		setups := rapid.SliceOfN(rapid.Custom(drawBiased), 1, 3).Draw(t, "biased")
		merged := spac.Merge(append(setups, withoutC40(drawSetup(t))))
		if merged.Grade != analysis.Doubtful || merged.Enough || merged.Findings.Has("setup_not_used") {
			t.Fatalf("%s, %v", merged.Grade, merged.Findings)
		}
		for _, s := range setups {
			if merged.C40.Low > s.C40.Low || merged.C40.High < s.C40.High {
				t.Fatalf("%v does not hold %v", merged.C40, s.C40)
			}
		}
		for _, own := range setups[0].Dispersion {
			if p := merged.At([]float64{own.Frequency}).Dispersion[0]; p.Low > own.Low || p.High < own.High {
				t.Fatalf("%v does not hold %v", p, own)
			}
		}
	})
}

func TestASetupWithAWrongClockIsNotUsed(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	sound, _ := squareL(t)
	good := analyse(t, spac.Auto, c.Layout, sound)
	late := analyse(t, spac.Auto, c.Layout, [][]float64{sound[0], slices.Concat(sound[1][6:], sound[1][:6]), sound[2]})
	merged := spac.Merge([]spac.Result{good, late})
	if *merged.C40 != *good.C40 || merged.Grade != analysis.Good || merged.CoherenceSetup != 1 {
		t.Errorf("%s %v with the coherence of set-up %d, and the good one has %v", merged.Grade, merged.C40, merged.CoherenceSetup, good.C40)
	}
	for _, code := range []string{"clock_offset", "setup_not_used"} {
		f := testkit.Finds(t, merged.Findings, code)
		if testkit.Says(t, f.Message, "Set-up 2: "); f.Setup != 2 {
			t.Errorf("%+v is not about set-up 2", f)
		}
	}
	if late.Findings.Has("setup_not_used") || late.Findings[0].Setup != 0 {
		t.Errorf("merging changed the set-up's own findings: %v", late.Findings)
	}
}

func TestADoubtWithoutAKnownCauseCountsAsBias(t *testing.T) {
	sound, _ := squareL(t)
	doubtful := analyse(t, spac.Auto, corner(10, 10, 90), sound)
	doubtful.Grade = analysis.Doubtful
	merged := spac.Merge([]spac.Result{emptySetup("too_few_windows"), doubtful})
	if testkit.Finds(t, merged.Findings, "doubtful_setup").Setup != 2 || merged.Grade != analysis.Doubtful {
		t.Errorf("%s, %v", merged.Grade, merged.Findings)
	}
}

func TestNothingOfALeftOutSetupIsUsed(t *testing.T) {
	leftOut := setupOf(230, 0.04, "gap", "setup_left_out", "clock_offset")
	for _, setups := range [][]spac.Result{{leftOut}, {emptySetup(), leftOut}} {
		r := spac.Merge(setups)
		if r.C40 != nil || r.Grade != analysis.None || r.Calibrated || len(r.Dispersion)+len(r.Coherence.Pairs) > 0 || r.CoherenceSetup != len(setups)-1 ||
			len(r.Findings) != 1 || testkit.Finds(t, r.Findings, "setup_left_out").Setup != len(setups) {
			t.Errorf("of %d set-ups: %+v", len(setups), r)
		}
	}
	r := spac.Merge([]spac.Result{leftOut, setupOf(200, 0.03), setupOf(300, 0.03)})
	testkit.Says(t, testkit.Finds(t, r.Findings, "setups_disagree").Message, "Set-ups 2 and 3")
}

func TestWhichCoherenceAMergedResultShows(t *testing.T) {
	good, falseStart, incoherent := setupOf(230, 0.04), emptySetup("too_few_windows"), emptySetup("incoherent")
	incoherent.Coherence.Pairs = []spac.Pair{{}}
	for _, c := range []struct {
		setups []spac.Result
		want   int
	}{
		{[]spac.Result{good}, 0},
		{[]spac.Result{good, withoutC40(good), incoherent, falseStart}, 2},
		{[]spac.Result{incoherent, falseStart}, 1},
		{[]spac.Result{falseStart, falseStart}, 2},
	} {
		r := spac.Merge(c.setups)
		if r.CoherenceSetup != c.want || !reflect.DeepEqual(r.Coherence, c.setups[max(c.want-1, 0)].Coherence) {
			t.Errorf("the coherence is that of set-up %d, want %d", r.CoherenceSetup, c.want)
		}
	}
}

func TestImpreciseSetupsAreWeightedAsHalfCorrelated(t *testing.T) {
	r := spac.Merge([]spac.Result{setupOf(200, 0.04), setupOf(220, 0.08, "short_record")})
	// The weights are 0.8 and 0.2. The variance is 0.00128 if the errors are independent, and 0.048² if they are one.
	want := analysis.LogNormal(200*math.Pow(1.1, 0.2), math.Sqrt((0.00128+0.048*0.048)/2))
	testkit.Near(t, "C40", r.C40.Value, want.Value, 1e-12)
	testkit.Near(t, "its upper bound", r.C40.High, want.High, 1e-12)
	if r.Grade != analysis.Good || !r.Enough {
		t.Errorf("%s, %v", r.Grade, r.Findings)
	}
}

func TestAMergedGradeFollowsFromTheMergedFindings(t *testing.T) {
	with := func(code string) spac.Result { return setupOf(200, 0.04, code) }
	for code, setups := range map[string][]spac.Result{
		"setup_not_used":   {with("gap"), with("clock_offset")},
		"imprecise_setups": {with("short_record"), with("clock_offset")},
		"biased_setups":    {with("poor_timing"), with("clock_offset")},
	} {
		merged := spac.Merge(setups)
		testkit.Finds(t, merged.Findings, code)
		if merged.Grade != setups[0].Grade || merged.Findings.Grade(true) != merged.Grade || merged.Findings.Biased() != setups[0].Findings.Biased() {
			t.Errorf("%s: %s, with %v", code, merged.Grade, merged.Findings)
		}
		if again := spac.Merge([]spac.Result{merged, emptySetup()}); again.Grade != merged.Grade || *again.C40 != *merged.C40 {
			t.Errorf("%s: merged again it is %s", code, again.Grade)
		}
	}
}

// Such a curve still goes into a merge or a profile.
func TestACurveWithoutAC40IsCheckedToo(t *testing.T) {
	t.Parallel()
	c := site(corner(30, 30, 90))
	sound, _ := simulate(t, c)
	if r := analyse(t, spac.Auto, c.Layout, sound); r.C40 != nil || len(r.Dispersion) == 0 || r.Findings.Has("clock_offset") {
		t.Fatalf("C40 is %v, from %d points: %v", r.C40, len(r.Dispersion), r.Findings)
	}
	late := analyse(t, spac.Auto, c.Layout, [][]float64{sound[0], slices.Concat(sound[1][10:], sound[1][:10]), sound[2]})
	if late.C40 != nil || !late.Findings.Has("clock_offset") {
		t.Errorf("C40 is %v, from %d points: %v", late.C40, len(late.Dispersion), late.Findings)
	}
}
