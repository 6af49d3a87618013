//go:build acceptance

package acceptance

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/borehole"
	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
	"tsuji/internal/quake"
	"tsuji/internal/testkit"
)

// tsujiharaGround is that of Tsujihara and Sawada, with its Vs and Q times a factor.
func tsujiharaGround(factor float64) ground.Model {
	return ground.Model{
		{Thickness: 10, Vp: 1500, Vs: 100 * factor, Density: 1800, Q: 10 * factor},
		{Thickness: 10, Vp: 1500, Vs: 200 * factor, Density: 1800, Q: 10 * factor},
		{Vp: 1500, Vs: 400, Density: 1800},
	}
}

// flatNoise has 1024 samples at 50 Hz, of flat amplitude and random phase from 0.1 to 10 Hz.
func flatNoise(random *rand.Rand, peak float64) []float64 {
	spectrum := make([]complex128, 513)
	for k := 3; k <= 204; k++ {
		spectrum[k] = cmplx.Rect(1, 2*math.Pi*random.Float64())
	}
	x := fourier.NewFFT(1024).Sequence(nil, spectrum)
	floats.Scale(peak/floats.Norm(x, math.Inf(1)), x)
	return x
}

// paperEarthquakes returns a source of the paper's records, with noise of the given peak in the borehole too.
func paperEarthquakes(boreholeNoise float64) func() borehole.Event {
	random, fft := rand.New(rand.NewPCG(1, 1)), fourier.NewFFT(1024)
	input := flatNoise(random, 50)
	spectrum := fft.Coefficients(nil, input)
	for k := range spectrum {
		spectrum[k] *= sh.Within(tsujiharaGround(1), 50*fft.Freq(k), 20) / 1024
	}
	surface := fft.Sequence(nil, spectrum)
	return func() borehole.Event {
		y, x := flatNoise(random, 10), flatNoise(random, boreholeNoise)
		floats.Add(y, surface)
		floats.Add(x, input)
		return borehole.Event{Rate: 50, Records: []borehole.Record{{Components: [][]float64{y}}, {Depth: 20, Components: [][]float64{x}}}}
	}
}

// boreholeCoverage returns, for each Vs and then each Q, the shares of trials within 1, 2
// and 3 σ of the truth, and the mean coefficient of variation.
func boreholeCoverage(t *testing.T, truth, start ground.Model, s borehole.IdentifySettings, trials int, next func() borehole.Event) (within [][3]float64, variation []float64) {
	n := len(truth) - 1
	within, variation = make([][3]float64, 2*n), make([]float64, 2*n)
	for range trials {
		r, err := borehole.Identify(start, []borehole.Event{next()}, s)
		testkit.Must(t, err)
		for i, l := range r.Layers {
			variation[i], variation[n+i] = variation[i]+l.VsCV/float64(trials), variation[n+i]+l.QCV/float64(trials)
			for j, z := range []float64{(l.Vs - truth[i].Vs) / l.VsSD, (l.Q - truth[i].Q) / l.QSD} {
				for k := int(min(math.Abs(z), 3)); k < 3; k++ {
					within[j*n+i][k] += 1 / float64(trials)
				}
			}
		}
	}
	t.Logf("within 1, 2 and 3 σ: %.3f; coefficients of variation: %.4f", within, variation)
	return within, variation
}

func TestBoreholeTable3(t *testing.T) {
	within, variation := boreholeCoverage(t, tsujiharaGround(1), tsujiharaGround(1.05), borehole.IdentifySettings{Band: [2]float64{0.1, 10}}, 1000, paperEarthquakes(0))
	for _, shares := range within {
		for k, want := range []float64{0.683, 0.954, 0.997} {
			testkit.Near(t, "a share", shares[k], want, []float64{0.04, 0.025, 0.01}[k]/want)
		}
	}
	if variation[2] < 10*variation[0] || variation[3] < 10*variation[1] {
		t.Error("Q's coefficient of variation is less than ten times Vs's")
	}
}

func TestBoreholeErrorsWithSmoothingAndNoiseOnBothSensors(t *testing.T) {
	s := borehole.DefaultIdentifySettings()
	s.Restarts = 0
	within, _ := boreholeCoverage(t, tsujiharaGround(1), tsujiharaGround(1.05), s, 300, paperEarthquakes(10))
	for _, depths := range [][]float64{{0, 108}, {0, 30, 108}} {
		var seed uint64
		more, _ := boreholeCoverage(t, quake.Ground(ground.Read), quake.Ground(ground.Read), s, 150, func() borehole.Event {
			seed++
			e := borehole.Event{Rate: 50}
			for i, x := range quake.Motion(quake.Ground(ground.Read), sh.Outcrop, sh.Within, depths, 50, seed) {
				floats.Add(x, testkit.Noise(10*seed+uint64(i), len(x), 0.1))
				e.Records = append(e.Records, borehole.Record{Depth: depths[i], Components: [][]float64{x}})
			}
			return e
		})
		within = append(within, more...)
	}
	if slices.ContainsFunc(within, func(shares [3]float64) bool { return shares[1] < 0.85 }) {
		t.Error("2 σ covers less than 85 %")
	}
}

func TestBoreholeQThatDependsOnFrequency(t *testing.T) {
	fft, y := fourier.NewFFT(2000), quake.Motion(quake.Ground(ground.Read), sh.Outcrop, sh.Within, []float64{0}, 50, 1)[0]
	spectrum := fft.Coefficients(nil, y)
	for k := range spectrum {
		m, f := quake.Ground(ground.Read), 50*fft.Freq(k)
		for i := range m {
			m[i].Q = 10 * math.Pow(f, 0.6)
		}
		spectrum[k] /= 2000 * sh.Within(m, f, 108)
	}
	x := fft.Sequence(nil, spectrum)
	floats.Add(x, testkit.Noise(1, 2000, 0.01))
	s := borehole.DefaultIdentifySettings()
	s.QExponent = true
	r, err := borehole.Identify(quake.Ground(ground.Read), []borehole.Event{{Rate: 50, Records: []borehole.Record{{Components: [][]float64{y}}, {Depth: 108, Components: [][]float64{x}}}}}, s)
	testkit.Must(t, err)
	testkit.Near(t, "the exponent", r.QExponent.Value, 0.6, 0.15)
	testkit.Near(t, "Q at 1 Hz", r.Layers[1].Q, 10, 0.25)
}
