package spac

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A loss is what is known of the share of coherence that incoherent noise takes at one frequency.
type loss struct{ mean, deviation float64 }

// estimateLoss judges incoherent noise in two ways, and believes the worse.
//
// What the peak of coherence lacks of 1 is noise. Under a plateau it is a steady
// share, and is there at the crossing too; under a narrow peak it mostly fades.
//
// The sensors' own noise is a floor under the spectrum. It can be no higher than
// the unshared power at any frequency, and takes most where the spectrum is weakest.
func estimateLoss(d descent, power []float64) []loss {
	lack := func(i int) float64 { return max(1e-6, 1-around(d.level, max(i, 0), octave/4)) }
	steadyShare := lack(d.start)
	flatness := min(1, steadyShare/lack(d.start-octave))
	noiseFloor := math.Inf(1)
	for i := range power {
		noiseFloor = min(noiseFloor, min(lack(i), 1)*around(power, i, octave/4))
	}
	losses := make([]loss, len(power))
	for i, p := range power {
		floorShare := min(noiseFloor/p, 0.9)
		losses[i] = loss{
			mean:      max((0.2+0.7*flatness)*steadyShare, 0.8*floorShare),
			deviation: max(0.005, 0.4*steadyShare, 0.4*floorShare),
		}
	}
	return losses
}

// around returns the mean of x within reach of index i.
func around(x []float64, i, reach int) float64 {
	part := x[max(i-reach, 0):min(i+reach+1, len(x))]
	return floats.Sum(part) / float64(len(part))
}

// steady returns a series averaged over each value's two neighbours.
func steady(x []float64) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		out[i] = around(x, i, 1)
	}
	return out
}
