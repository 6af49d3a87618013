package spac

import (
	"math"
	"slices"
	"sort"

	"tsuji/analysis"
	"tsuji/analysis/ground"
)

// A Grade says how far C40 can be trusted.
type Grade string

// The grades. With Doubtful and None, the findings say why.
const (
	Good     Grade = "good"
	Doubtful Grade = "doubtful"
	None     Grade = "none"
)

// A Result is what an array says about the ground. Velocities are in m/s.
type Result struct {
	C40  *analysis.Estimate `json:"c40"`
	Vs30 *analysis.Estimate `json:"vs30"`
	// SiteClass is for Vs30's value, and SiteClassRange for its whole interval.
	SiteClass      *ground.Classes[string]   `json:"site_class"`
	SiteClassRange *ground.Classes[[]string] `json:"site_class_range"`
	Grade          Grade                     `json:"grade"`
	Findings       analysis.Findings         `json:"findings"`
	// Dispersion has the trusted points only.
	Dispersion []Velocity         `json:"dispersion"`
	Coherence  Coherence          `json:"coherence"`
	Sensors    []Sensor           `json:"sensors"`
	Rejected   []analysis.Stretch `json:"rejected"`
	Settings   Settings           `json:"settings"`
}

// A Velocity is a point of a dispersion curve, with its 95 % interval.
type Velocity struct {
	Frequency float64 `json:"frequency"`
	Velocity  float64 `json:"velocity"`
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
}

// Coherence holds the smoothed coherence of each pair of sensors.
type Coherence struct {
	Frequency []float64 `json:"frequency"`
	Pairs     []Pair    `json:"pairs"`
}

// A Pair is two sensors and the real part of their coherence at each frequency.
type Pair struct {
	Stations [2]string `json:"stations"`
	Distance float64   `json:"distance"`
	Windows  int       `json:"windows"`
	Real     []float64 `json:"real"`
}

// A Sensor is a member of the array. Used is false if it had no part in the curve.
type Sensor struct {
	analysis.Position
	Windows analysis.Windows `json:"windows"`
	Used    bool             `json:"used"`
}

// NoResult returns a Result that holds nothing but findings.
func NoResult(s Settings, findings ...analysis.Finding) Result {
	return Result{
		Grade: None, Findings: append(analysis.Findings{}, findings...), Settings: s,
		Dispersion: []Velocity{}, Sensors: []Sensor{}, Rejected: []analysis.Stretch{},
		Coherence: Coherence{Frequency: []float64{}, Pairs: []Pair{}},
	}
}

// Result analyses what has been added so far.
func (a *Analyser) Result() Result {
	r := NoResult(a.settings)
	r.Coherence.Frequency = slices.Clone(a.frequencies)
	for i, s := range a.sensors {
		s.ledger.Report(&r.Findings, &r.Rejected)
		r.Sensors = append(r.Sensors, Sensor{Position: a.layout[i], Windows: s.ledger.Windows()})
	}
	var links []link
	for i := range a.pairs {
		p := &a.pairs[i]
		if p.windows == 0 {
			continue
		}
		l := p.link()
		r.Coherence.Pairs = append(r.Coherence.Pairs, Pair{[2]string{a.layout[p.a].Name, a.layout[p.b].Name}, p.distance, p.windows, l.coherence})
		if a.independent(p.windows) >= minWindows {
			links = append(links, l)
		}
	}
	if len(links) < 3 {
		r.Findings.Add("too_few_windows", "There are too few usable windows: three sensors must be undisturbed together for at least %.0f s. Record longer.",
			a.settings.Window*(minWindows+1)/2)
		return r
	}
	if links = soundLinks(links, a.layout, &r.Findings); len(links) < 3 {
		if len(links) > 0 {
			r.Findings.Add("too_few_sensors", "Fewer than three sound sensors are left.")
		}
		return r
	}
	for i := range r.Sensors {
		r.Sensors[i].Used = slices.ContainsFunc(links, func(l link) bool { return l.touches(i) })
	}
	a.estimate(&r, links)
	return r
}

// independent converts a count of windows to as many as would overlap by half.
func (a *Analyser) independent(windows int) int {
	return int(float64(windows) * min(1, 2*(1-a.settings.Overlap)))
}

func (a *Analyser) estimate(r *Result, links []link) {
	e := evidence{descent: findDescent(links)}
	counts := make([]int, len(links))
	for i, l := range links {
		counts[i] = l.windows
	}
	slices.Sort(counts)
	e.windows = a.independent(counts[(len(counts)-1)/3])

	frequencies := a.frequencies
	if a.settings.Method == LSPAC {
		links = links[:2] // the pairs with the corner come first
	} else {
		frequencies = a.spectra.centroids()
	}
	e.shortest, e.longest = distances(links)
	if e.peak > coherent {
		// What the peak lacks of 1 may all be noise, or may be the waves' own doing.
		e.fitted = newFitter(links, a.settings.Method, max(0.005, 0.6*(1-e.peak))).follow(e.descent, frequencies)
		e.curve = trusted(e.fitted, e.longest)
	}
	r.Dispersion = dispersion(e.curve, a.settings.Frequencies)

	c, found := findCrossing(e.curve)
	if !found {
		e.explainAbsence(&r.Findings)
		return
	}
	c40 := analysis.LogNormal(c.velocity, c.deviation())
	vs30 := vs30From(c40)
	class, classes := ground.Classify(vs30.Value), ground.ClassifyRange(vs30.Low, vs30.High)
	r.C40, r.Vs30, r.SiteClass, r.SiteClassRange = &c40, &vs30, &class, &classes
	r.Grade = e.grade(c, &r.Findings)
}

// dispersion returns the curve at its own frequencies, or at those wanted that lie within it.
func dispersion(curve []point, wanted []float64) []Velocity {
	own := make([]Velocity, len(curve))
	for i, p := range curve {
		e := analysis.LogNormal(p.velocity(), math.Sqrt(p.replicates.variance()+p.systematic()+floor*floor))
		own[i] = Velocity{p.frequency, e.Value, e.Low, e.High}
	}
	if len(wanted) == 0 || len(own) == 0 {
		return own
	}
	out := []Velocity{}
	for _, f := range wanted {
		if f < own[0].Frequency || f > own[len(own)-1].Frequency {
			continue
		}
		i := max(1, sort.Search(len(own), func(i int) bool { return own[i].Frequency >= f }))
		a, b := own[i-1], own[i]
		between := func(x, y float64) float64 { return x + (y-x)*(f-a.Frequency)/(b.Frequency-a.Frequency) }
		out = append(out, Velocity{f, between(a.Velocity, b.Velocity), between(a.Low, b.Low), between(a.High, b.High)})
	}
	return out
}
