package modes

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// Partials are the derivatives of one quantity by a layer's properties, each with
// the others held. A thicker layer pushes down all that lies below it.
type Partials struct {
	Thickness float64 `json:"thickness"`
	Vp        float64 `json:"vp"`
	Vs        float64 `json:"vs"`
	Density   float64 `json:"density"`
}

func (a Partials) plus(factor float64, b Partials) Partials {
	return Partials{a.Thickness + factor*b.Thickness, a.Vp + factor*b.Vp, a.Vs + factor*b.Vs, a.Density + factor*b.Density}
}

// Derivatives returns the derivatives of phase and group velocity, for each layer
// and last for the half-space, in SI units.
func (m *Mode) Derivatives() (phase, group []Partials) {
	phase, group = make([]Partials, len(m.shape.parts)), make([]Partials, len(m.shape.parts))
	for i := range phase {
		phase[i], group[i] = m.differentiate(func(s *shape) Partials {
			l := &s.parts[i]
			d := s.partials(m.medium, l, l.squares)
			if l.h > 0 {
				d.Thickness = s.byThickness(l) * m.medium.vs * s.perMetre
			}
			return d
		})
	}
	return phase, group
}

// Kernels returns the derivatives of phase and group velocity by the properties
// at a depth in metres, for each metre of ground that changes. Thickness is 0. At an
// interface they are those of the lower layer.
func (m *Mode) Kernels(depth float64) (phase, group Partials) {
	return m.differentiate(func(s *shape) Partials {
		l, _, q := s.at(depth)
		return Partials{}.plus(s.perMetre, s.partials(m.medium, l, q))
	})
}

// differentiate derives the group velocity's partials from the phase velocity's
// and their change with frequency. Equation (15) of Yamada, Noda and Uematsu is
// not used: it leaves out the change in the wavenumber and in the mode's shape.
func (m *Mode) differentiate(of func(*shape) Partials) (phase, group Partials) {
	ratio := m.GroupVelocity / m.PhaseVelocity
	phase = of(&m.shape)
	change := of(&m.higher).plus(-1, of(&m.lower))
	return phase, group.plus(ratio*(2-ratio), phase).plus(ratio*ratio/(2*m.step), change)
}

// leverage is the fall in phase velocity for a unit rise in the Lagrangian.
func (s *shape) leverage() float64 { return 1 / (2 * s.p * s.p * (s.p*s.energy.I1 + s.energy.I2)) }

// partials applies equations (13) and (14) of Yamada, Noda and Uematsu.
func (s *shape) partials(m *medium, l *part, q squares) Partials {
	p, lever := s.p, s.leverage()
	byLambda := lever * (p*p*q.uu + 2*p*q.udw + q.dwdw)
	byMu := lever * (p*p*q.ww - 2*p*q.wdu + q.dudu + 2*p*p*q.uu + 2*q.dwdw)
	byRho := -lever * (q.uu + q.ww)
	vp2, vs2 := 1/l.pSlowness2, 1/l.sSlowness2
	return Partials{
		Vp:      2 * l.rho * math.Sqrt(vp2) * byLambda,
		Vs:      2 * l.rho * math.Sqrt(vs2) * (byMu - 2*byLambda),
		Density: (byRho + (vp2-2*vs2)*byLambda + vs2*byMu) * m.vs / m.density,
	}
}

// byThickness uses that a thicker layer adds its Hamiltonian, which is uniform within it, to the Lagrangian.
func (s *shape) byThickness(l *part) float64 {
	if l.thin {
		e := l.energy(l.squares)
		return s.leverage() * (s.p*s.p*e.I1 - e.I0 - e.I3) / l.h
	}
	t, b := l.top, l.bottom
	shear := invariant(l.b, t.s, t.ds, b.s, b.ds)
	if s.wave == LoveWave {
		return s.leverage() * l.mu * shear
	}
	return s.leverage() * l.rho * (shear + invariant(l.a, t.p, t.dp, b.p, b.dp))
}

// Variance returns, to first order, the variance of a quantity with the given
// derivatives: equation (12) of Yamada, Noda and Uematsu. The covariance has four
// rows for each layer in turn: thickness, Vp, Vs and density.
func Variance(derivatives []Partials, covariance mat.Symmetric) (float64, error) {
	if n := covariance.SymmetricDim(); n != 4*len(derivatives) || n == 0 {
		return 0, fmt.Errorf("the covariance has %d rows; it needs four for each of the %d layers", n, len(derivatives))
	}
	var gradient []float64
	for _, d := range derivatives {
		gradient = append(gradient, d.Thickness, d.Vp, d.Vs, d.Density)
	}
	g := mat.NewVecDense(len(gradient), gradient)
	return mat.Inner(g, covariance, g), nil
}
