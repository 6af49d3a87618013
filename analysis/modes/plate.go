package modes

import "gonum.org/v1/gonum/integrate/quad"

// A plate is a thin layer whose Vs is far above the phase velocity, such as a
// pavement. Its P and S potentials are huge and nearly cancel, which would cost
// (Vs/c)⁸ in precision, so states cross it directly, by the exponential of the
// equations of motion y′ = A·y. That is slower, but loses nothing.
type plate struct {
	p, rho                          float64
	shear, normal, poisson, stretch float64 // 1/μ, 1/(λ+2μ), p·λ/(λ+2μ), and T′/U
	sum, product                    float64 // of the two eigenvalues of A²
}

// isPlate reports whether a layer of thickness h is a plate at the squared slowness p2.
func (l *layer) isPlate(p2, h float64) bool {
	return p2 > 16*l.sSlowness2 && h > 0 && p2*h*h < seriesLimit
}

func (l *layer) plate(p float64) plate {
	ratio, a, b := l.pSlowness2/l.sSlowness2, p*p-l.pSlowness2, p*p-l.sSlowness2
	return plate{p, l.rho, 1 / l.mu, l.pSlowness2 * l.lightness, p * (1 - 2*ratio), 4*l.mu*(1-ratio)*p*p - l.rho, a + b, a * b}
}

// slope returns A·y.
func (l *plate) slope(y state) state {
	return state{l.p*y.w + l.shear*y.t, l.normal*y.s - l.poisson*y.u, l.stretch*y.u + l.poisson*y.s, -l.rho*y.w - l.p*y.t}
}

// exponential returns exp(A·z) as a cubic in A, which Cayley and Hamilton's theorem allows.
func (l *plate) exponential(z float64) (cubic [4]float64) {
	one, square, term := 1.0, 0.0, 1.0 // A^n is one + square·A², and term is z^n/n!
	for n := 0.0; n < 24; n += 2 {
		odd := term * (z / (n + 1))
		cubic = [4]float64{cubic[0] + term*one, cubic[1] + odd*one, cubic[2] + term*square, cubic[3] + odd*square}
		one, square, term = -l.product*square, one+l.sum*square, odd*(z/(n+2))
	}
	return cubic
}

func (l *plate) apply(cubic [4]float64, y state) state {
	sum := y.scaled(cubic[3])
	for i := 2; i >= 0; i-- {
		d := l.slope(sum)
		sum = state{d.u + cubic[i]*y.u, d.w + cubic[i]*y.w, d.t + cubic[i]*y.t, d.s + cubic[i]*y.s}
	}
	return sum
}

// carry returns the state at z below y.
func (l *plate) carry(y state, z float64) state { return l.apply(l.exponential(z), y) }

// cross returns the plane at z below b.
func (l *plate) cross(b plane, z float64) plane {
	cubic := l.exponential(z)
	c0, c1, c2, c3 := l.apply(cubic, state{u: 1}), l.apply(cubic, state{w: 1}), l.apply(cubic, state{t: 1}), l.apply(cubic, state{s: 1})
	u, w, t, s := state{c0.u, c1.u, c2.u, c3.u}, state{c0.w, c1.w, c2.w, c3.w}, state{c0.t, c1.t, c2.t, c3.t}, state{c0.s, c1.s, c2.s, c3.s}
	bt := b.times(t)
	return plane{uw: u.dot(b.times(w)), ut: u.dot(bt), st: s.dot(bt), us: u.dot(b.times(s)), wt: w.dot(bt)}
}

// retrace returns the state at z below y, kept in the plane that holds there as
// slab.retrace keeps it. The plane here is that one carried across, without shrinking.
func (l *plate) retrace(y state, z float64, here, there plane) state {
	v := here.times(y).scaled(-1 / (here.uw*here.uw + 2*here.ut*here.ut + here.st*here.st + here.us*here.us + here.wt*here.wt))
	// The motion is symplectic, so the transpose of one way across is the other way between two quarter turns.
	v = l.carry(state{v.t, v.s, -v.u, -v.w}, z)
	return there.times(state{-v.t, -v.s, v.u, v.w})
}

func (l *plate) squares(y state) squares {
	d := l.slope(y)
	return squares{y.u * y.u, y.u * d.w, d.w * d.w, y.w * y.w, y.w * d.u, d.u * d.u}
}

// gauss holds Gauss's rule on 0 to 1, with enough points for any plate.
var gauss = func() (rule struct{ x, weight [8]float64 }) {
	quad.Legendre{}.FixedLocations(rule.x[:], rule.weight[:], 0, 1)
	return rule
}()

// integrate returns the squares summed over the thickness h below a state.
func (l *plate) integrate(top state, h float64) (sum squares) {
	for i, x := range gauss.x {
		q, w := l.squares(l.carry(top, x*h)), gauss.weight[i]*h
		sum = squares{sum.uu + w*q.uu, sum.udw + w*q.udw, sum.dwdw + w*q.dwdw, sum.ww + w*q.ww, sum.wdu + w*q.wdu, sum.dudu + w*q.dudu}
	}
	return sum
}
