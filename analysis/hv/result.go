package hv

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/internal/screen"
	"tsuji/dsp"
	"tsuji/internal/catalogue"
)

// A Result is one sensor's ratio.
type Result struct {
	Station string `json:"station"`
	// Peak is that of the mean curve, or nil if it has none. WindowPeaks is a
	// different number: the mean of each window's own peak frequency.
	Peak        *Peak             `json:"peak"`
	WindowPeaks *WindowPeaks      `json:"window_peaks"`
	SESAME      *SESAME           `json:"sesame"`
	Findings    analysis.Findings `json:"findings"`
	Curve       []Ratio           `json:"curve"`
	Windows     analysis.Windows  `json:"windows"`
	// State is "ok", or the reason why the latest window was rejected.
	State    string             `json:"state"`
	Rejected []analysis.Stretch `json:"rejected"`
	Settings Settings           `json:"settings"`
}

// A Peak is f0 and the ratio there.
type Peak struct {
	Frequency float64 `json:"frequency"`
	Amplitude float64 `json:"amplitude"`
}

// WindowPeaks describes the peak frequencies of the single windows, in hertz.
type WindowPeaks struct {
	Mean      float64 `json:"mean"`
	Deviation float64 `json:"sd"`
	Count     int     `json:"count"`
}

// A Ratio is the geometric mean over windows. Low and High show their spread:
// one standard deviation of the logarithm to either side.
type Ratio struct {
	Frequency float64 `json:"frequency"`
	Ratio     float64 `json:"ratio"`
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
}

// These are chosen.
const (
	// A peak is at least minAmplitude high, in the squared convention, and
	// minProminence times the curve's lowest on each side.
	minAmplitude  = 1.5
	minProminence = 1.25
	// maxImbalance limits the ratio of amplitudes between components.
	maxImbalance = 20
	// No ground gives a curve whose median exceeds maxMedianRatio, or whose top exceeds maxRatio.
	maxMedianRatio, maxRatio = 10, 80
	// Parzen smoothing distorts a peak below minPeakWidths times its width.
	minPeakWidths = 2
)

// Result analyses what has been added so far.
func (a *Analyser) Result() Result {
	r := Result{
		Station: a.ledger.Station, Windows: a.ledger.Windows(), State: a.ledger.State(), Settings: a.settings,
		Findings: analysis.Findings{}, Curve: []Ratio{}, Rejected: []analysis.Stretch{},
	}
	a.ledger.Report(&r.Findings, &r.Rejected)
	if len(a.shown) < len(a.settings.Frequencies) {
		r.Findings.Note(catalogue.BandLimited{Low: a.frequencies[0], High: a.frequencies[len(a.frequencies)-1]})
	}
	if r.Windows.Kept == 0 {
		r.Findings.Note(catalogue.NoUsableWindow{Seconds: a.settings.Window})
		return r
	}
	mean := make([]float64, len(a.frequencies))
	for i, m := range a.sums.logRatio.mean {
		mean[i] = math.Exp(m)
	}
	for _, i := range a.shown {
		spread := math.Exp(a.sums.logRatio.deviation(i))
		r.Curve = append(r.Curve, Ratio{a.frequencies[i], mean[i], mean[i] / spread, mean[i] * spread})
	}
	if m := a.sums.peak; m.count > 0 {
		r.WindowPeaks = &WindowPeaks{m.mean[0], m.deviation(0), m.count}
	}
	if a.balanced(&r, mean) {
		a.pickPeak(&r, a.removeLines(mean, &r.Findings))
	}
	return r
}

// balanced reports whether the components are of a size. A broken coil still
// gives electronic noise, and a ratio to that has peaks that mean nothing.
func (a *Analyser) balanced(r *Result, mean []float64) bool {
	levels := a.sums.logAmplitude[:]
	ratio := math.Exp((floats.Max(levels) - floats.Min(levels)) / float64(r.Windows.Kept))
	balanced := ratio <= maxImbalance && screen.Median(slices.Clone(mean)) <= maxMedianRatio && slices.Max(mean) <= maxRatio
	if !balanced {
		byComponent := [...]catalogue.Wording{
			catalogue.WeakVertical{Station: r.Station, Ratio: ratio},
			catalogue.WeakFirstHorizontal{Station: r.Station, Ratio: ratio},
			catalogue.WeakSecondHorizontal{Station: r.Station, Ratio: ratio},
		}
		r.Findings.Note(byComponent[floats.MinIdx(levels)])
	}
	return balanced
}

func (a *Analyser) pickPeak(r *Result, mean []float64) {
	unit := 1.0
	if a.settings.Horizontal == Vector {
		unit = math.Sqrt2
	}
	prominent := func(i int) bool {
		return i >= 0 && mean[i] >= minAmplitude*unit && mean[i] >= minProminence*max(slices.Min(mean[:i]), slices.Min(mean[i:]))
	}
	search := a.settings.Search
	peak := highestPeak(mean, a.frequencies, search)
	if other := highestPeak(mean, a.frequencies, [2]float64{0, math.Inf(1)}); other != peak && prominent(other) {
		r.Findings.Note(catalogue.PeakOutsideSearch{Value: a.frequencies[other], Low: search[0], High: search[1]})
	}
	if !prominent(peak) {
		r.Findings.Note(catalogue.NoPeak{Low: max(search[0], a.frequencies[0]), High: min(search[1], a.frequencies[len(mean)-1])})
		return
	}
	r.Peak = &Peak{a.frequencies[peak], mean[peak]}
	r.SESAME = a.sesame(mean, peak, unit)
	if !r.SESAME.Reliable {
		r.Findings.Note(catalogue.UnreliableCurve{})
	}
	if !r.SESAME.Clear {
		r.Findings.Note(catalogue.UnclearPeak{})
	}
	if s := a.settings.Smoothing; s.Kernel == dsp.Parzen && r.Peak.Frequency < minPeakWidths*s.Width {
		r.Findings.Note(catalogue.CoarseSmoothing{Width: s.Width, Peak: r.Peak.Frequency})
	}
}

// highestPeak returns the index of the highest local maximum within a band, or -1.
// A curve's ends are no maxima.
func highestPeak(curve, frequencies []float64, band [2]float64) int {
	best := -1
	for i := 1; i < len(curve)-1; i++ {
		if frequencies[i] >= band[0] && frequencies[i] <= band[1] &&
			curve[i] > curve[i-1] && curve[i] >= curve[i+1] && (best < 0 || curve[i] > curve[best]) {
			best = i
		}
	}
	return best
}
