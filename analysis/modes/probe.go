package modes

import "math"

// A probe is what one pass through the layers tells about a trial wave.
type probe struct {
	q     float64
	value float64 // of the dispersion function, which is 0 at a mode
	count int     // of the modes at this wavenumber that have a lower frequency
}

func (m *medium) probe(frequency, q float64) probe {
	if m.wave == LoveWave {
		return m.probeLove(frequency, q)
	}
	return m.probeRayleigh(frequency, q)
}

// probeLove counts by Sturm's theorem: a mode for each node of the motion, and
// one more if the surface's stiffness is negative.
func (m *medium) probeLove(frequency, q float64) probe {
	motion, stress, count := 1.0, -q, 0
	for i := len(m.layers) - 2; i >= 0; i-- {
		l := &m.layers[i]
		b := q*q + (1 - l.sSlowness2)
		s := newPassage(b, l.thickness*frequency)
		top, slope := s.up(b, motion, stress*l.lightness*l.sSlowness2)
		count += s.halfTurns + (s.halfTurns^negative(top)^negative(motion))&1
		motion, stress = top, slope*l.mu
		if r := rescaling(math.Abs(motion) + math.Abs(stress)); r != 1 {
			motion, stress = motion*r, stress*r
		}
	}
	return probe{q, stress, count + (negative(motion) ^ negative(-stress))}
}

// negative returns the sign bit, 1 or 0.
func negative(x float64) int { return int(math.Float64bits(x) >> 63) }

// negatives counts the negative eigenvalues of a symmetric 2×2 matrix from the
// sign bits of its determinant and of its first element.
func negatives(determinant, first int) int { return determinant + 2*(first&^determinant) }

// probeRayleigh carries the compound matrix up from the half-space, and counts as
// Wittrick and Williams do: the resonances of each layer with its faces held, plus
// the negative eigenvalues of the stiffness at each interface with the one above held.
//
// This loop is where the time goes, so it spells out what slab.cross does.
func (m *medium) probeRayleigh(frequency, q float64) probe {
	p2 := 1 + q*q
	p := math.Sqrt(p2)
	base := m.halfSpacePlane(p, q)
	uw, ut, st, us, wt := base.uw, base.ut, base.st, base.us, base.wt
	count := 0
	for i := len(m.layers) - 2; i >= 0; i-- {
		l := &m.layers[i]
		a, b := p2-l.pSlowness2, p2-l.sSlowness2
		pp, sp := newPassage(a, l.thickness*frequency), newPassage(b, l.thickness*frequency)
		n := 2 * l.mu * p
		g := n*p - l.rho
		shrink := pp.shrink * sp.shrink

		// With its top held, the layer's horizontal stiffness at its bottom is stiff/held.
		held := 2*p2*(shrink-pp.c*sp.c) + (p2*p2+a*b)*pp.s*sp.s
		stiff := l.rho * (p2*pp.c*sp.s - a*pp.s*sp.c)
		if sp.halfTurns == 0 {
			held = math.Abs(held) // there is no resonance yet, whatever rounding says
		} else {
			// Between sliding faces P and S resonate apart. Holding the faces takes up to two away.
			count += sp.halfTurns + negative(a)*(1+pp.halfTurns) -
				negatives((negative(a)^pp.halfTurns^sp.halfTurns^negative(held))&1, negative(stiff)^negative(held))
		}
		under := negative(held) ^ negative(uw)
		first := negative(stiff*uw+held*wt) ^ under

		if h := l.thickness * frequency; l.isPlate(p2, h) {
			thin := l.plate(p)
			top := thin.cross(plane{uw, ut, st, us, wt}, -h)
			uw, ut, st, us, wt = top.uw*shrink, top.ut*shrink, top.st*shrink, top.us*shrink, top.wt*shrink
		} else {
			r2 := l.lightness * l.lightness
			e, f := (n*uw+ut)*r2, (n*ut+st)*r2
			x := (g*e + p*f) * shrink
			y00, y10 := pp.up(a, -n*e-f, wt*l.lightness)
			y01, y11 := pp.up(a, -us*l.lightness, (g*g*uw+2*g*p*ut+p2*st)*r2)
			y00, y01 = sp.up(b, y00, y01)
			y10, y11 = sp.up(b, y10, y11)
			e, f = y11-p*x, x+p*y00
			uw, ut, st = e-p*f, g*f-n*e, n*n*y11-2*g*n*x-g*g*y00
			us, wt = -l.rho*y01, l.rho*y10
		}

		count += negatives(under^negative(uw), first)
		if r := rescaling(math.Abs(uw) + math.Abs(st) + math.Abs(wt)); r != 1 {
			uw, ut, st, us, wt = uw*r, ut*r, st*r, us*r, wt*r
		}
	}
	return probe{q, st, count + negatives(negative(-st)^negative(uw), negative(wt)^negative(uw))}
}
