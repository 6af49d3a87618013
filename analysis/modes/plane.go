package modes

import "math"

// A state is the motion U·sin kx, W·cos kx at one depth, with z down, and the
// shear and normal stress T and S on a horizontal face. A Love wave uses w and t.
type state struct{ u, w, t, s float64 }

func (y state) scaled(r float64) state { return state{r * y.u, r * y.w, r * y.t, r * y.s} }

func (y state) dot(v state) float64 { return y.u*v.u + y.w*v.w + y.t*v.t + y.s*v.s }

// potentials are the P and S potentials at one depth, and their slopes. A Love
// wave's motion is held as an S potential.
type potentials struct{ p, dp, s, ds float64 }

func (v potentials) scaled(r float64) potentials {
	return potentials{r * v.p, r * v.dp, r * v.s, r * v.ds}
}

// A plane holds the 2×2 minors of two independent states, each named for its two
// rows. It stands for all the states that meet the conditions at one end of the
// ground. The sixth minor, sw, equals ut.
type plane struct{ uw, ut, st, us, wt float64 }

func (b plane) scaled(r float64) plane {
	return plane{r * b.uw, r * b.ut, r * b.st, r * b.us, r * b.wt}
}

// times multiplies by the minors' antisymmetric matrix, which gives a state in the plane.
func (b plane) times(y state) state {
	return state{
		u: b.uw*y.w + b.ut*y.t + b.us*y.s,
		w: -b.uw*y.u + b.wt*y.t - b.ut*y.s,
		t: -b.ut*y.u - b.wt*y.w - b.st*y.s,
		s: -b.us*y.u + b.ut*y.w + b.st*y.t,
	}
}

// meet returns the state that two planes share at a mode, and a weight that goes
// as the square of its size. A shear stress counts as a displacement after its
// square is multiplied by give.
func (b plane) meet(other plane, give float64) (y state, weight float64) {
	try := func(unit state, factor float64) {
		v := other.times(unit)
		shared := b.times(state{v.t, v.s, -v.u, -v.w})
		if w := math.Abs(shared.dot(unit)) * factor; w > weight {
			y, weight = shared, w
		}
	}
	try(state{u: 1}, 1)
	try(state{w: 1}, 1)
	if give > 0 {
		try(state{t: 1}, give)
	}
	return y, weight
}

// halfSpacePlane returns the states that die away in the half-space.
func (m *medium) halfSpacePlane(p, q float64) plane {
	decay := math.Sqrt(p*p - m.layers[len(m.layers)-1].pSlowness2)
	g, both := 2*p*p-1, decay*q
	return plane{uw: p*p - both, ut: p * (2*both - g), st: g*g - 4*p*p*both, us: -q, wt: decay}
}

// A potentialPlane is a plane in a layer's potentials: x is the minor of the P
// potential with its slope, and y pairs P (value 0, slope 1) with S.
type potentialPlane struct{ x, y00, y01, y10, y11 float64 }

func (b potentialPlane) times(v potentials) potentials {
	return potentials{
		p:  b.x*v.dp + b.y00*v.s + b.y01*v.ds,
		dp: -b.x*v.p + b.y10*v.s + b.y11*v.ds,
		s:  -b.y00*v.p - b.y10*v.dp - b.x*v.ds,
		ds: -b.y01*v.p - b.y11*v.dp + b.x*v.s,
	}
}

// A slab is a layer as one wave meets it.
type slab struct {
	layer
	h, p   float64 // thickness and horizontal slowness
	a, b   float64 // φ″/φ of the P and the S potential
	n, g   float64 // 2μp and 2μp² − ρ
	pp, sp passage
}

func (l *slab) potentials(y state) potentials {
	return potentials{-l.n*y.u - y.s, -l.g*y.w - l.p*y.t, l.n*y.w + y.t, l.g*y.u + l.p*y.s}.scaled(l.lightness)
}

func (l *slab) state(v potentials) state {
	return state{-l.p*v.p - v.ds, v.dp + l.p*v.s, -l.n*v.dp - l.g*v.s, l.g*v.p + l.n*v.ds}
}

// A crossing is a plane on the face where it enters a layer, and on the face where it leaves.
type crossing struct {
	in, out     potentialPlane
	entry, exit plane // instead, for a plate
}

// cross carries a plane up through the layer, or down if the passages are reversed.
func (l *slab) cross(b plane, pp, sp passage, c *crossing) plane {
	p, n, g, r2 := l.p, l.n, l.g, l.lightness*l.lightness
	c.in = potentialPlane{
		x:   (n*g*b.uw + (n*p+g)*b.ut + p*b.st) * r2,
		y00: -(n*n*b.uw + 2*n*b.ut + b.st) * r2,
		y01: -b.us * l.lightness,
		y10: b.wt * l.lightness,
		y11: (g*g*b.uw + 2*g*p*b.ut + p*p*b.st) * r2,
	}
	x := c.in.x * pp.shrink * sp.shrink
	y00, y10 := pp.up(l.a, c.in.y00, c.in.y10)
	y01, y11 := pp.up(l.a, c.in.y01, c.in.y11)
	y00, y01 = sp.up(l.b, y00, y01)
	y10, y11 = sp.up(l.b, y10, y11)
	c.out = potentialPlane{x, y00, y01, y10, y11}
	return plane{y11 - 2*p*x - p*p*y00, (p*n+g)*x + p*g*y00 - n*y11, n*n*y11 - 2*g*n*x - g*g*y00, -l.rho * y01, l.rho * y10}
}

// retrace carries potentials that lie in the plane back across the layer, the way
// in which they die out. Carried alone, their rounding errors would grow instead;
// here they stay in the plane. The result is to be multiplied by fade, which may underflow.
func (l *slab) retrace(v potentials, pp, sp passage, c *crossing) (back potentials, fade float64) {
	o := c.out
	v = o.times(v).scaled(-1 / (2*o.x*o.x + o.y00*o.y00 + o.y01*o.y01 + o.y10*o.y10 + o.y11*o.y11))
	fade = l.shrinking(sp, l.b)
	var ratio float64
	if sp.shrink > 0 {
		ratio = l.shrinking(pp, l.a) / fade
	} else {
		ratio = math.Exp((math.Sqrt(l.b) - math.Sqrt(l.a)) * l.h)
	}
	// These are the passages transposed.
	v.dp, v.p = pp.up(l.a, v.dp, v.p)
	v.ds, v.s = sp.up(l.b, ratio*v.ds, ratio*v.s)
	return c.in.times(v), fade
}

// shrinking returns a passage's shrink, also where that was rounded to 0.
func (l *slab) shrinking(p passage, a float64) float64 {
	if p.shrink > 0 {
		return p.shrink
	}
	return 2 * math.Exp(-math.Sqrt(a)*l.h)
}
