package synth

import (
	"math"
	"math/cmplx"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
)

const (
	highestFrequency = 70
	// allSides is how many evenly spaced sources stand for noise from everywhere.
	// They match J0 until sensors are about five wavelengths apart.
	allSides = 40
	// maxEllipticity rounds off the pole that a single mode has at resonance,
	// which other modes fill in real ground.
	maxEllipticity = 10
)

// A bin holds the wave's properties at one frequency of a frame.
type bin struct {
	amplitude   float64 // of the vertical motion, in counts; 0 where there is no wave
	wavenumber  float64
	ellipticity float64
}

func newBins(model ground.Model) []bin {
	bins := make([]bin, highestFrequency*frameLength/Rate)
	for i := 1; i < len(bins); i++ {
		f := float64(i) * binSpacing
		mode, ok := modes.Rayleigh(model, f)
		if !ok {
			continue
		}
		bins[i] = bin{
			// A broad hump from about 1 to 15 Hz, as in a town.
			amplitude:   60 * f / math.Hypot(f, 1) / (1 + f*f/225),
			wavenumber:  2 * math.Pi * f / mode.PhaseVelocity,
			ellipticity: mode.Ellipticity / math.Hypot(1, mode.Ellipticity/maxEllipticity),
		}
	}
	return bins
}

// A source is a train of plane waves.
type source struct {
	east, north float64        // the unit vector along which it travels
	phase       [][]complex128 // by sensor and bin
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
		s := source{east: -sin, north: -cos}
		for _, p := range g.config.Layout {
			path := (p.X-origin.X)*s.east + (p.Y-origin.Y)*s.north
			phase := make([]complex128, len(g.bins))
			for i, b := range g.bins {
				phase[i] = cmplx.Rect(1, -b.wavenumber*path)
			}
			s.phase = append(s.phase, phase)
		}
		g.sources = append(g.sources, s)
	}
}

func (g *Generator) addAmbient() {
	share := 1 / math.Sqrt(float64(len(g.sources)))
	for _, s := range g.sources {
		for i, b := range g.bins {
			wave := complex(b.amplitude*share, 0) * g.gaussian()
			for sensor, phase := range s.phase {
				g.addWave(sensor, i, wave*phase[i], s.east, s.north)
			}
		}
	}
	noise := math.Sqrt(g.config.Incoherent)
	for _, spectrum := range g.spectra {
		for i, b := range g.bins {
			spectrum[i] += complex(b.amplitude*noise, 0) * g.gaussian()
		}
	}
	g.addSpectra(true)
}

// addWave adds to a sensor's spectra a Rayleigh wave with the given vertical
// motion. In retrograde motion, forward movement leads upward by a quarter turn.
func (g *Generator) addWave(sensor, bin int, up complex128, east, north float64) {
	forward := up * complex(0, g.bins[bin].ellipticity)
	channels := g.spectra[len(Components)*sensor:]
	channels[0][bin] += up
	channels[1][bin] += forward * complex(north, 0)
	channels[2][bin] += forward * complex(east, 0)
}
