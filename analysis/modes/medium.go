package modes

import (
	"math"

	"tsuji/analysis/ground"
)

// A medium is a model in the units that all the arithmetic uses: the half-space's
// Vs and density are 1, and depth is in radians of an S wave in the half-space.
//
// A trial wave has the horizontal slowness p. It is named by q = √(p² − 1), its
// rate of decay in the half-space, because the dispersion function is smooth in q
// right up to a mode's cut-off at q = 0. A larger q is a slower wave.
type medium struct {
	wave        Wave
	layers      []layer
	vs, density float64 // the half-space's, in SI units
	floor       float64 // a q that is slower than every mode
	// Modes can run backward only above foldFrequency and at a q below foldLimit.
	foldFrequency, foldLimit float64
}

type layer struct {
	thickness  float64 // at 1 Hz
	rho, mu    float64
	lightness  float64 // 1/rho
	pSlowness2 float64 // 1/Vp²
	sSlowness2 float64 // 1/Vs²
}

func (m *medium) load(model ground.Model, wave Wave) {
	base := model[len(model)-1]
	*m = medium{wave: wave, layers: m.layers[:0], vs: base.Vs, density: base.Density}
	slowest, softest, heaviest := 1.0, 1.0, 1.0
	var mass, period2 float64
	for _, l := range model {
		rho, vp, vs := l.Density/base.Density, l.Vp/base.Vs, l.Vs/base.Vs
		h, mu := 2*math.Pi*l.Thickness/base.Vs, rho*vs*vs
		m.layers = append(m.layers, layer{h, rho, mu, 1 / rho, 1 / (vp * vp), 1 / (vs * vs)})
		slowest, softest, heaviest = min(slowest, vs), min(softest, mu), max(heaviest, rho)
		period2 += (mass + rho*h/2) * h / mu
		mass += rho * h
	}
	if wave == LoveWave {
		m.floor = decayAt(slowest)
		return
	}
	// No ground is slower than a half-space with the least rigidity, the greatest
	// density and no bulk modulus, whose Rayleigh wave runs at 0.689 Vs.
	m.floor = decayAt(0.68 * math.Sqrt(softest/heaviest))
	// Dunkerley's sum bounds the layers' lowest resonance from below.
	m.foldFrequency, m.foldLimit = 1/math.Sqrt(period2), decayAt(foldContrast*slowest)
}

// decayAt returns the q of a phase velocity in the medium's units.
func decayAt(velocity float64) float64 { return math.Sqrt(max(0, 1/(velocity*velocity)-1)) }

// velocity returns the phase velocity in m/s.
func (m *medium) velocity(q float64) float64 { return m.vs / math.Sqrt(1+q*q) }

// A passage carries a potential with φ″ = a·φ across a layer of thickness h:
// c is cosh(√a·h) and s is sinh(√a·h)/√a. Where the potential grows, both are
// multiplied by shrink, which is 1/cosh, so that nothing overflows.
type passage struct {
	c, s, shrink float64
	halfTurns    int // whole multiples of π in the phase of one that oscillates
}

const (
	seriesLimit = 2.5 // of a·h², just over (π/2)²
	// opaque is the √a·h beyond which 1/cosh is lost in rounding.
	opaque = 38
)

func newPassage(a, h float64) passage {
	x := a * h * h
	if x > seriesLimit {
		nu := math.Sqrt(a)
		if x > opaque*opaque {
			return passage{1, 1 / nu, 0, 0}
		}
		e := math.Exp(-nu * h)
		r := 1 / (nu * (1 + e*e))
		return passage{1, (1 - e*e) * r, 2 * e * nu * r, 0}
	}
	sign, turns := 1.0, 0
	if x < -seriesLimit {
		nu := math.Sqrt(-a)
		turns = int(nu*h*(1/math.Pi) + 0.5)
		rest := nu*h - math.Pi*float64(turns)
		sign = float64(1 - 2*(turns&1))
		x, h = -rest*rest, rest/nu
		turns -= int(math.Float64bits(rest) >> 63)
	}
	// The Taylor series serve both signs of a, need no root, and are quicker than the library's functions.
	x2 := x * x
	x4 := x2 * x2
	c := 1 + x*(1.0/2) + x2*(1.0/24+x*(1.0/720)) + x4*(1.0/40320+x*(1.0/3628800)+x2*(1.0/479001600+x*(1.0/87178291200))+
		x4*(1.0/20922789888000+x*(1.0/6402373705728000)+x2*(1.0/2432902008176640000)))
	s := 1 + x*(1.0/6) + x2*(1.0/120+x*(1.0/5040)) + x4*(1.0/362880+x*(1.0/39916800)+x2*(1.0/6227020800+x*(1.0/1307674368000))+
		x4*(1.0/355687428096000+x*(1.0/121645100408832000)))
	if x > 0 {
		r := 1 / c
		return passage{1, s * h * r, r, 0}
	}
	return passage{sign * c, sign * s * h, 1, turns}
}

// reversed returns the passage in the other direction.
func (p passage) reversed() passage {
	p.s = -p.s
	return p
}

// up carries a potential and its slope from the bottom of a layer to its top.
func (p passage) up(a, value, slope float64) (float64, float64) {
	return p.c*value - p.s*slope, p.c*slope - a*p.s*value
}

// rescaling returns the factor that keeps a quantity of this size far from
// overflow and underflow through hundreds of layers. It is nearly always 1.
func rescaling(size float64) float64 {
	switch {
	case size > 0x1p200:
		return 0x1p-200
	case size < 0x1p-200:
		return 0x1p200
	}
	return 1
}
