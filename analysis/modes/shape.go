package modes

import "math"

// A shape is a mode's motion through the layers.
//
// The conditions at the surface are carried down and those in the half-space up.
// They are joined at the interface where the mode is strongest, and the motion is
// traced outward from there. A mode trapped in a buried soft layer barely moves the
// surface, so the surface's own equations would give only rounding error.
type shape struct {
	wave     Wave
	p, q     float64
	perMetre float64 // the medium's units of depth in a metre
	parts    []part
	surface  state   // the direction of the surface's motion
	reach    float64 // its size, which may underflow
	energy   Energy  // in the medium's units
}

// A part is a mode within one layer.
type part struct {
	slab
	under           plane   // on its top face
	growth          float64 // how many times rescaling has divided under, less multiplied it
	rising, falling crossing
	top, bottom     potentials
	thin            bool // it is a plate
	plate           plate
	squares         squares // integrated over the layer
}

// find works out the mode with the given root.
func (s *shape) find(m *medium, frequency, q float64) Point {
	s.wave, s.p, s.q, s.perMetre = m.wave, math.Sqrt(1+q*q), q, 2*math.Pi*frequency/m.vs
	s.parts = resized(s.parts, len(m.layers))
	for i := range s.parts {
		l := &s.parts[i]
		l.layer, l.p = m.layers[i], s.p
		l.h, l.a, l.b = l.thickness*frequency, q*q+(1-l.pSlowness2), q*q+(1-l.sSlowness2)
		l.n = 2 * l.mu * s.p
		l.g = l.n*s.p - l.rho
		l.sp = newPassage(l.b, l.h)
		if s.wave == RayleighWave {
			l.pp = newPassage(l.a, l.h)
		}
		if l.thin = s.wave == RayleighWave && l.isPlate(s.p*s.p, l.h); l.thin {
			l.plate = l.layer.plate(s.p)
		}
	}
	s.trace(s.join(m))
	s.integrate()

	c, e := 1/s.p, s.energy
	group := (s.p*e.I1 + e.I2) / e.I0
	point := Point{Frequency: frequency, PhaseVelocity: c * m.vs, GroupVelocity: group * m.vs}
	w := s.surface.w * s.reach
	point.MediumResponse = w * w / (2 * c * group * e.I0) * s.perMetre / (m.density * m.vs * m.vs)
	if s.wave == RayleighWave {
		point.Ellipticity = -s.surface.u / s.surface.w
	}
	return point
}

// way returns what belongs to crossing the part upward, or downward.
func (l *part) way(down bool) (pp, sp passage, c *crossing) {
	if down {
		return l.pp.reversed(), l.sp.reversed(), &l.falling
	}
	return l.pp, l.sp, &l.rising
}

// carry takes a plane up through a part, or down. A Love wave has a single state
// at each depth, whose motion and stress travel as uw and ut.
func (s *shape) carry(l *part, b plane, down bool) (next plane, growth float64) {
	pp, sp, c := l.way(down)
	switch {
	case s.wave == LoveWave:
		c.in.y00, c.in.y01 = b.uw, b.ut/l.mu
		c.out.y00, c.out.y01 = sp.up(l.b, c.in.y00, c.in.y01)
		next = plane{uw: c.out.y00, ut: c.out.y01 * l.mu}
	case l.thin:
		c.entry, c.exit = b, l.plate.cross(b, -math.Copysign(l.h, sp.s))
		next = c.exit.scaled(pp.shrink * sp.shrink)
	default:
		next = l.cross(b, pp, sp, c)
	}
	if r := rescaling(math.Abs(next.uw) + math.Abs(next.ut) + math.Abs(next.st) + math.Abs(next.wt)); r != 1 {
		return next.scaled(r), math.Copysign(1, 1-r)
	}
	return next, 0
}

// join returns the interface at which the mode is strongest, and its state there.
// The two planes' mismatch is the same at every interface, so the weights compare directly.
func (s *shape) join(m *medium) (at int, y state) {
	last := len(s.parts) - 1
	s.parts[last].under, s.parts[last].growth = plane{uw: 1, ut: -s.q}, 0
	if s.wave == RayleighWave {
		s.parts[last].under = m.halfSpacePlane(s.p, s.q)
	}
	for i := last - 1; i >= 0; i-- {
		l := &s.parts[i]
		l.under, l.growth = s.carry(l, s.parts[i+1].under, false)
		l.growth += s.parts[i+1].growth
	}
	over := plane{uw: 1}
	var growth, best, bestGrowth float64
	for i := range s.parts {
		l := &s.parts[i]
		// A mode may fill a soft layer and have nodes on its faces. The stress there shows its size.
		give := 0.0
		if l.b < 0 {
			give = l.h * l.h / (l.mu * l.mu * (1 - l.b*l.h*l.h))
		}
		here, weight := state{w: over.uw, t: over.ut}, max(math.Abs(over.uw*l.under.uw), give*math.Abs(over.ut*l.under.ut))
		if s.wave == RayleighWave {
			here, weight = over.meet(l.under, give)
		}
		if i == 0 || math.Ldexp(weight, 200*int(growth+l.growth-bestGrowth)) > best {
			at, y, best, bestGrowth = i, here, weight, growth+l.growth
		}
		if i < last {
			var more float64
			over, more = s.carry(l, over, true)
			growth += more
		}
	}
	return at, y.scaled(1 / max(math.Abs(y.u), math.Abs(y.w)))
}

// trace fills in the potentials on every face from the state at one interface.
func (s *shape) trace(at int, start state) {
	last := len(s.parts) - 1
	y, size := start, 1.0
	for i := at; i < last; i++ {
		l := &s.parts[i]
		l.top, l.bottom, y, size = s.step(l, y, size, false)
	}
	base := &s.parts[last]
	base.top, base.bottom = s.potentials(base, y).scaled(size), potentials{}
	y, size = start, 1.0
	for i := at - 1; i >= 0; i-- {
		l := &s.parts[i]
		l.bottom, l.top, y, size = s.step(l, y, size, true)
	}
	s.surface, s.reach = y, size
}

// step takes the state y·size across a part, against the way in which its plane crossed.
func (s *shape) step(l *part, y state, size float64, down bool) (near, far potentials, next state, nextSize float64) {
	pp, sp, c := l.way(down)
	near = s.potentials(l, y)
	fade := 1.0
	switch {
	case s.wave == LoveWave:
		share := (near.s*c.out.y00 + near.ds*c.out.y01) / (c.out.y00*c.out.y00 + c.out.y01*c.out.y01)
		far, fade = potentials{s: share * c.in.y00, ds: share * c.in.y01}, l.shrinking(sp, l.b)
		next = s.state(l, far)
	case l.thin:
		next = l.plate.retrace(y, math.Copysign(l.h, sp.s), c.exit, c.entry)
		far = l.potentials(next)
	default:
		far, fade = l.retrace(near, pp, sp, c)
		next = l.state(far)
	}
	norm := math.Abs(next.u) + math.Abs(next.w) + math.Abs(next.t) + math.Abs(next.s)
	return near.scaled(size), far.scaled(size * fade), next.scaled(1 / norm), size * fade * norm
}

func (s *shape) potentials(l *part, y state) potentials {
	if s.wave == LoveWave {
		return potentials{s: y.w, ds: y.t / l.mu}
	}
	return l.potentials(y)
}

func (s *shape) state(l *part, v potentials) state {
	if s.wave == LoveWave {
		return state{w: v.s, t: v.ds * l.mu}
	}
	return l.state(v)
}

// largest returns the greatest displacement at the surface or an interface.
func (s *shape) largest() (size float64) {
	for i := range s.parts {
		y := s.state(&s.parts[i], s.parts[i].top)
		size = max(size, math.Abs(y.u), math.Abs(y.w))
	}
	return size
}

// at returns the part that holds a depth in metres, and the state and its squares there.
func (s *shape) at(depth float64) (*part, state, squares) {
	z, i := depth*s.perMetre, 0
	for ; i < len(s.parts)-1 && z >= s.parts[i].h*(1-1e-12); i++ {
		z -= s.parts[i].h
	}
	l, z := &s.parts[i], max(z, 0)
	if l.thin {
		y := l.plate.carry(l.state(l.top), z)
		return l, y, l.plate.squares(y)
	}
	var v potentials
	v.p, v.dp = within(l.a, l.h, z, l.top.p, l.top.dp, l.bottom.p)
	v.s, v.ds = within(l.b, l.h, z, l.top.s, l.top.ds, l.bottom.s)
	return l, s.state(l, v), s.squares(l, products{v.p * v.p, v.p * v.ds, v.ds * v.ds, v.dp * v.dp, v.dp * v.s, v.s * v.s})
}

// within returns a potential and its slope at z below the top of a layer, or of the half-space if h is 0.
func within(a, h, z, top, topSlope, bottom float64) (value, slope float64) {
	if h > 0 && a*h*h <= seriesLimit {
		p := newPassage(a, z).reversed()
		return p.up(a, top/p.shrink, topSlope/p.shrink)
	}
	nu := math.Sqrt(a)
	falling, rising := top*math.Exp(-nu*z), 0.0
	if h > 0 {
		e := math.Exp(-nu * h)
		falling, rising = (top-e*bottom)/(1-e*e)*math.Exp(-nu*z), (bottom-e*top)/(1-e*e)*math.Exp(nu*(z-h))
	}
	return falling + rising, nu * (rising - falling)
}
