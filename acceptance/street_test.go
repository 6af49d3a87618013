//go:build acceptance

package acceptance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat/combin"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/analysis/spac"
	"tsuji/daq/sim"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/recording"
	"tsuji/synth"
	"tsuji/waveform"
)

var (
	streetsClaim = newClaim("# seeded surveys of # s: legs of # m, corners from #° to #°, from 1 to # sources, # % incoherent power, " +
		"a few passers-by, and Vs30 from # to # m/s.")
	autoClaim    = newClaim("| 90th percentile of its error | Interval holds the truth | Median half-width | |---|---|---|---|---| | `auto` " + accuracyCells)
	paperClaim   = newClaim("| `lspac`: Konno's equation (1) " + accuracyCells)
	stoppedClaim = newClaim("| `auto`, stopped as soon as there is enough " + accuracyCells)
	sloppyClaim  = newClaim("| `auto`, on # others with geophones # % apart and places # cm out " + accuracyCells)
	hostileClaim = newClaim("Hostile cases, # surveys each. Together with those above, # of # good results is over 15 % wrong. " +
		"| Case | With a C40 | Good | Good and over 15 % wrong |")
	hopelessClaim    = newClaim("| flat coherence; a line; legs of 1 m or 60 m; a 150° corner; a reversed or dead sensor " + gradeCells)
	higherModesClaim = newClaim("with them, it is # of #. | Its share | With a C40, of # | Median error | Good | Good and over 15 % wrong |")
	trianglesClaim   = newClaim("Of all # triangles in each of # five-minute slices, most are too large for a wavelength of 40 m. " +
		"# give a C40, and every interval holds # m/s. # are graded good, none of them over 15 % out. The real L gives a C40 in every slice. " +
		"Where the published curve reaches, the intervals hold it at # % of the triangles' points, and at # % of the good ones'. " +
		"No sensor is blamed but STN14, in the slice that it spends on its rails.")
	huddleClaim = newClaim("With simulated geophones 10 % apart in natural frequency and damping, and waves from one side, " +
		"C40 is # % from what matched sensors give. After a huddle it is # % from that.")
)

const (
	accuracyCells = "| # % | # % | # % | # % |"
	gradeCells    = "| # | # | # |"
)

// The simulated streets.
const (
	streetLegs         = 10.0 // metres
	minAngle, maxAngle = 60.0, 110.0
	minVs30, maxVs30   = 110.0, 450.0
	maxSources         = 24
	incoherentShare    = 0.005
)

// A tally sums up many results against their truths.
type tally struct {
	sync.Mutex
	surveys, good, goodAndWrong, covered int
	errors, halfWidths                   []float64
}

func (s *tally) add(r spac.Result, truth float64) {
	s.Lock()
	defer s.Unlock()
	if s.surveys++; r.C40 == nil {
		return
	}
	wrong := math.Abs(r.C40.Value/truth - 1)
	s.errors, s.halfWidths = append(s.errors, wrong), append(s.halfWidths, (r.C40.High-r.C40.Low)/2/r.C40.Value)
	if r.C40.Low <= truth && truth <= r.C40.High {
		s.covered++
	}
	if r.Grade == analysis.Good {
		if s.good++; wrong > 0.15 {
			s.goodAndWrong++
		}
	}
}

func (s *tally) coverage() float64 { return float64(s.covered) / float64(len(s.errors)) }

// accuracy returns the figures of accuracyCells.
func (s *tally) accuracy() []any {
	withC40 := float64(len(s.errors)) / float64(s.surveys)
	return []any{100 * withC40, 100 * quantile(s.errors, 0.9), 100 * s.coverage(), 100 * quantile(s.halfWidths, 0.5)}
}

func (s *tally) String() string {
	text := fmt.Sprintf("%d surveys, %d with a C40, %d good, %d of those over 15 %% wrong", s.surveys, len(s.errors), s.good, s.goodAndWrong)
	if len(s.errors) == 0 {
		return text
	}
	return text + fmt.Sprintf("; error: median %.1f %%, 90th percentile %.1f %%; coverage %.1f %%; median half-width %.1f %%",
		100*quantile(s.errors, 0.5), 100*quantile(s.errors, 0.9), 100*s.coverage(), 100*quantile(s.halfWidths, 0.5))
}

// A street is a seeded survey, which a case may spoil before or after it is recorded.
type street struct {
	t *testing.T
	*rand.Rand
	sim.Options
	taped analysis.Layout // as the analysis is told
	after func(verticals [][]float64)
}

func (s *street) between(low, high float64) float64 { return low + (high-low)*s.Float64() }

func (s *street) place(legs, angle float64) {
	s.Site.Layout, _ = analysis.Corner([3]string{"A", "B", "C"}, legs, legs, angle)
	s.taped = slices.Clone(s.Site.Layout)
}

func newStreet(t *testing.T, seed int) *street {
	s := &street{t: t, Rand: rand.New(rand.NewPCG(uint64(seed), 2026)), after: func([][]float64) {}}
	s.Site = synth.Config{Model: synth.Ground(s.between(minVs30, maxVs30), uint64(seed)), Seed: uint64(seed), Incoherent: incoherentShare, Footsteps: 0.6}
	s.place(streetLegs, s.between(minAngle, maxAngle))
	for range int(math.Pow(maxSources+1, s.Float64())) { // few as often as many
		s.Site.Directions = append(s.Site.Directions, s.between(0, 360))
	}
	return s
}

func (s *street) record() (verticals [][]float64, truth float64) {
	t := s.t
	source, err := sim.New(s.Options)
	testkit.Must(t, err)
	stream, err := source.Open(t.Context(), nil)
	testkit.Must(t, err)
	verticals = make([][]float64, 3)
	for len(verticals[0]) < recording.DefaultDuration*synth.Rate {
		block, err := stream.Next(t.Context())
		testkit.Must(t, err)
		for i := range verticals {
			verticals[i] = append(verticals[i], block.Samples[3*i]...)
		}
	}
	s.after(verticals)
	truth, _ = modes.C40(s.Site.Model)
	return verticals, truth
}

// analyseArray feeds a record in steps of a window. With stop, it ends as soon as there is enough.
func analyseArray(t *testing.T, method spac.Method, layout analysis.Layout, rate float64, verticals [][]float64, stop bool) spac.Result {
	settings := spac.DefaultSettings()
	settings.Method = method
	a, err := spac.New(layout, rate, settings)
	testkit.Must(t, err)
	step := int(settings.Window * rate / 2)
	for at := 0; at < len(verticals[0]); at += step {
		var block [][]float64
		for _, x := range verticals {
			block = append(block, x[at:min(at+step, len(x))])
		}
		if a.Add(int64(at), block); stop && at >= 20*step && a.Result().Enough {
			break
		}
	}
	return a.Result()
}

// inParallel runs work for 0..n-1 on every core.
func inParallel(t *testing.T, n int, work func(t *testing.T, i int)) {
	const workers = 4
	t.Run("", func(t *testing.T) {
		for w := range workers {
			t.Run("", func(t *testing.T) {
				t.Parallel()
				for i := w; i < n; i += workers {
					work(t, i)
				}
			})
		}
	})
}

var hostileCases = []struct {
	name  string
	row   claim
	spoil func(*street)
}{
	{"flat coherence", hopelessClaim, func(s *street) { s.Site.Incoherent = s.between(0.6, 1.5) }},
	{"a line of sensors", hopelessClaim, func(s *street) { s.place(10, 180) }},
	{"legs of 1 m", hopelessClaim, func(s *street) { s.place(1, 90) }},
	{"legs of 60 m", hopelessClaim, func(s *street) { s.place(60, 90) }},
	{"a corner of 150°", hopelessClaim, func(s *street) { s.place(10, 150) }},
	{"a reversed sensor", hopelessClaim, func(s *street) { s.after = func(z [][]float64) { floats.Scale(-1, z[s.IntN(3)]) } }},
	{"a dead sensor", hopelessClaim, func(s *street) {
		s.after = func(z [][]float64) { z[s.IntN(3)] = testkit.Noise(s.Uint64(), len(z[0]), 3) }
	}},
	{"machine hum", newClaim("| machine hum near the crossing " + gradeCells), func(s *street) {
		c40, _ := modes.C40(s.Site.Model)
		f := c40 / 40 * s.between(0.8, 1.2)
		s.after = func(z [][]float64) {
			for _, x := range z {
				size, phase := s.between(1000, 8000), s.between(0, 2*math.Pi)
				for i := range x {
					x[i] += size * math.Sin(2*math.Pi*f*float64(i)/synth.Rate+phase)
				}
			}
		}
	}},
	{"all modes, over rock", newClaim("| all modes as the ground excites them, soft soil over rock " + gradeCells), func(s *street) {
		model := s.Site.Model
		s.Site.AllModes, model[3] = true, ground.Soil(0, model[2].Vs*s.between(3, 6), true)
	}},
	{"all modes, under a stiff crust", newClaim("| the same, under a stiff crust " + gradeCells), func(s *street) {
		model := s.Site.Model
		s.Site.AllModes, model[0] = true, ground.Soil(model[0].Thickness, model[1].Vs*s.between(1.5, 2.2), false)
	}},
	{"rock", newClaim("| rock, Vs30 from 760 to 2000 m/s " + gradeCells), func(s *street) {
		s.Site.Model = synth.Ground(s.between(760, 2000), s.Site.Seed)
	}},
}

func TestSimulatedStreets(t *testing.T) {
	const mismatch, tapeError = 0.05, 0.1 // the latter in metres
	var auto, paper, stopped, sloppy, all tally
	inParallel(t, 200, func(t *testing.T, seed int) {
		s := newStreet(t, seed)
		verticals, truth := s.record()
		r := analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, false)
		auto.add(r, truth)
		all.add(r, truth)
		paper.add(analyseArray(t, spac.LSPAC, s.taped, synth.Rate, verticals, false), truth)
		stopped.add(analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, true), truth)
	})
	inParallel(t, 60, func(t *testing.T, seed int) {
		s := newStreet(t, 500+seed)
		s.Mismatch = mismatch
		for i := range s.taped {
			s.taped[i].X += tapeError * s.NormFloat64()
			s.taped[i].Y += tapeError * s.NormFloat64()
		}
		verticals, truth := s.record()
		sloppy.add(analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, false), truth)
	})
	t.Logf("auto: %v\nlspac: %v\nauto, stopped when enough: %v\nauto, unmatched and taped to 10 cm: %v", &auto, &paper, &stopped, &sloppy)
	if len(auto.errors) < 190 || quantile(auto.errors, 0.5) > 0.025 || quantile(auto.errors, 0.9) > 0.06 || quantile(auto.halfWidths, 0.5) > 0.09 ||
		min(auto.coverage(), stopped.coverage(), sloppy.coverage()) < 0.9 {
		t.Fail()
	}
	streetsClaim.check(t, auto.surveys, int(recording.DefaultDuration), streetLegs, minAngle, maxAngle, maxSources, 100*incoherentShare, minVs30, maxVs30)
	autoClaim.check(t, auto.accuracy()...)
	paperClaim.check(t, paper.accuracy()...)
	stoppedClaim.check(t, stopped.accuracy()...)
	sloppyClaim.check(t, append([]any{sloppy.surveys, 100 * mismatch, 100 * tapeError}, sloppy.accuracy()...)...)

	const each = 20
	hostile := make([]tally, len(hostileCases))
	inParallel(t, each*len(hostileCases), func(t *testing.T, i int) {
		s := newStreet(t, 1000+i)
		hostileCases[i/each].spoil(s)
		verticals, truth := s.record()
		r := analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, false)
		hostile[i/each].add(r, truth)
		all.add(r, truth)
	})
	for i, c := range hostileCases {
		t.Logf("%s: %v", c.name, &hostile[i])
		c.row.check(t, len(hostile[i].errors), hostile[i].good, hostile[i].goodAndWrong)
	}
	hostileClaim.check(t, each, all.goodAndWrong, all.good)
	if t.Logf("streets and hostile cases: %v", &all); 100*all.goodAndWrong > all.good {
		t.Fail()
	}
}

// jump gives most of the power to the first higher mode above a frequency near the crossing.
func jump(s *street) {
	higher := *s
	higher.Site.HigherMode = s.between(0.5, 0.9)
	c40, _ := modes.C40(s.Site.Model)
	jump := c40 / 40 * s.between(0.6, 1.2)
	s.after = func(z [][]float64) {
		other, _ := higher.record()
		fft := fourier.NewFFT(len(z[0]))
		for c, x := range z {
			below, above := fft.Coefficients(nil, x), fft.Coefficients(nil, other[c])
			from := int(jump * recording.DefaultDuration)
			copy(below[from:], above[from:])
			floats.Scale(1/float64(len(x)), fft.Sequence(x, below))
		}
	}
}

var higherModeCases = []struct {
	name     string
	row      claim
	spoil    func(*street)
	maxError float64 // of the median
}{
	{"30 % of the power", newClaim("| 30 % | # | # % | # | # |"), func(s *street) { s.Site.HigherMode = 0.3 }, 0.1},
	{"60 % of the power", newClaim("| 60 % | # | # % | # | # |"), func(s *street) { s.Site.HigherMode = 0.6 }, 0.25},
	{"50 to 90 % above a jump", newClaim("| 50 to 90 % above a jump near the crossing | # | # % | # | # |"), jump, 0.25},
}

// TestAForcedHigherMode measures a limit. Such a mixture mostly gives a smooth
// curve that three verticals cannot tell from the fundamental of a stiffer
// ground. The docs state how much too high C40 then is, and this holds them to it.
func TestAForcedHigherMode(t *testing.T) {
	const each = 20
	others := hostileClaim.stated(t) // which TestSimulatedStreets measures
	goodAndWrong, good := int(number(t, others[1])), int(number(t, others[2]))
	for _, c := range higherModeCases {
		var mixed tally
		inParallel(t, each, func(t *testing.T, seed int) {
			s := newStreet(t, 2000+seed)
			c.spoil(s)
			verticals, truth := s.record()
			mixed.add(analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, false), truth)
		})
		if t.Logf("%s: %v", c.name, &mixed); quantile(mixed.errors, 0.5) > c.maxError {
			t.Fail()
		}
		c.row.check(t, len(mixed.errors), 100*quantile(mixed.errors, 0.5), mixed.good, mixed.goodAndWrong)
		goodAndWrong += mixed.goodAndWrong
		good += mixed.good
	}
	higherModesClaim.check(t, goodAndWrong, good, each)
}

func TestWhatAHuddleCorrects(t *testing.T) {
	const site = " --sim --vs30 180 --directions 40,70 --speed 0 --duration 200 --data "
	c40 := func(mismatch, data string) float64 {
		array := tsuji[recorded](t, "record --mismatch "+mismatch+site+data).Result.Array
		if array.C40 == nil {
			t.Fatalf("no C40: %v", array.Findings)
		}
		return array.C40.Value
	}
	data := t.TempDir()
	matched, unmatched := c40("1e-9", data), c40("0.1", data)
	tsuji[any](t, "calibrate --mismatch 0.1"+site+data)
	calibrated := c40("0.1", data)
	huddleClaim.check(t, 100*math.Abs(unmatched/matched-1), 100*math.Abs(calibrated/matched-1))
}

func TestEveryRealTriangleAndSlice(t *testing.T) {
	args := wghs(t)
	in, err := inputs.Load(args[2:]...)
	testkit.Must(t, err)
	layout, err := fileio.Parse(args[1], analysis.ReadLayout)
	testkit.Must(t, err)
	var ids []waveform.ID
	for _, p := range layout {
		ids = append(ids, waveform.ID{Network: "UT", Station: p.Name[len("UT_"):], Channel: "BHZ"})
	}
	aligned, err := waveform.Align(testkit.Got(t, in.Traces), ids)
	testkit.Must(t, err)

	var triangles, realL tally
	var points, goodPoints pointTally
	frequencies, slownesses := publishedCurve(t)
	var slowness interp.PiecewiseLinear
	testkit.Must(t, slowness.Fit(frequencies, slownesses))
	published := func(f float64) (float64, bool) { return 1 / slowness.Predict(f), f >= frequencies[0] }
	var tooLarge atomic.Int64
	subsets := combin.Combinations(len(layout), 3)
	for start, slice := range aligned.Blocks(0, aligned.Length, int(300*aligned.Rate)) {
		inParallel(t, len(subsets), func(t *testing.T, i int) {
			a, b, c := subsets[i][0], subsets[i][1], subsets[i][2]
			three := analysis.Layout{layout[a], layout[b], layout[c]}
			r := analyseArray(t, spac.Auto, three, aligned.Rate, [][]float64{slice[a], slice[b], slice[c]}, false)
			triangles.add(r, wghsC40)
			points.add(r.Dispersion, published)
			if r.Grade == analysis.Good {
				goodPoints.add(r.Dispersion, published)
			}
			for _, f := range r.Findings {
				blames := slices.Contains([]string{"incoherent_sensor", "reversed_sensor", "poor_coupling"}, f.Code)
				if railed := f.Station == "UT_STN14" && start == 0; blames && !railed {
					t.Errorf("%v from sample %d: %s", three.Names(), start, f.Message)
				}
			}
			if r.C40 == nil && r.Findings.Has("legs_too_long") {
				tooLarge.Add(1)
			}
			if slices.Equal(three.Names(), []string{"UT_STN17", "UT_STN18", "UT_STN20"}) {
				realL.add(r, wghsC40)
			}
		})
	}
	t.Logf("all triangles: %v; %d too large\nthe real L: %v", &triangles, tooLarge.Load(), &realL)
	trianglesClaim.check(t, len(subsets), realL.surveys, len(triangles.errors), wghsC40, triangles.good, points.percent(), goodPoints.percent())
	if triangles.surveys != 84*7 || triangles.goodAndWrong > 0 || len(realL.errors) != 7 || min(points.percent(), goodPoints.percent()) < 90 ||
		triangles.covered != len(triangles.errors) || 2*int(tooLarge.Load()) <= triangles.surveys {
		t.Fail()
	}
}
