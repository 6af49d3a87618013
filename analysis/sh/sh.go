// Package sh computes how a layered ground amplifies SH waves that travel vertically.
//
// A layer with a quality factor has the complex velocity Vs·√(1 + i/Q). Motion goes
// as exp(+iωt), as in a forward Fourier transform, so a delay is a negative phase.
// Models must be valid: see [ground.Model.Validate].
package sh

import (
	"math"
	"math/cmplx"

	"tsuji/analysis/ground"
)

// Within returns the surface's motion over that at a depth in metres, as a borehole
// sensor there records it. The depth may lie inside a layer or in the half-space.
// Without damping the ratio has poles.
func Within(m ground.Model, frequency, depth float64) complex128 {
	up, down, delay := descend(m, frequency, depth)
	return delay / (up + down)
}

// Outcrop returns the surface's motion over that which the half-space would have
// if the layers were stripped off it: twice the incident wave.
func Outcrop(m ground.Model, frequency float64) complex128 {
	up, _, delay := descend(m, frequency, m.Depth())
	return delay / (2 * up)
}

// descend returns the rising and the falling wave at a depth, for a unit motion of
// the surface. Both are still to be divided by delay, which holds all the growth
// that damping causes, so that nothing overflows. On an interface they are the lower layer's.
func descend(m ground.Model, frequency, depth float64) (up, down, delay complex128) {
	up, down, delay = 0.5, 0.5, 1
	top := 0.0
	for i, l := range m {
		bottom, v := top+l.Thickness, velocity(l)
		last := i == len(m)-1 || depth < bottom
		if last {
			bottom = max(depth, top)
		}
		turn := cmplx.Exp(complex(0, -2*math.Pi*frequency*(bottom-top)) / v)
		down, delay = down*turn*turn, delay*turn
		if last {
			break
		}
		contrast := complex(l.Density/m[i+1].Density, 0) * v / velocity(m[i+1])
		motion, stress := up+down, contrast*(up-down)
		up, down, top = (motion+stress)/2, (motion-stress)/2, bottom
	}
	return up, down, delay
}

func velocity(l ground.Layer) complex128 {
	if l.Q == 0 {
		return complex(l.Vs, 0)
	}
	return complex(l.Vs, 0) * cmplx.Sqrt(complex(1, 1/l.Q))
}
