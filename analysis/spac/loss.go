package spac

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A loss is what is known of the share of coherence that incoherent noise takes at one frequency.
type loss struct{ mean, deviation float64 }

// How much of each bound on incoherent noise is taken out. All of it is chosen,
// and docs/validation.md has the accuracy that results on simulated streets.
const (
	// Of the shortfall at the peak, peakWeight is taken out under a narrow peak,
	// and plateauWeight more under a plateau.
	peakWeight, plateauWeight = 0.2, 0.7
	// floorWeight is taken out of the noise floor's share of the power, which counts up to maxFloorShare.
	floorWeight, maxFloorShare = 0.8, 0.9
	// The loss has a standard deviation of lossSpread times the larger bound, and at least minLossDeviation.
	lossSpread, minLossDeviation = 0.4, 0.005
	// minShortfall keeps a ratio of shortfalls finite.
	minShortfall = 1e-6
)

// estimateLoss bounds incoherent noise in two ways, and takes the larger.
//
// If coherence levels off below 1, the shortfall is taken as incoherent noise.
// Under a plateau it is a constant share of the power, and so is present at the
// crossing too. Under a narrow peak, little of it is.
//
// The sensors' own noise is a floor under the spectrum. It can be no higher than
// the incoherent power at any frequency, and its share is largest where the spectrum is weakest.
func estimateLoss(d descent, power []float64) []loss {
	atPeak := d.shortfall(d.start)
	constantLoss := (peakWeight + plateauWeight*d.flatness()) * atPeak
	noiseFloor := math.Inf(1)
	for i := range power {
		noiseFloor = min(noiseFloor, min(d.shortfall(i), 1)*around(power, i, octave/4))
	}
	losses := make([]loss, len(power))
	for i, p := range power {
		floorShare := min(noiseFloor/p, maxFloorShare)
		losses[i] = loss{
			mean:      max(constantLoss, floorWeight*floorShare),
			deviation: max(minLossDeviation, lossSpread*max(atPeak, floorShare)),
		}
	}
	return losses
}

// shortfall returns what coherence lacks of 1 around frequency index i.
func (d descent) shortfall(i int) float64 {
	return max(minShortfall, 1-around(d.level, max(i, 0), octave/4))
}

// flatness is 1 if coherence is as high an octave below its peak, and near 0 if the peak is narrow.
func (d descent) flatness() float64 { return min(1, d.shortfall(d.start)/d.shortfall(d.start-octave)) }

// around returns the mean of x from halfWidth before index i to halfWidth after it.
func around(x []float64, i, halfWidth int) float64 {
	part := x[max(i-halfWidth, 0):min(i+halfWidth+1, len(x))]
	return floats.Sum(part) / float64(len(part))
}

// movingAverage returns the mean of each value and its two neighbours.
func movingAverage(x []float64) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		out[i] = around(x, i, 1)
	}
	return out
}
