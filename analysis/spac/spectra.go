package spac

import (
	"math"

	"tsuji/analysis/internal/framing"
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
	meanPower []float64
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
		meanPower: make([]float64, n), weight: make([]float64, n),
		scratch: make([]float64, n), gain: make([]float64, n), logSums: make([]float64, n+1),
	}
}

// load takes the sensors whose amplitude is positive. Dividing by it gives every
// window the same power, so that one lorry cannot dominate the result.
func (s *spectra) load(window [][]float64, amplitudes []float64) {
	for c, amplitude := range amplitudes {
		if amplitude > 0 {
			s.bins[c] = s.transform.Spectrum(s.bins[c], window[c])
			s.corrections[c].Apply(s.bins[c])
			scale := 1 / (amplitude * amplitude)
			for i, bin := range s.bins[c][:len(s.meanPower)] {
				s.meanPower[i] += scale * dsp.Power(bin)
			}
		}
	}
	gains := s.gains()
	for c, amplitude := range amplitudes {
		if amplitude == 0 {
			continue
		}
		bins, scale := s.bins[c][:len(gains)], 1/amplitude
		for i, gain := range gains {
			bins[i] = complex(gain*scale*real(bins[i]), gain*scale*imag(bins[i]))
			power := dsp.Power(bins[i])
			s.scratch[i] = power
			s.weight[i] += power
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
func (s *spectra) power() []float64 { return s.smoother.Smooth(nil, s.meanPower) }
