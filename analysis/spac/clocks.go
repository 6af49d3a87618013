package spac

import (
	"math"
	"math/cmplx"
	"sort"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
)

// checkClocks names a sensor whose links all look like noise from every side
// seen through one delay. To a small array that is much like slow waves from one
// side, but a delay's phase is proportional to frequency, and dispersive waves'
// is not. In a large array, a wrong clock shows as misfit instead.
func checkClocks(links []link, sensors []Sensor, frequencies []float64, from int, crossing float64, findings *analysis.Findings) {
	const maxLinks, harmlessPhase = 10, 0.4
	if len(links) > maxLinks {
		return
	}
	to := sort.SearchFloat64s(frequencies, 3*crossing)
	delays := make([]float64, len(links))
	for i, l := range links {
		delays[i] = l.delay(frequencies, from, to)
	}
	for s, sensor := range sensors {
		early, late := math.Inf(-1), math.Inf(1) // bounds of how late the sensor is against each other one
		for i, l := range links {
			if d := delays[i]; l.b == s {
				early, late = max(early, d), min(late, d)
			} else if l.a == s {
				early, late = max(early, -d), min(late, -d)
			}
		}
		if mean := (early + late) / 2; sensor.Used && early-late < math.Abs(mean)/4 && 2*math.Pi*crossing*math.Abs(mean) > harmlessPhase {
			findings.Note(catalogue.ClockOffset{Station: sensor.Name, Value: math.Abs(mean), Milliseconds: 1000 * math.Abs(mean)})
		}
	}
}

// delay returns the delay of b after a that leaves the coherence real, and
// swinging through zero as J0 does, or 0 if there is none.
func (l link) delay(frequencies []float64, from, to int) float64 {
	const limit, step = 0.2, 0.002
	if from >= to {
		return 0
	}
	// The coherences with the trial delay undone, and what the next step does to them.
	undone, turns := make([]complex128, to-from), make([]complex128, to-from)
	for i, f := range frequencies[from:to] {
		undone[i] = complex(l.re.values[from+i], l.im.values[from+i]) * cmplx.Rect(1, 2*math.Pi*f*limit)
		turns[i] = cmplx.Rect(1, -2*math.Pi*f*step)
	}
	least, best := floats.Dot(l.im.values[from:to], l.im.values[from:to])/4, 0.0
	for delay := -limit; delay <= limit; delay += step {
		imaginary, swings := 0.0, false
		for i, z := range undone {
			imaginary, swings, undone[i] = imaginary+imag(z)*imag(z), swings || real(z) < -0.2, z*turns[i]
		}
		if imaginary < least && swings {
			least, best = imaginary, delay
		}
	}
	return best
}
