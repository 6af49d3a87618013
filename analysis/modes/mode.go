package modes

import (
	"math"

	"tsuji/analysis/ground"
)

// A Mode is a mode at one frequency with its motion at every depth. That is scaled
// so that the largest displacement at the surface or an interface is 1 m.
// (The surface alone will not do: a buried mode may move it by less than 1e-308.)
type Mode struct {
	Point
	medium *medium
	shape  shape
	unit   float64 // the factor that scales the shape so
	// The same mode at two frequencies, step above and below in the logarithm.
	higher, lower shape
	step          float64
}

// At returns those of the first count modes that exist at a frequency.
func At(m ground.Model, wave Wave, count int, frequency float64) []Mode {
	s := newSolver(m, wave)
	defer s.release()
	own := new(medium)
	own.load(m, wave)
	roots := s.solve(frequency, count)
	list := make([]Mode, len(roots))
	for i, r := range roots {
		mode := &list[i]
		mode.medium, mode.Point = own, mode.shape.find(own, frequency, r.q)
		mode.unit = math.Copysign(1/mode.shape.largest(), mode.shape.surface.w)
		// drift is d ln q / d ln f, which is large near a cut-off and near the tip of a fold.
		drift := (mode.PhaseVelocity/mode.GroupVelocity - 1) * (1 + 1/(r.q*r.q))
		mode.step = 1e-5 / max(1, math.Abs(drift))
		follow := func(to *shape, step float64) {
			f := frequency * math.Exp(step)
			to.find(own, f, own.polish(f, r.q*math.Exp(drift*step)))
		}
		follow(&mode.higher, mode.step)
		follow(&mode.lower, -mode.step)
	}
	return list
}

// polish takes a q that is good to about 1e-9 to the root, by Newton's method.
func (m *medium) polish(frequency, q float64) float64 {
	const nudge = 1e-9
	slope := (m.probe(frequency, q*(1+nudge)).value - m.probe(frequency, q*(1-nudge)).value) / (2 * nudge * q)
	for range 3 {
		if step := m.probe(frequency, q).value / slope; math.Abs(step) < 1e-6*q {
			q -= step
		}
	}
	return q
}

// Motion is a mode's displacement in m, and the stress on a horizontal face in Pa.
// Horizontal over Vertical at the surface is the ellipticity. A Love wave has only
// Horizontal and Shear, which are then transverse.
type Motion struct {
	Horizontal float64 `json:"horizontal"`
	Vertical   float64 `json:"vertical"`
	Shear      float64 `json:"shear_stress"`
	Normal     float64 `json:"normal_stress"`
}

// Motion returns the motion at a depth in metres. At the surface, a Rayleigh
// wave's Vertical and a Love wave's Horizontal are not negative.
func (m *Mode) Motion(depth float64) Motion {
	_, y, _ := m.shape.at(depth)
	y = y.scaled(m.unit)
	stress := m.medium.density * m.medium.vs * m.medium.vs * m.shape.perMetre
	if m.shape.wave == LoveWave {
		return Motion{Horizontal: y.w, Shear: y.t * stress}
	}
	return Motion{Horizontal: -y.u, Vertical: y.w, Shear: -y.t * stress, Normal: y.s * stress}
}

// Energy returns the energy integrals in SI units.
func (m *Mode) Energy() Energy {
	e, p, k := m.shape.energy, m.shape.p, m.shape.perMetre
	density := m.medium.density * m.unit * m.unit
	rigidity := density * m.medium.vs * m.medium.vs
	return Energy{
		I0: e.I0 * density / k, I1: e.I1 * rigidity / k, I2: e.I2 * rigidity, I3: e.I3 * rigidity * k,
		Lagrangian: 1 - (p*p*e.I1+2*p*e.I2+e.I3)/e.I0,
	}
}
