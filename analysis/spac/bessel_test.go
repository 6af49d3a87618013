package spac

import (
	"math"
	"testing"
)

func TestBesselAgreesWithTheStandardLibrary(t *testing.T) {
	for _, orders := range []int{5, maxHarmonics + 2} {
		j := make([]float64, orders)
		for x := 1e-12; x < 3000; x *= 1.1 {
			fillBessel(j, x)
			for n, got := range j {
				if want := math.Jn(n, x); !(math.Abs(got-want) < 1e-7) {
					t.Fatalf("J%d(%g) is %g, want %g", n, x, got, want)
				}
			}
		}
	}
}
