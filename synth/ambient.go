package synth

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

const (
	// allSides is how many evenly spaced sources stand for noise from everywhere.
	// They match J0 until sensors are about five wavelengths apart.
	allSides = 40
	// Of those, every fourth sends the other modes, in turn from one bin to the
	// next. Any smoothed spectrum sees them all, for a quarter of the work.
	othersStride = 4
)

// A source is a train of plane waves.
type source struct {
	east, north float64        // the unit vector along which it travels
	paths       []float64      // by sensor: how much farther it goes than to the first
	phase       [][]complex128 // of the fundamental, by sensor and bin; nil for the first sensor
}

func (g *Generator) placeSources() {
	azimuths := g.config.Directions
	if len(azimuths) == 0 {
		turn := g.random.Float64()
		for i := range allSides {
			azimuths = append(azimuths, 360*(float64(i)+turn)/allSides)
		}
	}
	origin := g.config.Layout[0]
	for _, azimuth := range azimuths {
		sin, cos := math.Sincos(azimuth * math.Pi / 180)
		s := source{east: -sin, north: -cos, paths: []float64{0}, phase: [][]complex128{nil}}
		for _, p := range g.config.Layout[1:] {
			path := (p.X-origin.X)*s.east + (p.Y-origin.Y)*s.north
			phase := make([]complex128, binCount)
			for i, b := range g.fundamental {
				phase[i] = cmplx.Rect(1, -b.wavenumber*path)
			}
			s.paths, s.phase = append(s.paths, path), append(s.phase, phase)
		}
		g.sources = append(g.sources, s)
	}
}

func (g *Generator) addAmbient() {
	g.addFundamental()
	for _, mode := range g.others {
		g.addOther(mode)
	}
	g.addOwnNoise()
	g.addSpectra(true)
}

func (g *Generator) addOwnNoise() {
	noise := math.Sqrt(g.config.Incoherent)
	for _, spectrum := range g.spectra {
		for i, amplitude := range g.vertical {
			spectrum[i] += scale(amplitude*noise, gaussian(g.random))
		}
	}
}

// addFundamental fills the empty spectra. The sources are summed at unit
// amplitude and scaled once, since this is most of a simulation's work.
func (g *Generator) addFundamental() {
	for _, s := range g.sources {
		for i := range g.draws {
			g.draws[i] = gaussian(g.random)
		}
		for sensor, phase := range s.phase {
			channels := g.spectra[len(Components)*sensor:]
			up, north, east := channels[0][:binCount], channels[1][:binCount], channels[2][:binCount]
			for i, wave := range &g.draws {
				if phase != nil {
					wave *= phase[i]
				}
				up[i] += wave
				north[i] += scale(s.north, wave)
				east[i] += scale(s.east, wave)
			}
		}
	}
	share := 1 / math.Sqrt(float64(len(g.sources)))
	for c, spectrum := range g.spectra {
		for i, b := range g.fundamental {
			if c%len(Components) == 0 {
				spectrum[i] = scale(share*b.up, spectrum[i])
			} else {
				spectrum[i] *= complex(0, share*b.forward)
			}
		}
	}
}

func (g *Generator) addOther(mode []bin) {
	stride := 1
	if len(g.config.Directions) == 0 {
		stride = othersStride
	}
	share := math.Sqrt(float64(stride) / float64(len(g.sources)))
	for i, b := range mode {
		if b.faint() {
			continue
		}
		for j := i % stride; j < len(g.sources); j += stride {
			s, wave := &g.sources[j], scale(share, gaussian(g.otherRandom))
			for sensor, path := range s.paths {
				g.addWave(sensor, i, b, wave*cmplx.Rect(1, -b.wavenumber*path), s.east, s.north)
			}
		}
	}
}

// addWave adds to a sensor's spectra, at bin i, a mode that travels along the unit vector (east, north).
func (g *Generator) addWave(sensor, i int, b bin, wave complex128, east, north float64) {
	channels := g.spectra[len(Components)*sensor:]
	channels[0][i] += scale(b.up, wave)
	channels[1][i] += wave * complex(b.sideways*east, b.forward*north)
	channels[2][i] += wave * complex(-b.sideways*north, b.forward*east)
}

// gaussian draws a complex number of mean power 1.
func gaussian(random *rand.Rand) complex128 {
	return scale(1/math.Sqrt2, complex(random.NormFloat64(), random.NormFloat64()))
}

// scale takes half the work of a complex product.
func scale(factor float64, z complex128) complex128 { return complex(factor*real(z), factor*imag(z)) }
