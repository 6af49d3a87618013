// Package modes computes the fundamental Rayleigh mode of a layered ground.
//
// At a trial wavenumber and frequency, the ground's dynamic stiffness matrix is
// positive definite exactly when no mode is slower (Wittrick and Williams).
// Bisection on that test cannot step over the mode, and has no step to tune.
//
// Models must be valid: see [ground.Model.Validate].
package modes

import (
	"math"

	"tsuji/analysis/ground"
)

// A Point is a mode at one frequency.
type Point struct {
	Frequency     float64
	PhaseVelocity float64
	// Ellipticity is horizontal over vertical amplitude at the surface:
	// positive for retrograde motion, negative for prograde.
	Ellipticity float64
}

// Rayleigh returns the fundamental Rayleigh mode at a positive frequency. It
// reports false where the mode would be faster than the half-space's Vs, and so
// does not exist.
func Rayleigh(m ground.Model, frequency float64) (Point, bool) {
	omega := 2 * math.Pi * frequency
	c, ok := slowest(m, func(c float64) bool { return hasSlowerMode(m, omega/c, omega) })
	if !ok {
		return Point{}, false
	}
	return Point{Frequency: frequency, PhaseVelocity: c, Ellipticity: ellipticity(m, omega/c, omega)}, true
}

// C40 returns the phase velocity of the fundamental Rayleigh mode at a
// wavelength of 40 m. It reports false if the mode does not exist there.
func C40(m ground.Model) (float64, bool) {
	const k = 2 * math.Pi / 40
	return slowest(m, func(c float64) bool { return hasSlowerMode(m, k, k*c) })
}

// slowest bisects for the lowest velocity that passed accepts.
func slowest(m ground.Model, passed func(c float64) bool) (float64, bool) {
	high := m[len(m)-1].Vs
	if !passed(high) {
		return 0, false
	}
	low := high / 2
	for passed(low) {
		high, low = low, low/2
	}
	for high-low > 1e-12*high {
		if middle := (low + high) / 2; passed(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return low, true
}

// slices returns into how many slabs a layer must be cut so that none resonates
// with both faces held: each is then under half a vertical S wavelength thick.
func slices(l ground.Layer, k, omega float64) int {
	vertical := math.Sqrt(max(0, omega*omega/(l.Vs*l.Vs)-k*k))
	return 1 + int(vertical*l.Thickness/3)
}

// hasSlowerMode reports whether a mode of wavenumber k lies below omega.
func hasSlowerMode(m ground.Model, k, omega float64) bool {
	stiffness := halfSpaceStiffness(m[len(m)-1], k, omega)
	for i := len(m) - 2; i >= 0; i-- {
		n := slices(m[i], k, omega)
		s := newSlab(m[i], m[i].Thickness/float64(n), k, omega)
		for range n {
			var pivot block
			if stiffness, pivot = s.below(stiffness); !pivot.definite() {
				return true
			}
		}
	}
	return !stiffness.definite()
}

// ellipticity finds the mode's motion at the interface where it is best
// determined, and carries it up. A mode trapped in a buried soft layer barely
// moves the surface, so the surface's own equations would give only rounding error.
func ellipticity(m ground.Model, k, omega float64) float64 {
	var slabs []slab
	for _, l := range m[:len(m)-1] {
		n := slices(l, k, omega)
		for range n {
			slabs = append(slabs, newSlab(l, l.Thickness/float64(n), k, omega))
		}
	}
	under := make([]block, len(slabs)+1)
	under[len(slabs)] = halfSpaceStiffness(m[len(m)-1], k, omega)
	for i := len(slabs) - 1; i >= 0; i-- {
		under[i], _ = slabs[i].below(under[i+1])
	}

	var over, motion block
	toSurface, largest := block{1, 0, 0, 1}, 0.0
	for i := range under {
		// Next to a mode, each column of the compliance is that mode's motion.
		compliance := over.plus(under[i]).inverse()
		if size := math.Abs(compliance.xx + compliance.zz); size > largest {
			motion, largest = toSurface.times(compliance), size
		}
		if i < len(slabs) {
			var transfer block
			over, transfer = slabs[i].above(over)
			toSurface = toSurface.times(transfer)
			toSurface = toSurface.scaled(1 / (math.Abs(toSurface.xx) + math.Abs(toSurface.zz)))
		}
	}
	if math.Hypot(motion.xx, motion.zx) > math.Hypot(motion.xz, motion.zz) {
		return -motion.xx / motion.zx
	}
	return -motion.xz / motion.zz
}
