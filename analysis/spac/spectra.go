package spac

import (
	"math"

	"tsuji/analysis/internal/framing"
	"tsuji/analysis/internal/screen"
	"tsuji/dsp"
)

// spectra turns the current window into smoothed auto- and cross-spectra.
type spectra struct {
	transform   *dsp.Transform
	smoother    *dsp.Smoother
	whiten      bool
	corrections []framing.Correction // by sensor

	bins  [][]complex128 // by sensor, scaled and whitened
	auto  [][]float64    // by sensor, smoothed
	cross []complex128   // scratch

	// meanPower is summed over sensors and windows, before whitening.
	meanPower, usedPower []float64
	lulls *lulls
	// weight is the whitened power, summed likewise.
	weight                 []float64
	scratch, gain, logSums []float64
}

func newSpectra(sensors, length int, rate float64, settings Settings, frequencies []float64) *spectra {
	transform := dsp.NewTransform(dsp.Tukey(length, 1), rate)
	smoother := dsp.NewSmoother(settings.Smoothing, transform.Spacing(), transform.Bins(), frequencies)
	n := smoother.Bins()
	return &spectra{
		transform: transform, smoother: smoother, whiten: settings.Method == Auto,
		corrections: make([]framing.Correction, sensors), bins: make([][]complex128, sensors), auto: make([][]float64, sensors),
		lulls: newLulls(sensors, n, transform.Spacing(), float64(length)/rate), usedPower: make([]float64, n), meanPower: make([]float64, n), weight: make([]float64, n),
		scratch: make([]float64, n), gain: make([]float64, n), logSums: make([]float64, n+1),
	}
}

func (s *spectra) spectrum(c int, samples []float64) []complex128 {
	s.bins[c] = s.transform.Spectrum(s.bins[c], samples)
	s.corrections[c].Apply(s.bins[c])
	return s.bins[c][:len(s.meanPower)]
}

// load gives every window the same power, so that one lorry cannot dominate the result.
func (s *spectra) load(window [][]float64, verdicts []screen.Verdict) {
	for i := range s.gain {
		s.gain[i] = 1
	}
	for c, v := range verdicts {
		if v.Fault == screen.None {
			bins := s.spectrum(c, window[c])
			for i := range bins {
				bins[i] = scaled(1/v.Amplitude, bins[i])
			}
		}
	}
}

func scaled(factor float64, z complex128) complex128 { return complex(factor*real(z), factor*imag(z)) }

func (s *spectra) loadLulls(window [][]float64, verdicts []screen.Verdict) {
	var sound []int
	for c, v := range verdicts {
		if v.Recant {
			s.lulls.history[c] = nil
		}
		if v.Fault != screen.None {
			continue
		}
		sound = append(sound, c)
		scale := 1 / (v.Amplitude * v.Amplitude)
		for i, bin := range s.spectrum(c, window[c]) {
			s.meanPower[i] += scale * dsp.Power(bin)
		}
	}
	if sound == nil {
		return
	}
	gains := s.gains()
	for _, c := range sound {
		bins := s.bins[c][:len(gains)]
		for i, gain := range gains {
			bins[i] = scaled(gain, bins[i])
		}
		s.lulls.measure(c, bins)
	}
	share := s.lulls.weigh(sound)
	for _, c := range sound {
		verdicts[c] = screen.Verdict{Fault: screen.Transient}
		if share >= minLullShare {
			verdicts[c] = screen.Verdict{Amplitude: s.lulls.apply(c, s.bins[c][:len(gains)])}
		}
	}
}

func (s *spectra) accumulate(verdicts []screen.Verdict) {
	for c, v := range verdicts {
		if v.Fault != screen.None {
			continue
		}
		for i, gain := range s.gain {
			power := dsp.Power(s.bins[c][i])
			s.scratch[i] = power
			s.weight[i] += power
			s.usedPower[i] += power / (gain * gain)
		}
		s.auto[c] = s.smoother.Smooth(s.auto[c], s.scratch)
	}
}

// These are chosen.
const (
	// A bin is a machine's line if it has lineRatio times the power of the lineBins to each side.
	lineRatio, lineBins = 5, 20
	// The spectrum is flattened by the level of the whiteningBins to each side. A level
	// that followed single bins would follow this window's own scatter, which biases coherence.
	whiteningBins = 3
	// tinyPower keeps the logarithm of an empty bin finite.
	tinyPower = 1e-300
)

// gains returns a factor for each bin that flattens the spectrum seen so far and
// suppresses narrow lines. Without it the loudest bin under the smoothing window
// would outweigh all its neighbours.
func (s *spectra) gains() []float64 {
	n := len(s.meanPower)
	gains, logSums := s.gain, s.logSums
	var total float64
	for i, p := range s.meanPower {
		gains[i] = 1
		logSums[i+1] = logSums[i] + math.Log(p+tinyPower)
		total += p
	}
	if !s.whiten || total == 0 {
		return gains
	}
	geometricMean := func(i, halfWidth int) float64 {
		from, to := max(i-halfWidth, 0), min(i+halfWidth+1, n)
		return math.Exp((logSums[to] - logSums[from]) / float64(to-from))
	}
	// Scaling by the mean level keeps early and late windows at equal weight.
	level := geometricMean(0, n)
	for i, p := range s.meanPower {
		gains[i] = math.Sqrt(level / geometricMean(i, whiteningBins))
		if limit := lineRatio * geometricMean(i, lineBins); p > limit {
			gains[i] *= limit / p
		}
	}
	return gains
}

// centroids returns the frequency that each smoothed value really stands for.
func (s *spectra) centroids() []float64 {
	for i, weight := range s.weight {
		s.scratch[i] = weight * float64(i) * s.transform.Spacing()
	}
	centroids := s.smoother.Smooth(nil, s.scratch)
	for i, weight := range s.smoother.Smooth(nil, s.weight) {
		centroids[i] /= weight
	}
	return centroids
}

// power returns the array's smoothed spectrum, before whitening.
func (s *spectra) power() []float64 { return s.smoother.Smooth(nil, s.usedPower) }
