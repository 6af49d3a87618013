package synth_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/dsp"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

// A Poisson half-space, whose Rayleigh wave has a closed form.
var (
	site = synth.Config{
		Model:  ground.Model{{Vp: 200 * math.Sqrt(3), Vs: 200, Density: 2000}},
		Layout: analysis.Layout{{Name: "A"}, {Name: "B", X: 10}},
	}
	wavenumberAt5Hz = 2 * math.Pi * 5 / (200 * math.Sqrt(2-2/math.Sqrt(3)))
)

func generate(t *testing.T, c synth.Config, n int) [][]float64 {
	g, err := synth.New(c)
	testkit.Must(t, err)
	return g.Read(n)
}

// transfer returns channel b over the first at 5 Hz.
func transfer(block [][]float64, b int) complex128 {
	transform := dsp.NewTransform(dsp.Tukey(len(block[0]), 0.1), synth.Rate)
	smoother := dsp.NewSmoother(dsp.Smoothing{Kernel: dsp.Parzen, Width: 0.5}, transform.Spacing(), transform.Bins(), []float64{5})
	x, y := transform.Spectrum(nil, block[0]), transform.Spectrum(nil, block[b])
	return smoother.Cross(nil, y, x)[0] / smoother.Cross(nil, x, x)[0]
}

func TestAWaveFromTheWestIsRetrogradeAndTravelsEast(t *testing.T) {
	c := site
	c.Directions = []float64{270}
	block := generate(t, c, 1<<16)
	testkit.Near(t, "phase at B", cmplx.Phase(transfer(block, 3)), -10*wavenumberAt5Hz, 0.01)
	testkit.Near(t, "east over up", imag(transfer(block, 2)), 0.68125, 0.01)
	if north := floats.Norm(block[1], math.Inf(1)); north != 0 {
		t.Errorf("the north channel reaches %g", north)
	}
}

func TestNoiseFromAllSidesFollowsJ0(t *testing.T) {
	c := site
	c.Incoherent = 0.5
	got := transfer(generate(t, c, 1<<20), 3)
	if want := math.J0(10*wavenumberAt5Hz) / 1.5; cmplx.Abs(got-complex(want, 0)) > 0.04 {
		t.Errorf("coherence is %.3f, want %.3f", got, want)
	}
}

func TestTheSeedAloneFixesTheSamples(t *testing.T) {
	c := site
	c.Traffic, c.Footsteps = 10, 10
	whole := generate(t, c, 9000)[4]
	g, err := synth.New(c)
	testkit.Must(t, err)
	if parts := slices.Concat(g.Read(1)[4], g.Read(4500)[4], g.Read(4499)[4]); !slices.Equal(parts, whole) {
		t.Error("the samples depend on how they are read")
	}
	c.Seed++
	if slices.Equal(generate(t, c, 9000)[4], whole) {
		t.Error("another seed gives the same samples")
	}
}

func TestTrafficAndFootstepsStandOut(t *testing.T) {
	peak := func(c synth.Config) float64 { return floats.Norm(generate(t, c, 1<<15)[0], math.Inf(1)) }
	traffic, footsteps := site, site
	traffic.Traffic, footsteps.Footsteps = 5, 5
	if quiet := peak(site); peak(traffic) < 2*quiet || peak(footsteps) < 2*quiet {
		t.Errorf("peaks are %g when quiet, %g with traffic and %g with footsteps", quiet, peak(traffic), peak(footsteps))
	}
}

func TestGroundHasTheVs30AskedFor(t *testing.T) {
	for seed := range uint64(20) {
		vs30 := 60 + 140*float64(seed)
		model := synth.Ground(vs30, seed)
		testkit.Must(t, model.Validate())
		testkit.Near(t, "Vs30", model.Vs30(), vs30, 1e-12)
	}
}
