package spac

import "slices"

const (
	// lullQuantile is fitted to simulated streets: so large a share of the time is at least as quiet as a lull.
	lullQuantile = 0.2
	// Both are chosen. Each window gives so many readings, and those of the last lullMemory windows count.
	readingsPerWindow, lullMemory = 8, 30
)

// A lullLevel follows the power that one sensor has between vehicles.
type lullLevel struct {
	readings []float64 // oldest first
	sorted   []float64 // the same, lowest first
}

// add reads the middle half of a window's envelope, where the taper hides little.
func (l *lullLevel) add(envelope []float64) {
	l.keep(lullMemory - 1)
	step := len(envelope) / (2 * readingsPerWindow)
	for r := range readingsPerWindow {
		power := envelope[len(envelope)/4+r*step+step/2]
		i, _ := slices.BinarySearch(l.sorted, power)
		l.sorted = slices.Insert(l.sorted, i, power)
		l.readings = append(l.readings, power)
	}
}

// keep forgets all but the last few windows.
func (l *lullLevel) keep(windows int) {
	old := max(0, len(l.readings)-windows*readingsPerWindow)
	for _, power := range l.readings[:old] {
		i, _ := slices.BinarySearch(l.sorted, power)
		l.sorted = slices.Delete(l.sorted, i, i+1)
	}
	l.readings = slices.Delete(l.readings, 0, old)
}

// power returns the level. There must have been a window.
func (l *lullLevel) power() float64 {
	return max(tinyPower, l.sorted[int(lullQuantile*float64(len(l.sorted)))])
}
