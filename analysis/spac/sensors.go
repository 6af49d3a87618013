package spac

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
)

const (
	// minWindows is the fewest from which a coherence is judged at all.
	minWindows = 5
	// coherent is the level that coherence must reach somewhere at long
	// wavelengths, where sensors on the same ground move as one.
	coherent = 0.65
)

// steady returns a series averaged over each value's two neighbours.
func steady(x []float64) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		part := x[max(i-1, 0):min(i+2, len(x))]
		out[i] = floats.Sum(part) / float64(len(part))
	}
	return out
}

// polarity returns the sign of a link's coherence at the lowest frequency where
// it is high, or 0 if it never is.
func (l link) polarity() int {
	for i, v := range steady(l.coherence) {
		if math.Abs(v) > max(coherent, 4*math.Sqrt(l.replicates[i].variance())) {
			return int(math.Copysign(1, v))
		}
	}
	return 0
}

// identical reports whether a link's two records are one, up to a gain.
func (l link) identical() bool {
	return floats.Sum(l.coherence)/float64(len(l.coherence)) > 0.9999
}

func (l link) touches(sensor int) bool { return l.a == sensor || l.b == sensor }

// soundLinks returns the links between sensors that can be believed, and says
// why others cannot.
func soundLinks(links []link, layout analysis.Layout, findings *analysis.Findings) []link {
	unsound := make([]bool, len(layout))
	var copies []string
	agree, oppose, tested := make([]int, len(layout)), make([]int, len(layout)), make([]int, len(layout))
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
	for s, p := range layout {
		switch {
		case unsound[s]:
			copies = append(copies, p.Name)
		case tested[s] > 0 && agree[s]+oppose[s] == 0:
			unsound[s] = true
			findings.Add("incoherent_sensor", "%s shares no motion with the other sensors and is left out. "+
				"Check its cable, its clock and its contact with the ground.", p.Name)
		case oppose[s] > agree[s]:
			unsound[s] = true
			findings.Add("reversed_sensor", "%s moves opposite to the other sensors and is left out. Its wires are probably swapped.", p.Name)
		}
	}
	if copies != nil {
		findings.Add("identical_records", "The records of %s are copies of one another, with a coherence of 1 at every frequency, and are left out. "+
			"Check the files and the wiring.", strings.Join(copies, ", "))
	}
	return slices.DeleteFunc(slices.Clone(links), func(l link) bool { return unsound[l.a] || unsound[l.b] })
}

// explainIncoherence tells records that share a little from those that share nothing.
func explainIncoherence(links []link, findings *analysis.Findings) {
	level := nearestLevel(links)
	var best float64
	const octave = 28 // frequencies; an average over fewer could be high by chance
	for i := range max(1, len(level)-octave) {
		part := level[i:min(i+octave, len(level))]
		best = max(best, floats.Sum(part)/float64(len(part)))
	}
	if best > 0.25 {
		addLowCoherence(findings, best)
		return
	}
	findings.Add("incoherent", "The records are unrelated: they have no coherence at any frequency. "+
		"Check that they were made at the same time and place, with clocks that agree and sensors that are firmly planted.")
}
