package modes

import (
	"math"
	"slices"
)

// Over a strong contrast a Rayleigh branch can fold, so that one frequency meets it
// three times. At the middle root the mode runs backward and the count falls, so
// that root and one neighbour cancel in any count that spans both. They are sought
// on a grid of velocities: either a point lands between them, or the dispersion
// function, with its known roots divided out, dips there and the grid is refined.
const (
	// foldContrast is a phase velocity, over the least Vs, below which no mode has
	// been seen to run backward. It is not proved; fold_test.go searches for exceptions.
	foldContrast = 1.6
	// gridSpacing is the step in asinh q, and nearly that in the logarithm of velocity.
	gridSpacing = 0.2
	// dip is how far the function's logarithm must lie below its neighbours' chord. A
	// pair of roots between two points makes at least 1.
	dip = 0.2
	// A hump as high could hide a dip, as where the overtones of a thick layer crowd, so
	// it too is refined, down to this relative spacing.
	finestHump = 0.005
	// finestDip is the relative spacing at which a dip is taken to hold no roots.
	finestDip = 1e-7
)

// foldGrid holds values of q from the half-space's Vs down to 1/10,000 of it.
var foldGrid = func() (q [52]float64) {
	q[1], q[2] = 0.03, 0.09 // a branch can turn sharply just before its cut-off
	for i := range q[3:] {
		q[3+i] = math.Sinh(gridSpacing * float64(1+i))
	}
	return q
}()

// A mark is a probe on the grid.
type mark struct {
	probe
	level float64 // the logarithm of the value without the known roots
}

// unfold adds to the roots any that a fold has hidden.
func (s *solver) unfold(count int) {
	if s.frequency < s.foldFrequency || s.sought(count) >= s.foldLimit {
		return
	}
	next, _ := slices.BinarySearch(foldGrid[:len(foldGrid)-2], s.foldLimit)
	next++
	s.marks = s.marks[:0]
	for range 60 {
		// The grid runs from slow to fast, to two points past the last root.
		for ; next >= 0 && (len(s.marks) < 2 || s.marks[len(s.marks)-2].q > s.sought(count)); next-- {
			if next == 0 {
				s.existing()
				s.marks = append(s.marks, mark{probe: s.ceiling})
			} else {
				s.marks = append(s.marks, mark{probe: s.probe(s.frequency, foldGrid[next])})
			}
		}
		if !s.explained(count) {
			s.recount(count)
		}
		if !s.refine(count) {
			return
		}
	}
}

// sought returns the q beyond which no more roots are wanted.
func (s *solver) sought(count int) float64 {
	if len(s.roots) < count {
		return 0
	}
	return s.roots[count-1].q
}

// explained reports whether the roots account for the count at every mark.
func (s *solver) explained(count int) bool {
	passed, want := 0, 0
	for _, m := range s.marks {
		for ; passed < len(s.roots) && s.roots[passed].q > m.q; passed++ {
			want = s.roots[passed].count
		}
		if passed >= count {
			return m.count == want || m.count > want && want == count
		}
		if m.count != want {
			return false
		}
	}
	return true
}

// recount finds the roots afresh, one for each step in the count from mark to mark.
func (s *solver) recount(count int) {
	s.roots = s.roots[:0]
	slow, n := s.floor, 0
	for i := 0; i <= len(s.marks) && len(s.roots) < count; i++ {
		end := probe{count: s.existing()}
		if i < len(s.marks) {
			end = s.marks[i].probe
		}
		for n != end.count && len(s.roots) < count {
			after := n + max(-1, min(end.count-n, 1))
			slow, _ = s.find(search{slow: slow, fast: end.q, before: n, after: after}, math.NaN(), math.NaN())
			s.roots, n = append(s.roots, root{slow, after}), after
		}
		slow = end.q
	}
}

// refine adds a mark on each side of every dip, and reports whether there was one.
func (s *solver) refine(count int) (found bool) {
	for i := range s.marks {
		m := &s.marks[i]
		known := 1.0
		for _, r := range s.roots {
			known *= (m.q - r.q) / (m.q + r.q)
		}
		m.level = math.Log(math.Abs(m.value / known))
	}
	last := s.sought(count)
	for i := len(s.marks) - 2; i > 0; i-- {
		slow, m, fast := s.marks[i-1], s.marks[i], s.marks[i+1]
		share := (m.q - fast.q) / (slow.q - fast.q)
		sag, width := share*slow.level+(1-share)*fast.level-m.level, (slow.q-fast.q)/slow.q
		if slow.q > last && (sag > dip && width > finestDip || sag < -dip && width > finestHump) {
			s.marks = slices.Insert(s.marks, i+1, mark{probe: s.probe(s.frequency, (m.q+fast.q)/2)})
			s.marks = slices.Insert(s.marks, i, mark{probe: s.probe(s.frequency, (m.q+slow.q)/2)})
			found = true
			i--
		}
	}
	return found
}
