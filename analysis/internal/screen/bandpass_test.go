package screen

import (
	"math"
	"testing"

	"tsuji/internal/testkit"
)

func TestBandPassHasButterworthsGainInPiecesOfAnyLength(t *testing.T) {
	const from, to = 0.01, 0.125
	for _, f := range []float64{0.005, from, 0.04, to, 0.3} {
		filter, index := newBandPass(from, to, 1e6), 0
		power := func(pieces int) (sum float64) {
			for range pieces {
				x := make([]float64, 25)
				for i := range x {
					x[i], index = 1e6+math.Sqrt2*math.Sin(2*math.Pi*f*float64(index)), index+1
				}
				sum += filter.energy(x)
			}
			return sum / float64(25*pieces)
		}
		power(80) // it settles
		warped := func(corner float64) float64 { return math.Pow(math.Tan(math.Pi*f)/math.Tan(math.Pi*corner), 4) }
		testkit.Near(t, "the power gain", power(8), 1/(1+1/warped(from))/(1+warped(to)), 1e-6)
	}
}
