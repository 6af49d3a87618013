package synth

import (
	"math"
	"math/cmplx"

	"tsuji/analysis"
)

// A response holds what each channel records of one point source, by channel and bin.
type response [][]complex64

// The band in which the loudness of sources is compared, in hertz: about that of a 10 m array's curve.
const loudnessLow, loudnessHigh = 3, 12

// pointResponse sums the cylindrical waves of every mode from a source at (x, y), in the first bins.
//
// A bin's amplitudes are those of sources all over a damped ground, in which a mode reaches the farther
// the longer its waves are. One source gives each mode that power times its wavenumber, here over the
// fundamental's. Far away the amplitude falls with the damping and the root of the distance.
func (w wavefield) pointResponse(sensors analysis.Layout, x, y float64, bins int) response {
	var all response
	for _, p := range sensors {
		r := math.Hypot(p.X-x, p.Y-y)
		towardsEast, towardsNorth := (p.X-x)/r, (p.Y-y)/r
		up, north, east := make([]complex64, bins), make([]complex64, bins), make([]complex64, bins)
		for _, mode := range append([][]bin{w.fundamental}, w.others...) {
			for i, b := range mode[:bins] {
				if b.faint() {
					continue
				}
				vertical, horizontal := cylindrical(b.wavenumber * r)
				size := math.Exp(-soilDamping*b.wavenumber*r) * math.Sqrt(b.wavenumber/w.fundamental[i].wavenumber/r)
				horizontal = scale(size, horizontal)
				up[i] += complex64(scale(size*b.up, vertical))
				north[i] += complex64(horizontal * complex(b.sideways*towardsEast, b.forward*towardsNorth))
				east[i] += complex64(horizontal * complex(-b.sideways*towardsNorth, b.forward*towardsEast))
			}
		}
		all = append(all, up, north, east)
	}
	return all
}

// farField is the kr beyond which the first terms of a Hankel function's series are within 0.3 % of it.
const farField = 8

// cylindrical returns the outgoing Hankel functions of orders 0 and 1, which vertical and
// horizontal motion follow. They are scaled so that both tend to the plane wave exp(-i kr).
func cylindrical(kr float64) (vertical, horizontal complex128) {
	if kr > farField {
		plane := cmplx.Rect(1, -kr)
		return plane * complex(1, 1/(8*kr)), plane * complex(1, -3/(8*kr))
	}
	size := math.Sqrt(math.Pi * kr / 2)
	vertical = cmplx.Rect(size, -math.Pi/4) * complex(math.J0(kr), -math.Y0(kr))
	horizontal = cmplx.Rect(size, -3*math.Pi/4) * complex(math.J1(kr), -math.Y1(kr))
	return vertical, horizontal
}

// shape multiplies every channel by a gain that depends on frequency.
func (r response) shape(gain func(frequency float64) float64) {
	for i := range r[0] {
		factor := complex(float32(gain(float64(i)*binSpacing)), 0)
		for _, channel := range r {
			channel[i] *= factor
		}
	}
}

// power returns the mean power of the verticals in a bin.
func (r response) power(i int) (sum float64) {
	for c := 0; c < len(r); c += len(Components) {
		z := complex128(r[c][i])
		sum += real(z)*real(z) + imag(z)*imag(z)
	}
	return sum * float64(len(Components)) / float64(len(r))
}

// loudness sums a power, given by bin, over the band in which sources are compared.
func loudness(power func(i int) float64) (sum float64) {
	for i := loudnessLow * frameLength / Rate; i < loudnessHigh*frameLength/Rate; i++ {
		sum += power(i)
	}
	return sum
}

// addTo adds to the channels' spectra what they record of a source's signal, times a gain.
func (r response) addTo(spectra [][]complex128, gain float64, signal []complex128) {
	for c, channel := range r {
		for i, z := range channel {
			spectra[c][i] += complex128(z) * scale(gain, signal[i])
		}
	}
}
