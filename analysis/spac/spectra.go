package spac

import (
	"math"

	"tsuji/dsp"
)

// spectra turns the current window into smoothed auto- and cross-spectra.
type spectra struct {
	transform *dsp.Transform
	smoother  *dsp.Smoother
	whiten    bool

	bins  [][]complex128 // by sensor, scaled and whitened
	auto  [][]float64    // by sensor, smoothed
	cross []complex128   // scratch

	// meanPower is summed over sensors and windows, before whitening.
	meanPower []float64
	// weight and moment are the whitened power, and that times frequency,
	// summed likewise.
	weight, moment []float64
	scratch        []float64
}

func newSpectra(sensors, length int, rate float64, settings Settings, frequencies []float64) *spectra {
	transform := dsp.NewTransform(dsp.Tukey(length, 1), rate)
	smoother := dsp.NewSmoother(settings.Smoothing, transform.Spacing(), transform.Bins(), frequencies)
	n := smoother.Bins()
	return &spectra{
		transform: transform, smoother: smoother, whiten: settings.Method == Auto,
		bins: make([][]complex128, sensors), auto: make([][]float64, sensors),
		meanPower: make([]float64, n), weight: make([]float64, n), moment: make([]float64, n), scratch: make([]float64, n),
	}
}

// load takes the sensors whose amplitude is positive. Dividing by it gives every
// window the same power, so that one lorry cannot own the result.
func (s *spectra) load(window [][]float64, amplitudes []float64) {
	for c, amplitude := range amplitudes {
		if amplitude > 0 {
			s.bins[c] = s.transform.Spectrum(s.bins[c], window[c])
			for i := range s.meanPower {
				s.bins[c][i] *= complex(1/amplitude, 0)
				s.meanPower[i] += dsp.Power(s.bins[c][i])
			}
		}
	}
	gains := s.gains()
	for c, amplitude := range amplitudes {
		if amplitude == 0 {
			continue
		}
		for i, gain := range gains {
			s.bins[c][i] *= complex(gain, 0)
			s.scratch[i] = dsp.Power(s.bins[c][i])
			s.weight[i] += s.scratch[i]
			s.moment[i] += s.scratch[i] * float64(i) * s.transform.Spacing()
		}
		s.auto[c] = s.smoother.Smooth(s.auto[c], s.scratch)
	}
}

// lineRatio is the power above its surroundings from which a bin is a machine's line.
const lineRatio = 5

// gains returns a factor for each bin that flattens the spectrum seen so far and
// suppresses narrow lines. Without it the loudest bin under the smoothing window
// would speak for all its neighbours.
func (s *spectra) gains() []float64 {
	n := len(s.meanPower)
	gains, logSums := make([]float64, n), make([]float64, n+1)
	var total float64
	for i, p := range s.meanPower {
		gains[i], logSums[i+1] = 1, logSums[i]+math.Log(p+1e-300)
		total += p
	}
	if !s.whiten || total == 0 {
		return gains
	}
	around := func(i, reach int) float64 {
		from, to := max(i-reach, 0), min(i+reach+1, n)
		return math.Exp((logSums[to] - logSums[from]) / float64(to-from))
	}
	// Scaling by the mean level keeps early and late windows at equal weight.
	level := around(0, n)
	for i, p := range s.meanPower {
		// A level that followed single bins would follow this window's own
		// luck, which biases coherence.
		gains[i] = math.Sqrt(level / around(i, 3))
		if limit := lineRatio * around(i, 20); p > limit {
			gains[i] *= limit / p
		}
	}
	return gains
}

// centroids returns the frequency that each smoothed value really stands for.
func (s *spectra) centroids() []float64 {
	centroids := s.smoother.Smooth(nil, s.moment)
	for i, weight := range s.smoother.Smooth(nil, s.weight) {
		centroids[i] /= weight
	}
	return centroids
}

// groupCount is the number of groups of windows for the jackknife.
const groupCount = 16

// A pair sums the spectra of two sensors over the windows that both passed.
type pair struct {
	a, b     int
	distance float64
	azimuth  float64 // radians
	windows  int
	groups   []sums // by group, then frequency
}

type sums struct{ cross, a, b float64 }

func (s sums) coherence() float64 {
	if s.a <= 0 || s.b <= 0 {
		return 0
	}
	return s.cross / math.Sqrt(s.a*s.b)
}

func (p *pair) add(s *spectra, group int) {
	s.cross = s.smoother.Cross(s.cross, s.bins[p.a], s.bins[p.b])
	if p.groups == nil {
		p.groups = make([]sums, groupCount*len(s.cross))
	}
	for i, cross := range s.cross {
		sum := &p.groups[group*len(s.cross)+i]
		sum.cross += real(cross)
		sum.a += s.auto[p.a][i]
		sum.b += s.auto[p.b][i]
	}
	p.windows++
}

// replicates holds, for each group, how much an estimate moves without that group.
type replicates [groupCount]float64

func (r *replicates) addScaled(scale float64, other *replicates) {
	for g := range r {
		r[g] += scale * other[g]
	}
}

// variance is the jackknife's. With few groups it is widened as Student's t is.
func (r *replicates) variance() float64 {
	var n, sum, squares float64
	for _, v := range r {
		if v != 0 {
			n, sum, squares = n+1, sum+v, squares+v*v
		}
	}
	if n < 2 {
		return 0
	}
	student := 1 + 1.21/(n-1) + 1.9/((n-1)*(n-1))
	return student * student * (n - 1) / n * max(0, squares-sum*sum/n)
}

// A link is the measured real coherence of a pair.
type link struct {
	*pair
	coherence  []float64    // by frequency
	replicates []replicates // by frequency
}

func (p *pair) link() link {
	n := len(p.groups) / groupCount
	l := link{pair: p, coherence: make([]float64, n), replicates: make([]replicates, n)}
	for i := range n {
		var total sums
		for g := range groupCount {
			s := p.groups[g*n+i]
			total = sums{total.cross + s.cross, total.a + s.a, total.b + s.b}
		}
		l.coherence[i] = total.coherence()
		for g := range groupCount {
			s := p.groups[g*n+i]
			l.replicates[i][g] = sums{total.cross - s.cross, total.a - s.a, total.b - s.b}.coherence() - l.coherence[i]
		}
	}
	return l
}
