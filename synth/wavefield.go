package synth

import (
	"math"

	"tsuji/analysis/modes"
)

const (
	highestFrequency = 70
	binCount         = highestFrequency * frameLength / Rate
	// maxEllipticity rounds off the pole that a single mode has at resonance,
	// which other modes fill in real ground.
	maxEllipticity = 10
	// faintest is the amplitude in counts below which a mode is not worth drawing.
	faintest = 1e-3
)

// A bin holds a mode's amplitudes, in counts, at one frequency of a frame. All are
// 0 where the mode is absent.
type bin struct {
	wavenumber float64
	up         float64
	// In retrograde motion, forward movement leads upward by a quarter turn.
	forward  float64
	sideways float64
}

// A wavefield is what the ground carries.
type wavefield struct {
	fundamental []bin
	others      [][]bin   // higher Rayleigh modes and Love modes
	vertical    []float64 // the amplitude of all modes together
}

func newWavefield(c Config) wavefield {
	frequencies := make([]float64, binCount-1)
	for i := range frequencies {
		frequencies[i] = float64(i+1) * binSpacing
	}
	rayleighModes, loveModes := 1, 0
	if c.AllModes {
		rayleighModes, loveModes = modes.HVModes, modes.HVModes
	} else if c.HigherMode > 0 {
		rayleighModes = 2
	}
	rayleigh := modes.Points(c.Model, modes.RayleighWave, rayleighModes, frequencies)
	love := modes.Points(c.Model, modes.LoveWave, loveModes, frequencies)

	all := make([][]bin, rayleighModes+loveModes)
	for n := range all {
		all[n] = make([]bin, binCount)
	}
	w := wavefield{fundamental: all[0], others: all[1:], vertical: make([]float64, binCount)}
	for i, f := range frequencies {
		if len(rayleigh[i]) == 0 {
			continue
		}
		vertical, transverse, level := c.shares(rayleigh[i], love[i])
		// A broad hump from about 1 to 15 Hz, as in a town.
		level *= 60 * f / math.Hypot(f, 1) / (1 + f*f/225)
		w.vertical[i+1] = level
		for n, p := range rayleigh[i] {
			up, e := level*math.Sqrt(vertical[n]), p.Ellipticity
			if !c.AllModes {
				e /= math.Hypot(1, e/maxEllipticity)
			}
			all[n][i+1] = bin{wavenumber: 2 * math.Pi * f / p.PhaseVelocity, up: up, forward: up * e}
		}
		for n, p := range love[i] {
			all[rayleighModes+n][i+1] = bin{wavenumber: 2 * math.Pi * f / p.PhaseVelocity, sideways: level * math.Sqrt(transverse[n])}
		}
	}
	return w
}

// shares returns each mode's power over the total vertical power, and a factor for all the amplitudes.
func (c Config) shares(rayleigh, love []modes.Point) (vertical, transverse []float64, level float64) {
	if c.AllModes {
		vertical, transverse = modes.Shares(rayleigh, love)
	} else {
		vertical = []float64{1, 0}
	}
	if len(rayleigh) > 1 {
		for n := range vertical {
			vertical[n] *= 1 - c.HigherMode
		}
		vertical[1] += c.HigherMode
	}
	if !c.AllModes {
		return vertical, nil, 1
	}
	// At a resonance the vertical motion fades, which keeps H/V exact and the horizontals in bounds.
	var radial float64
	for n, p := range rayleigh {
		radial += vertical[n] * p.Ellipticity * p.Ellipticity
	}
	return vertical, transverse, 1 / math.Sqrt(1+radial/(maxEllipticity*maxEllipticity))
}

func (b bin) faint() bool { return b.up+math.Abs(b.forward)+b.sideways < faintest }
