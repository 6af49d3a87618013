package modes

import "math"

// Energy holds a mode's energy integrals, equation (5) of Yamada, Noda and Uematsu.
// With x the horizontal and z the vertical motion of a Rayleigh wave, and ′ for
// the derivative by depth:
//
//	I0 = ∫ρ(x² + z²)    I1 = ∫(λ+2μ)x² + μz²    I2 = ∫μzx′ − λxz′    I3 = ∫(λ+2μ)z′² + μx′²
//
// For a Love wave's motion y they are ∫ρy², ∫μy², 0 and ∫μy′².
type Energy struct {
	I0 float64 `json:"i0"`
	I1 float64 `json:"i1"`
	I2 float64 `json:"i2"`
	I3 float64 `json:"i3"`
	// Lagrangian is (ω²·I0 − k²·I1 − 2k·I2 − I3) / (ω²·I0), which is 0 for an exact mode.
	Lagrangian float64 `json:"lagrangian"`
}

// squares are the products of U, W and their slopes that energies are made of,
// at one depth or integrated over a layer. A Love wave has only ww and dudu.
type squares struct{ uu, udw, dwdw, ww, wdu, dudu float64 }

// products are those of the potentials: U and W′ are made of p and ds, and W and U′ of dp and s.
type products struct{ pp, pds, dsds, dpdp, dps, ss float64 }

func (s *shape) squares(l *part, v products) squares {
	if s.wave == LoveWave {
		return squares{ww: v.ss, dudu: v.dsds}
	}
	p, a, b := l.p, l.a, l.b
	return squares{
		uu:   p*p*v.pp + 2*p*v.pds + v.dsds,
		udw:  -p*a*v.pp - (p*p+a)*v.pds - p*v.dsds,
		dwdw: a*a*v.pp + 2*a*p*v.pds + p*p*v.dsds,
		ww:   v.dpdp + 2*p*v.dps + p*p*v.ss,
		wdu:  -p*v.dpdp - (p*p+b)*v.dps - p*b*v.ss,
		dudu: p*p*v.dpdp + 2*p*b*v.dps + b*b*v.ss,
	}
}

// integrate sums the layers' energies.
func (s *shape) integrate() {
	var sum Energy
	for i := range s.parts {
		l := &s.parts[i]
		l.squares = s.integratePart(l)
		e := l.energy(l.squares)
		sum = Energy{I0: sum.I0 + e.I0, I1: sum.I1 + e.I1, I2: sum.I2 + e.I2, I3: sum.I3 + e.I3}
	}
	s.energy = sum
}

func (l *layer) energy(q squares) Energy {
	modulus := l.rho / l.pSlowness2
	return Energy{
		I0: l.rho * (q.uu + q.ww), I1: modulus*q.uu + l.mu*q.ww,
		I2: (modulus-2*l.mu)*q.udw - l.mu*q.wdu, I3: modulus*q.dwdw + l.mu*q.dudu,
	}
}

// integratePart uses that in a uniform layer each integral follows from the values on its faces.
func (s *shape) integratePart(l *part) squares {
	if l.thin {
		return l.plate.integrate(l.state(l.top), l.h)
	}
	t, b := l.top, l.bottom
	var v products
	v.ss, v.dsds = integrateSquares(l.b, l.h, t.s, t.ds, b.s, b.ds)
	if s.wave == RayleighWave {
		v.pp, v.dpdp = integrateSquares(l.a, l.h, t.p, t.dp, b.p, b.dp)
		both := b.p*b.s - t.p*t.s
		v.pds = (b.dp*b.ds - t.dp*t.ds - l.b*both) / (l.sSlowness2 - l.pSlowness2)
		v.dps = both - v.pds
	}
	return s.squares(l, v)
}

// integrateSquares returns the integrals of φ² and φ′² across a layer, or down the half-space if h is 0.
func integrateSquares(a, h, top, topSlope, bottom, bottomSlope float64) (values, slopes float64) {
	if h == 0 {
		nu := math.Sqrt(a)
		return top * top / (2 * nu), top * top * nu / 2
	}
	constant := invariant(a, top, topSlope, bottom, bottomSlope)
	if x := a * h * h; math.Abs(x) < 0.01 {
		rise := topSlope * h
		values = h * (top*top*(1+x*(1.0/3+x*(1.0/15+x*(2.0/315)))) + top*rise*(1+x*(1.0/3+x*(2.0/45+x*(1.0/315)))) +
			rise*rise*(1.0/3+x*(1.0/15+x*(2.0/315+x*(1.0/2835)))))
		return values, a*values - h*constant
	}
	ends := bottom*bottomSlope - top*topSlope
	return (ends + h*constant) / (2 * a), (ends - h*constant) / 2
}

// invariant returns a·φ² − φ′², which is the same throughout a layer, from the
// face where it suffers less cancellation.
func invariant(a, top, topSlope, bottom, bottomSlope float64) float64 {
	if math.Abs(bottom) < math.Abs(top) {
		top, topSlope = bottom, bottomSlope
	}
	return a*top*top - topSlope*topSlope
}
