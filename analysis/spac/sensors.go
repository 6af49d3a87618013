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

// polarity returns the sign of a link's coherence at the lowest frequency where
// it is high, or 0 if it never is.
func (l link) polarity() int {
	for i, v := range movingAverage(l.re.values) {
		if math.Abs(v) > max(coherent, polarityDeviations*l.re.deviation(i)) {
			return int(math.Copysign(1, v))
		}
	}
	return 0
}

// identical reports whether a link's two records are one, up to a gain.
func (l link) identical() bool {
	return floats.Sum(l.re.values)/float64(len(l.re.values)) > identicalCoherence
}

// soundLinks returns the links between sensors that can be believed, and says
// why others cannot.
func soundLinks(links []link, sensors []Sensor, findings *analysis.Findings) []link {
	unsound := make([]bool, len(sensors))
	var copies []string
	agree, oppose, tested := make([]int, len(sensors)), make([]int, len(sensors)), make([]int, len(sensors))
	for _, l := range links {
		if l.identical() {
			unsound[l.a], unsound[l.b] = true, true
		}
		polarity := l.polarity()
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
		switch {
		case unsound[s]:
			copies = append(copies, p.Name)
			p.State = "identical"
		case tested[s] > 0 && agree[s]+oppose[s] == 0:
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
	return slices.DeleteFunc(slices.Clone(links), func(l link) bool { return unsound[l.a] || unsound[l.b] })
}

// explainIncoherence tells records that share a little from those that share nothing.
func explainIncoherence(links []link, findings *analysis.Findings) {
	level := nearestLevel(links)
	var best float64
	// An average over less than an octave could be high by chance.
	for i := range max(1, len(level)-octave) {
		part := level[i:min(i+octave, len(level))]
		best = max(best, floats.Sum(part)/float64(len(part)))
	}
	if best > unrelated {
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
		if p := &sensors[s]; p.Used && (lacksCoherence(links, s, peak) || bends(links, s, peak, end)) {
			p.State = "loose"
			findings.Note(catalogue.PoorCoupling{Station: p.Name})
		}
	}
}

// lacksCoherence compares the best of a sensor's links with the best of the others, at frequency index peak.
func lacksCoherence(links []link, sensor, peak int) bool {
	own, others := math.Inf(1), math.Inf(1)
	for _, l := range links {
		shortfall := 1 - around(l.re.values, peak, 1)
		if l.touches(sensor) {
			own = min(own, shortfall)
		} else {
			others = min(others, shortfall)
		}
	}
	return own > maxShortfall && own > shortfallRatio*others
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
