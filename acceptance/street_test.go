//go:build acceptance

package acceptance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/analysis/spac"
	"tsuji/daq/sim"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/survey"
	"tsuji/synth"
	"tsuji/waveform"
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
	s.Site = synth.Config{Model: synth.Ground(s.between(110, 450), uint64(seed)), Seed: uint64(seed), Incoherent: 0.005, Footsteps: 0.6}
	s.place(10, s.between(60, 110))
	for range int(math.Pow(25, s.Float64())) { // from 1 to 24, and few as often as many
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
	for len(verticals[0]) < survey.DefaultDuration*synth.Rate {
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
	spoil func(*street)
}{
	{"flat coherence", func(s *street) { s.Site.Incoherent = s.between(0.6, 1.5) }},
	{"a line of sensors", func(s *street) { s.place(10, 180) }},
	{"legs of 1 m", func(s *street) { s.place(1, 90) }},
	{"legs of 60 m", func(s *street) { s.place(60, 90) }},
	{"a corner of 150°", func(s *street) { s.place(10, 150) }},
	{"a reversed sensor", func(s *street) { s.after = func(z [][]float64) { floats.Scale(-1, z[s.IntN(3)]) } }},
	{"a dead sensor", func(s *street) {
		s.after = func(z [][]float64) { z[s.IntN(3)] = testkit.Noise(s.Uint64(), len(z[0]), 3) }
	}},
	{"machine hum", func(s *street) {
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
	{"all modes, over rock", func(s *street) {
		model := s.Site.Model
		s.Site.AllModes, model[3] = true, ground.Soil(0, model[2].Vs*s.between(3, 6), true)
	}},
	{"all modes, under a stiff crust", func(s *street) {
		model := s.Site.Model
		s.Site.AllModes, model[0] = true, ground.Soil(model[0].Thickness, model[1].Vs*s.between(1.5, 2.2), false)
	}},
	{"rock", func(s *street) { s.Site.Model = synth.Ground(s.between(760, 2000), s.Site.Seed) }},
}

func TestSimulatedStreets(t *testing.T) {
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
		s.Mismatch = 0.05
		for i := range s.taped {
			s.taped[i].X += 0.1 * s.NormFloat64()
			s.taped[i].Y += 0.1 * s.NormFloat64()
		}
		verticals, truth := s.record()
		sloppy.add(analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, false), truth)
	})
	t.Logf("auto: %v\nlspac: %v\nauto, stopped when enough: %v\nauto, unmatched and taped to 10 cm: %v", &auto, &paper, &stopped, &sloppy)
	if len(auto.errors) < 190 || quantile(auto.errors, 0.5) > 0.025 || quantile(auto.errors, 0.9) > 0.06 || quantile(auto.halfWidths, 0.5) > 0.09 ||
		min(auto.coverage(), stopped.coverage(), sloppy.coverage()) < 0.9 {
		t.Fail()
	}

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
	}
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
			from := int(jump * survey.DefaultDuration)
			copy(below[from:], above[from:])
			floats.Scale(1/float64(len(x)), fft.Sequence(x, below))
		}
	}
}

// TestAForcedHigherMode measures a limit. Such a mixture mostly gives a smooth
// curve that three verticals cannot tell from the fundamental of a stiffer
// ground. The docs state how much too high C40 then is, and this holds them to it.
func TestAForcedHigherMode(t *testing.T) {
	for _, c := range []struct {
		name   string
		spoil  func(*street)
		stated float64
	}{
		{"30 % of the power", func(s *street) { s.Site.HigherMode = 0.3 }, 0.1},
		{"60 % of the power", func(s *street) { s.Site.HigherMode = 0.6 }, 0.25},
		{"50 to 90 % above a jump", jump, 0.25},
	} {
		var mixed tally
		inParallel(t, 20, func(t *testing.T, seed int) {
			s := newStreet(t, 2000+seed)
			c.spoil(s)
			verticals, truth := s.record()
			mixed.add(analyseArray(t, spac.Auto, s.taped, synth.Rate, verticals, false), truth)
		})
		if t.Logf("%s: %v", c.name, &mixed); quantile(mixed.errors, 0.5) > c.stated {
			t.Fail()
		}
	}
}

func TestEveryRealTriangleAndSlice(t *testing.T) {
	args := wghs(t)
	in, err := survey.Load(args[2:]...)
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
	for _, slice := range aligned.Blocks(0, aligned.Length, int(300*aligned.Rate)) {
		subsets := combin.Combinations(len(layout), 3)
		inParallel(t, len(subsets), func(t *testing.T, i int) {
			a, b, c := subsets[i][0], subsets[i][1], subsets[i][2]
			three := analysis.Layout{layout[a], layout[b], layout[c]}
			r := analyseArray(t, spac.Auto, three, aligned.Rate, [][]float64{slice[a], slice[b], slice[c]}, false)
			triangles.add(r, wghsC40)
			if slices.Equal(three.Names(), []string{"UT_STN17", "UT_STN18", "UT_STN20"}) {
				realL.add(r, wghsC40)
			}
		})
	}
	t.Logf("all triangles: %v\nthe real L: %v", &triangles, &realL)
	if triangles.surveys != 84*7 || triangles.goodAndWrong > 0 || len(realL.errors) != 7 {
		t.Fail()
	}
}
