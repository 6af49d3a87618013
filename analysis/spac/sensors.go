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

const (
	// minWindows is the fewest from which a coherence is judged at all.
	minWindows = 5
	// coherent is the level that coherence must reach somewhere at long
	// wavelengths, where sensors on the same ground move as one.
	coherent = 0.65
)

// polarity returns the sign of a link's coherence at the lowest frequency where
// it is high, or 0 if it never is.
func (l link) polarity() int {
	for i, v := range steady(l.re.values) {
		if math.Abs(v) > max(coherent, 4*l.re.deviation(i)) {
			return int(math.Copysign(1, v))
		}
	}
	return 0
}

// identical reports whether a link's two records are one, up to a gain.
func (l link) identical() bool {
	return floats.Sum(l.re.values)/float64(len(l.re.values)) > 0.9999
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
			copies, p.State = append(copies, p.Name), "identical"
		case tested[s] > 0 && agree[s]+oppose[s] == 0:
			unsound[s], p.State = true, "incoherent"
			findings.Note(catalogue.IncoherentSensor{Station: p.Name})
		case oppose[s] > agree[s]:
			unsound[s], p.State = true, "reversed"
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
	if best > 0.25 {
		addLowCoherence(findings, best)
		return
	}
	findings.Note(catalogue.IncoherentRecords{})
}

// checkCoupling names the sensors that rock or ring on the ground: those that
// alone lack coherence at the peak, and those whose spectrum bends away from
// all the others' between the peak and frequency index end.
func checkCoupling(links []link, sensors []Sensor, peak, end int, findings *analysis.Findings) {
	const maxLack, maxBend = 0.1, 2
	for s := range sensors {
		own, others, bend := math.Inf(1), math.Inf(1), math.Inf(1)
		for _, l := range links {
			lack := 1 - steady(l.re.values)[peak]
			if !l.touches(s) {
				others = min(others, lack)
				continue
			}
			ratio := steady(l.logRatio)[peak : end+1]
			middle := screen.Median(ratio) // which sorts them
			own, bend = min(own, lack), min(bend, max(middle-ratio[0], ratio[len(ratio)-1]-middle))
		}
		if p := &sensors[s]; p.Used && (own > maxLack && own > 3*others && !math.IsInf(own, 1) || bend > math.Log(maxBend) && !math.IsInf(bend, 1)) {
			p.State = "loose"
			findings.Note(catalogue.PoorCoupling{Station: p.Name})
		}
	}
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
		if nearest[i] > 20*usual {
			findings.Note(catalogue.FarSensor{Station: p.Name, Value: math.Round(nearest[i])})
		}
	}
}
