package modes

import (
	"math"

	"tsuji/analysis/ground"
)

// A block is a 2×2 matrix that acts on (horizontal, vertical) amplitudes. The
// motion is U(z)·sin kx and W(z)·cos kx with z down, which keeps it real.
type block struct{ xx, xz, zx, zz float64 }

func (a block) plus(b block) block { return block{a.xx + b.xx, a.xz + b.xz, a.zx + b.zx, a.zz + b.zz} }

func (a block) scaled(s float64) block { return block{s * a.xx, s * a.xz, s * a.zx, s * a.zz} }

func (a block) times(b block) block {
	return block{a.xx*b.xx + a.xz*b.zx, a.xx*b.xz + a.xz*b.zz, a.zx*b.xx + a.zz*b.zx, a.zx*b.xz + a.zz*b.zz}
}

func (a block) transposed() block { return block{a.xx, a.zx, a.xz, a.zz} }

// mirrored returns the block for the same ground turned upside down.
func (a block) mirrored() block { return block{a.xx, -a.xz, -a.zx, a.zz} }

func (a block) determinant() float64 { return a.xx*a.zz - a.xz*a.zx }

func (a block) inverse() block { return block{a.zz, -a.xz, -a.zx, a.xx}.scaled(1 / a.determinant()) }

// definite reports whether a symmetric block is positive definite.
func (a block) definite() bool { return a.xx > 0 && a.determinant() > 0 }

// A slab is the dynamic stiffness of a uniform layer: the forces on its faces
// for given displacements of them.
type slab struct {
	top      block // force on the top for motion of the top; mirrored, the same for the bottom
	coupling block // force on the bottom for motion of the top
}

// potential is the value and depth derivative of a P or S potential on a face.
type potential struct{ value, slope float64 }

// faceStiffness returns traction over displacement on a face whose outward
// normal points down, for motion made of the two potentials.
func faceStiffness(l ground.Layer, k, omega float64, p, s potential) block {
	mu := l.Density * l.Vs * l.Vs
	g := 2*mu*k*k - l.Density*omega*omega
	displacement := block{-k * p.value, -s.slope, p.slope, k * s.value}
	traction := block{-2 * mu * k * p.slope, -g * s.value, g * p.value, 2 * mu * k * s.slope}
	return traction.times(displacement.inverse())
}

// evenOdd returns the potentials that are even and odd about a layer's middle,
// at the distance d below it. Growth is divided out, so nothing overflows.
func evenOdd(k, omega, velocity, d float64) (even, odd potential) {
	nu2 := k*k - omega*omega/(velocity*velocity)
	nu := math.Sqrt(math.Abs(nu2))
	c, s := 1.0, d
	if nu2 > 0 {
		s = math.Tanh(nu*d) / nu
	} else if nu2 < 0 {
		s, c = math.Sincos(nu * d)
		s /= nu
	}
	return potential{c, nu2 * s}, potential{s, c}
}

func newSlab(l ground.Layer, thickness, k, omega float64) slab {
	pEven, pOdd := evenOdd(k, omega, l.Vp, thickness/2)
	sEven, sOdd := evenOdd(k, omega, l.Vs, thickness/2)
	stretch := faceStiffness(l, k, omega, pEven, sOdd)
	bend := faceStiffness(l, k, omega, pOdd, sEven)
	return slab{
		top:      stretch.plus(bend).scaled(0.5).mirrored(),
		coupling: stretch.plus(bend.scaled(-1)).times(block{0.5, 0, 0, -0.5}),
	}
}

// halfSpaceStiffness holds for phase velocities up to the layer's Vs.
func halfSpaceStiffness(l ground.Layer, k, omega float64) block {
	decaying := func(velocity float64) potential {
		return potential{1, -math.Sqrt(max(0, k*k-omega*omega/(velocity*velocity)))}
	}
	return faceStiffness(l, k, omega, decaying(l.Vp), decaying(l.Vs)).scaled(-1)
}

// below returns the stiffness at the slab's top when it rests on under, and the
// stiffness at its bottom when its top is held.
func (s slab) below(under block) (atTop, pivot block) {
	pivot = s.top.mirrored().plus(under)
	return s.top.plus(s.coupling.transposed().times(pivot.inverse()).times(s.coupling).scaled(-1)), pivot
}

// above returns the stiffness at the slab's bottom when over rests on it, and
// the motion of its top for a given motion of its bottom.
func (s slab) above(over block) (atBottom, transfer block) {
	transfer = s.top.plus(over).inverse().times(s.coupling.transposed()).scaled(-1)
	return s.top.mirrored().plus(s.coupling.times(transfer)), transfer
}
