package hv

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/analysis/internal/screen"
	"tsuji/internal/catalogue"
)

// What counts as a line. All of it is chosen.
const (
	// A machine's line stands lineRatio times above the median amplitude of the
	// lineBins bins to each side. The ground's resonances are broader.
	lineRatio = 3.5
	lineBins  = 10
	// Below steadyBelow hertz, a resonance is itself only a few bins wide. There a
	// line must also vary by less than steadySpread between windows; noise varies by 0.4 to 0.5.
	steadyBelow, steadySpread = 3, 0.25
	// minSteadyWindows is the fewest from which that is judged.
	minSteadyWindows = 4
	// A line's flank goes on while it is flankRatio times as high as it is flankBins further out, for at most maxFlank bins.
	flankRatio, flankBins, maxFlank = 1.15, 6, 4 * lineBins
	// Tops within sameLineBins are reported as one, and at most maxNamedLines are.
	sameLineBins, maxNamedLines = 2, 8
)

// removeLines returns the mean curve without what narrow lines in the spectra add
// to it, so that a machine cannot become f0, and reports those that matter.
func (a *Analyser) removeLines(mean []float64, findings *analysis.Findings) []float64 {
	spacing := a.transform.Spacing()
	var found []int
	effect := func(bins moments) []float64 {
		spectrum := bins.mean
		clean, lines := withoutLines(spectrum, func(i int) bool {
			return float64(i)*spacing >= steadyBelow || bins.count >= minSteadyWindows && bins.deviation(i) < steadySpread*spectrum[i]
		})
		found = append(found, lines...)
		return a.smoother.Ratio(nil, spectrum, clean)
	}
	horizontal, vertical := effect(a.sums.horizontal), effect(a.sums.vertical)
	corrected := make([]float64, len(mean))
	for i := range mean {
		corrected[i] = mean[i] * vertical[i] / horizontal[i]
	}

	slices.Sort(found)
	var names []string
	for i, bin := range found {
		f := float64(bin) * spacing
		if (i == 0 || bin > found[i-1]+sameLineBins) && f <= a.frequencies[len(mean)-1] && f >= a.frequencies[0] {
			names = append(names, fmt.Sprintf("%.3g", f))
		}
	}
	if names != nil {
		findings.Note(catalogue.MachineLine{Frequencies: strings.Join(names[:min(len(names), maxNamedLines)], ", ")})
	}
	return corrected
}

// withoutLines returns the spectrum with its lines levelled, and the bin of each line's top.
func withoutLines(spectrum []float64, possible func(bin int) bool) (clean []float64, lines []int) {
	clean = slices.Clone(spectrum)
	var scratch []float64
	for i := lineBins; i < len(spectrum)-1; i++ {
		if spectrum[i] <= spectrum[i-1] || spectrum[i] < spectrum[i+1] || !possible(i) {
			continue
		}
		around := spectrum[i-lineBins : min(i+lineBins+1, len(spectrum))]
		if spectrum[i] <= lineRatio*slices.Min(around) { // which spares most bins the sorting
			continue
		}
		scratch = append(scratch[:0], around...)
		if spectrum[i] <= lineRatio*screen.Median(scratch) {
			continue
		}
		lines = append(lines, i)
		// A strong line leaks far. Bridge it from foot to foot.
		left, right := foot(spectrum, i, -1), foot(spectrum, i, 1)
		for j := left + 1; j < right; j++ {
			bridge := spectrum[left] + (spectrum[right]-spectrum[left])*float64(j-left)/float64(right-left)
			clean[j] = min(clean[j], bridge)
		}
	}
	return clean, lines
}

// foot walks down a line's flank to where the next few bins are no longer clearly lower.
func foot(spectrum []float64, top, direction int) int {
	i := top + direction
	for ; i-flankBins > 0 && i+flankBins < len(spectrum) && spectrum[i] > flankRatio*spectrum[i+flankBins*direction]; i += direction {
		if math.Abs(float64(i-top)) > maxFlank {
			break
		}
	}
	return i
}
