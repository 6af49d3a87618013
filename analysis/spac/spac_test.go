package spac_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/modes"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

const samples = 65536

var methods = []spac.Method{spac.Auto, spac.LSPAC}

func corner(legA, legB, angle float64) analysis.Layout {
	l, _ := analysis.Corner([3]string{"A", "B", "C"}, legA, legB, angle)
	return l
}

func site(layout analysis.Layout) synth.Config {
	return synth.Config{Model: synth.Ground(230, 3), Layout: layout, Seed: 3, Incoherent: 0.005}
}

// simulate returns a site's vertical channels and its true C40.
func simulate(t testing.TB, c synth.Config) (verticals [][]float64, c40 float64) {
	g, err := synth.New(c)
	testkit.Must(t, err)
	for group := range slices.Chunk(g.Read(samples), len(synth.Components)) {
		verticals = append(verticals, group[0])
	}
	c40, _ = modes.C40(c.Model)
	return verticals, c40
}

var usualRecord struct {
	sync.Once
	verticals [][]float64
	c40       float64
}

// squareL returns a copy of the record that most tests begin with, of legs of 10 m at 90°, and its true C40.
func squareL(t testing.TB) (verticals [][]float64, c40 float64) {
	usualRecord.Do(func() { usualRecord.verticals, usualRecord.c40 = simulate(t, site(corner(10, 10, 90))) })
	for _, x := range usualRecord.verticals {
		verticals = append(verticals, slices.Clone(x))
	}
	return verticals, usualRecord.c40
}

func analyse(t testing.TB, method spac.Method, layout analysis.Layout, verticals [][]float64) spac.Result {
	settings := spac.DefaultSettings()
	settings.Method = method
	a, err := spac.New(layout, synth.Rate, settings)
	testkit.Must(t, err)
	a.Add(0, verticals)
	r := a.Result()
	_, err = json.Marshal(r) // fails on NaN
	testkit.Must(t, err)
	return r
}

func nearC40(t *testing.T, r spac.Result, truth, tolerance float64) {
	t.Helper()
	if r.C40 == nil {
		t.Fatalf("no C40: %v", r.Findings)
	}
	testkit.Near(t, "C40", r.C40.Value, truth, tolerance)
	if truth < r.C40.Low || truth > r.C40.High {
		t.Errorf("%v misses %g", r.C40, truth)
	}
}

func TestSquareLsWithNoiseFromAllSides(t *testing.T) {
	t.Parallel()
	errors := map[spac.Method][]float64{}
	for seed := range uint64(12) {
		c := site(corner(10, 10, 90))
		c.Model, c.Seed = synth.Ground(120+30*float64(seed), seed), seed
		verticals, truth := simulate(t, c)
		for _, method := range methods {
			r := analyse(t, method, c.Layout, verticals)
			nearC40(t, r, truth, 0.05)
			errors[method] = append(errors[method], math.Abs(r.C40.Value/truth-1))
			if vs30 := c.Model.Vs30(); r.Grade != analysis.Good || vs30 < r.Vs30.Low || vs30 > r.Vs30.High {
				t.Errorf("seed %d, %s: grade %s, Vs30 %v against %g", seed, method, r.Grade, r.Vs30, vs30)
			}
			for _, p := range r.Dispersion {
				if want, _ := modes.Rayleigh(c.Model, p.Frequency); math.Abs(math.Log(p.Velocity/want.PhaseVelocity)) > 1.5*math.Log(p.High/p.Velocity) {
					t.Errorf("seed %d, %s: trusts %v, and the truth is %g", seed, method, p, want.PhaseVelocity)
				}
			}
		}
	}
	for method, list := range errors {
		if slices.Sort(list); list[len(list)/2] > 0.025 {
			t.Errorf("%s: median error %.3f", method, list[len(list)/2])
		}
	}
}

func TestLSPACIsThePapersEquation(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	verticals, _ := squareL(t)
	r := analyse(t, spac.LSPAC, c.Layout, verticals)
	if len(r.Dispersion) < 20 || r.Sensors[0].Windows.Kept != 31 {
		t.Fatalf("%d points from %v", len(r.Dispersion), r.Sensors)
	}
	for _, p := range r.Dispersion {
		i := slices.Index(r.Coherence.Frequency, p.Frequency)
		mean := (r.Coherence.Pairs[0].Real[i] + r.Coherence.Pairs[1].Real[i]) / 2
		if j0 := math.J0(2 * math.Pi * p.Frequency * 10 / p.Velocity); math.Abs(j0-mean) > 1e-5 {
			t.Errorf("at %g Hz, J0 is %g and the mean coherence %g", p.Frequency, j0, mean)
		}
	}
}

func TestOtherLayouts(t *testing.T) {
	t.Parallel()
	unequal := corner(7, 13, 90)
	verticals, truth := simulate(t, site(unequal))
	nearC40(t, analyse(t, spac.LSPAC, unequal, verticals), truth, 0.03)

	scattered := append(corner(9, 14, 70), analysis.Position{Name: "D", X: -12, Y: 5}, analysis.Position{Name: "E", X: 20, Y: -18})
	verticals, _ = simulate(t, site(scattered))
	nearC40(t, analyse(t, spac.Auto, scattered, verticals), truth, 0.03)

	// With sensors to spare, a broken one is left out.
	verticals[3] = testkit.Noise(1, samples, 5)
	r := analyse(t, spac.Auto, scattered, verticals)
	nearC40(t, r, truth, 0.03)
	if r.Sensors[3].Used || !r.Findings.Has("incoherent_sensor") {
		t.Errorf("%v, %v", r.Sensors, r.Findings)
	}
}

func TestTheThirdPairRescuesASkewedCorner(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 70))
	c.Directions = []float64{145} // across the bisector, the worst for the two legs
	verticals, truth := simulate(t, c)
	nearC40(t, analyse(t, spac.Auto, c.Layout, verticals), truth, 0.03)
	if e := analyse(t, spac.LSPAC, c.Layout, verticals).C40; e.Value < 1.08*truth || e.Low > truth {
		t.Errorf("the two legs give %v for %g: want a large error, within the interval", e, truth)
	}
}

func TestDisturbancesAreLeftOut(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	c.Footsteps = 1
	verticals, truth := simulate(t, c)
	for i := range 3000 {
		verticals[0][5000+i] = math.NaN()
		verticals[2][40000+i] = 0
	}
	for i := 18000; i < 25000; i++ {
		verticals[1][i] = min(max(verticals[1][i], -1500), 1500)
	}
	r := analyse(t, spac.Auto, c.Layout, verticals)
	nearC40(t, r, truth, 0.04)
	for _, want := range []analysis.Stretch{{Station: "A", Reason: "gap", From: 25, To: 40}, {Station: "B", Reason: "clipped", From: 100, To: 115}, {Station: "C", Reason: "dead", From: 200, To: 215}} {
		if !slices.ContainsFunc(r.Rejected, func(s analysis.Stretch) bool {
			return s.Station == want.Station && s.Reason == want.Reason && s.From <= want.From && s.To >= want.To
		}) {
			t.Errorf("%v is not among %v", want, r.Rejected)
		}
	}
}

func TestHumAtTheCrossingIsIgnored(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	verticals, truth := squareL(t)
	for _, x := range verticals {
		for i := range x {
			x[i] += 3000 * math.Sin(2*math.Pi*truth/40*float64(i)/synth.Rate)
		}
	}
	nearC40(t, analyse(t, spac.Auto, c.Layout, verticals), truth, 0.04)
}

func TestRecordsThatHoldNoC40(t *testing.T) {
	t.Parallel()
	square := corner(10, 10, 90)
	sound, _ := squareL(t)
	noise := func(seed uint64) []float64 { return testkit.Noise(seed, samples, 1000) }
	mixed := func(share float64) (out [][]float64) {
		for seed := range uint64(3) {
			out = append(out, floats.AddScaledTo(make([]float64, samples), noise(9), share, noise(seed)))
		}
		return out
	}
	type record struct {
		layout    analysis.Layout
		verticals [][]float64
	}
	on := func(l analysis.Layout) record {
		verticals, _ := simulate(t, site(l))
		return record{l, verticals}
	}
	for code, c := range map[string]record{
		"incoherent":        {square, [][]float64{noise(1), noise(2), noise(3)}},
		"identical_records": {square, [][]float64{sound[0], sound[0], sound[0]}},
		"low_coherence":     {square, mixed(1)},
		"flat_coherence":    {square, mixed(0.5)},
		"incoherent_sensor": {square, [][]float64{sound[0], noise(1), sound[2]}},
		"reversed_sensor":   {square, [][]float64{sound[0], sound[1], floats.ScaleTo(make([]float64, samples), -1, sound[2])}},
		"dead_channel":      {square, [][]float64{sound[0], make([]float64, samples), sound[2]}},
		"too_few_windows":   {square, [][]float64{sound[0][:9000], sound[1][:9000], sound[2][:9000]}},
		"legs_too_short":    on(corner(1, 1, 90)),
		"legs_too_long":     on(corner(60, 60, 90)),
		"poor_geometry":     on(corner(10, 10, 180)),
	} {
		for _, method := range methods {
			if r := analyse(t, method, c.layout, c.verticals); r.C40 != nil || r.Vs30 != nil || r.Grade != analysis.None || !r.Findings.Has(code) {
				t.Errorf("%s, %s: C40 %v, findings %v", code, method, r.C40, r.Findings)
			}
		}
	}
}

func TestNoiseThatGrowsWithFrequencyIsNotGraded(t *testing.T) {
	t.Parallel()
	// Coherence falls smoothly from 1 to 0 here, though no wave travels.
	var verticals [][]float64
	for seed := range uint64(3) {
		x, own := testkit.Noise(9, samples, 1000), testkit.Noise(seed, samples+1, 6000)
		for i := range x {
			x[i] += own[i+1] - own[i]
		}
		verticals = append(verticals, x)
	}
	if r := analyse(t, spac.Auto, corner(10, 10, 90), verticals); r.Grade == analysis.Good {
		t.Errorf("C40 %v is graded good", r.C40)
	}
}

func TestBlocksAndGainsChangeNothing(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	verticals, _ := squareL(t)
	want := analyse(t, spac.Auto, c.Layout, verticals)

	a, err := spac.New(c.Layout, synth.Rate, spac.DefaultSettings())
	testkit.Must(t, err)
	for at := 0; at < samples; at += 7001 {
		end := min(at+7001, samples)
		a.Add(int64(at), [][]float64{verticals[0][at:end], verticals[1][at:end], verticals[2][at:end]})
		a.Result()
	}
	if !reflect.DeepEqual(a.Result(), want) {
		t.Error("the result depends on the blocks")
	}

	floats.Scale(1e-9, verticals[1])
	floats.AddConst(8e6, verticals[2])
	testkit.Near(t, "C40", analyse(t, spac.Auto, c.Layout, verticals).C40.Value, want.C40.Value, 1e-6)
}

// filtered returns x with its spectrum multiplied by gain.
func filtered(x []float64, gain func(f float64) complex128) []float64 {
	fft := fourier.NewFFT(len(x))
	spectrum := fft.Coefficients(nil, x)
	for i := range spectrum {
		spectrum[i] *= gain(fft.Freq(i)*synth.Rate) / complex(float64(len(x)), 0)
	}
	return fft.Sequence(nil, spectrum)
}

func TestPhasesFixASingleWave(t *testing.T) {
	t.Parallel()
	for _, azimuth := range []float64{35, 80, 125} {
		c := site(corner(10, 10, 110))
		c.Directions = []float64{azimuth}
		verticals, truth := simulate(t, c)
		nearC40(t, analyse(t, spac.Auto, c.Layout, verticals), truth, 0.015)
	}
}

func TestIncoherentNoiseIsAllowedFor(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	c.Incoherent = 0.2
	verticals, truth := simulate(t, c)
	nearC40(t, analyse(t, spac.Auto, c.Layout, verticals), truth, 0.03)
}

func TestAHoleInTheSpectrumIsNoCrossing(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	verticals, truth := squareL(t)
	for s, x := range verticals {
		verticals[s] = filtered(x, func(f float64) complex128 {
			x := (f - 0.75*truth/40) / 0.7
			return complex(1-0.98*math.Exp(-x*x), 0)
		})
		floats.Add(verticals[s], testkit.Noise(uint64(s), samples, 500))
	}
	if r := analyse(t, spac.Auto, c.Layout, verticals); r.C40 != nil {
		nearC40(t, r, truth, 0.08)
	} else if !r.Findings.Has("unconfirmed", "no_crossing") {
		t.Errorf("findings %v", r.Findings)
	}
}

func TestFindingsNameTheSensor(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	sound, _ := squareL(t)
	for code, faulty := range map[string][]float64{
		"clock_offset":  slices.Concat(sound[1][6:], sound[1][:6]),
		"poor_coupling": filtered(sound[1], func(f float64) complex128 { return 1 / complex(1-f*f/49, 0.2*f/7) }),
		"dead_channel":  slices.Concat(sound[1][:50000], testkit.Noise(1, samples-50000, 3)),
	} {
		r := analyse(t, spac.Auto, c.Layout, [][]float64{sound[0], faulty, sound[2]})
		if i := slices.IndexFunc(r.Findings, func(f analysis.Finding) bool { return f.Code == code }); i < 0 || r.Findings[i].Station != "B" {
			t.Errorf("%s: findings %v", code, r.Findings)
		}
		if code != "dead_channel" && r.Grade == analysis.Good {
			t.Errorf("%s: %v is graded good", code, r.C40)
		}
	}
}

func TestAnObtuseCornerIsAdvisedAgainst(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 135))
	verticals, _ := simulate(t, c)
	r := analyse(t, spac.Auto, c.Layout, verticals)
	if i := slices.IndexFunc(r.Findings, func(f analysis.Finding) bool { return f.Code == "obtuse_corner" }); i < 0 || r.Findings[i].Value != 45 || r.Grade == analysis.Good {
		t.Errorf("%s, %v", r.Grade, r.Findings)
	}
}

func TestMerge(t *testing.T) {
	t.Parallel()
	var setups []spac.Result
	var truth float64
	var last [][]float64
	for i, legs := range []float64{5, 15, 10} {
		c := site(corner(legs, legs, 90))
		c.Seed = uint64(i)
		last, truth = simulate(t, c)
		setups = append(setups, analyse(t, spac.Auto, c.Layout, last))
	}
	merged := spac.Merge(setups)
	nearC40(t, merged, truth, 0.02)
	curve := merged.Dispersion
	if merged.Grade != analysis.Good || merged.Findings.Has("setups_disagree") || merged.C40.High-merged.C40.Low >= setups[2].C40.High-setups[2].C40.Low ||
		curve[0].Frequency > setups[1].Dispersion[0].Frequency || curve[len(curve)-1].Frequency < 1.5*setups[2].Dispersion[len(setups[2].Dispersion)-1].Frequency {
		t.Errorf("%s %v from %v to %v; %v", merged.Grade, merged.C40, curve[0], curve[len(curve)-1], merged.Findings)
	}

	setups[2] = analyse(t, spac.Auto, corner(14, 14, 90), last) // mistyped
	merged = spac.Merge(setups)
	if merged.Grade != analysis.Doubtful || !merged.Findings.Has("setups_disagree") || truth < merged.C40.Low {
		t.Errorf("%s %v; %v", merged.Grade, merged.C40, merged.Findings)
	}
}
