package spac

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/internal/screen"
	"tsuji/internal/catalogue"
)

// The limits by which sensors are judged. All are chosen.
const (
	// minWindows is the fewest from which a coherence is judged at all.
	minWindows = 5
	// coherent is the level that coherence must reach somewhere at long
	// wavelengths, where sensors on the same ground move as one.
	coherent = 0.65
	// polarityDeviations is how many standard deviations from 0 it must be there too.
	polarityDeviations = 4
	// Records whose coherence stays below unrelated, over every octave, share nothing.
	unrelated = 0.25
	// Records whose mean coherence exceeds identicalCoherence are copies.
	identicalCoherence = 0.9999
	// A sensor is loose if its coherence at the peak falls short of 1 by over
	// maxShortfall, and by shortfallRatio times as much as the others' does.
	maxShortfall, shortfallRatio = 0.1, 3
	// It is also loose if its amplitude over each other sensor's departs from the median by a factor of maxBend.
	maxBend = 2
	// A sensor is far if its nearest neighbour is farRatio times as far away as is usual in the array.
	farRatio = 20
)

// expectedShortfall returns how far a link's coherence would fall short of 1 if it
// were as sound as a witness with a given shortfall. At long wavelengths, what
// the waves take grows as the square of the distance.
func (l link) expectedShortfall(witness link, shortfall float64) float64 {
	ratio := max(1, l.distance/witness.distance)
	return shortfall * ratio * ratio
}

// polarity returns the sign of a link's coherence at the lowest frequency where
// it is high, or 0 if it never is. A long pair's first high coherence may be its
// negative lobe, so that counts only where another link shows that it should be positive.
func (l link) polarity(links []link) int {
	var negative bool
	for i := range l.re.values {
		v := around(l.re.values, i, 1)
		if math.Abs(v) <= coherent || math.Abs(v) <= polarityDeviations*l.re.deviation(i) {
			continue
		}
		if v > 0 && !negative {
			return 1
		}
		if v > 0 {
			break
		}
		negative = true
		if slices.ContainsFunc(links, func(w link) bool { return l.expectedShortfall(w, 1-around(w.re.values, i, 1)) < 1-coherent }) {
			return -1
		}
	}
	return 0
}

// identical reports whether a link's two records are one, up to a gain.
func (l link) identical() bool {
	return floats.Sum(l.re.values)/float64(len(l.re.values)) > identicalCoherence
}

// soundLinks returns the links between sensors that can be believed, and says
// why others cannot. It blames a sensor only if the other sensors are witnesses against it.
func soundLinks(links []link, sensors []Sensor, findings *analysis.Findings) []link {
	unsound := make([]bool, len(sensors))
	var copies []string
	var weak []int // left out, but not blamed
	agree, oppose, tested := make([]int, len(sensors)), make([]int, len(sensors)), make([]int, len(sensors))
	for _, l := range links {
		if l.identical() {
			unsound[l.a], unsound[l.b] = true, true
		}
		polarity := l.polarity(links)
		for _, s := range [...]int{l.a, l.b} {
			tested[s]++
			agree[s] += max(polarity, 0)
			oppose[s] += max(-polarity, 0)
		}
	}
	if len(links) > 0 && slices.Max(agree)+slices.Max(oppose) == 0 {
		explainIncoherence(links, findings)
		return nil
	}
	for s := range sensors {
		p := &sensors[s]
		isolated := tested[s] > 0 && agree[s]+oppose[s] == 0
		switch {
		case unsound[s]:
			copies = append(copies, p.Name)
			p.State = "identical"
		case isolated && !everLacksCoherence(links, s):
			unsound[s] = true
			weak = append(weak, s)
		case isolated:
			unsound[s] = true
			p.State = "incoherent"
			findings.Note(catalogue.IncoherentSensor{Station: p.Name})
		case oppose[s] > agree[s]:
			unsound[s] = true
			p.State = "reversed"
			findings.Note(catalogue.ReversedSensor{Station: p.Name})
		}
	}
	if copies != nil {
		findings.Note(catalogue.IdenticalRecords{Station: strings.Join(copies, ", ")})
	}
	sound := slices.DeleteFunc(slices.Clone(links), func(l link) bool { return unsound[l.a] || unsound[l.b] })
	if len(sound) < 3 && weak != nil {
		own := slices.DeleteFunc(slices.Clone(links), func(l link) bool { return !slices.ContainsFunc(weak, l.touches) })
		addLowCoherence(findings, bestOctave(nearestLevel(own)))
		return nil
	}
	for _, s := range weak {
		findings.Note(catalogue.SensorNotUsed{Station: sensors[s].Name})
	}
	return sound
}

// bestOctave returns the highest mean of a coherence over an octave. A mean over less could be high by chance.
func bestOctave(level []float64) (best float64) {
	for i := range max(1, len(level)-octave) {
		part := level[i:min(i+octave, len(level))]
		best = max(best, floats.Sum(part)/float64(len(part)))
	}
	return best
}

// explainIncoherence tells records that share a little from those that share nothing.
func explainIncoherence(links []link, findings *analysis.Findings) {
	if best := bestOctave(nearestLevel(links)); best > unrelated {
		addLowCoherence(findings, best)
		return
	}
	findings.Note(catalogue.IncoherentRecords{})
}

// checkCoupling names the sensors that rock or ring on the ground: those that
// alone lack coherence at the peak, and those whose spectrum bends away from
// all the others' between the peak and frequency index end.
func checkCoupling(links []link, sensors []Sensor, peak, end int, findings *analysis.Findings) {
	for s := range sensors {
		p := &sensors[s]
		if !p.Used {
			continue
		}
		// Waves from one side can favour one pair at the peak, and noise can do so beside it.
		loose := lacksCoherence(links, s, peak, 1) && lacksCoherence(links, s, peak, octave/2)
		if loose || bends(links, s, peak, end) {
			p.State = "loose"
			findings.Note(catalogue.PoorCoupling{Station: p.Name})
		}
	}
}

// lacksCoherence reports whether the best of a sensor's links falls far short of what
// some link between the others leads one to expect, within halfWidth of frequency index i.
func lacksCoherence(links []link, sensor, i, halfWidth int) bool {
	shortfall := func(l link) float64 { return min(1, 1-around(l.re.values, i, halfWidth)) }
	var nearest link
	own := math.Inf(1)
	for _, l := range links {
		if !l.touches(sensor) {
			continue
		}
		own = min(own, shortfall(l))
		if nearest.pair == nil || l.distance < nearest.distance {
			nearest = l
		}
	}
	return own > maxShortfall && slices.ContainsFunc(links, func(w link) bool {
		return !w.touches(sensor) && own > shortfallRatio*nearest.expectedShortfall(w, shortfall(w))
	})
}

// everLacksCoherence reports whether a sensor lacks coherence in any octave.
func everLacksCoherence(links []link, sensor int) bool {
	for i := 0; i < len(links[0].re.values); i += octave / 4 {
		if lacksCoherence(links, sensor, i, octave/2) {
			return true
		}
	}
	return false
}

// bends reports whether the ratio of amplitudes is uneven in all of a sensor's links, between two frequency indices.
func bends(links []link, sensor, from, to int) bool {
	least := math.Inf(1)
	for _, l := range links {
		if l.touches(sensor) {
			ratios := movingAverage(l.logRatio)[from : to+1]
			median := screen.Median(ratios)
			least = min(least, max(median-slices.Min(ratios), slices.Max(ratios)-median))
		}
	}
	return least > math.Log(maxBend) && !math.IsInf(least, 1)
}

// checkPlaces names a sensor that the layout puts far from a group, as a bad position fix does.
func checkPlaces(layout analysis.Layout, findings *analysis.Findings) {
	nearest := make([]float64, len(layout))
	for i, p := range layout {
		nearest[i] = math.Inf(1)
		for j, q := range layout {
			if i != j {
				nearest[i] = min(nearest[i], p.Distance(q))
			}
		}
	}
	usual := screen.Median(slices.Clone(nearest))
	for i, p := range layout {
		if nearest[i] > farRatio*usual {
			findings.Note(catalogue.FarSensor{Station: p.Name, Value: math.Round(nearest[i])})
		}
	}
}
