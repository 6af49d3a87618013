package spac

import (
	"math"
	"slices"

	"tsuji/analysis"
)

const (
	// A good result needs this many windows, this peak coherence, and an
	// interval no wider than this to either side.
	goodWindows   = 12
	goodCoherence = 0.85
	goodHalfWidth = 0.15
)

// evidence is what a grade, or the lack of a C40, is explained from.
type evidence struct {
	descent
	windows           int
	shortest, longest float64 // distances between sensors
	fitted, curve     []point // all points on the first lobe, and the trusted ones
}

const (
	adviceGeometry = "Make the corner square or slightly acute, with equal legs of about 10 m."
	adviceCoupling = "Plant the sensors firmly and level, and shield them from wind."
)

func addLowCoherence(findings *analysis.Findings, peak float64) {
	findings.Add("low_coherence", "Coherence reaches only %.2f. Noise that the sensors do not share makes the velocity too low. %s", peak, adviceCoupling)
}

func (e evidence) explainAbsence(findings *analysis.Findings) {
	near40 := slices.IndexFunc(e.fitted, func(p point) bool { return p.k >= k40 })
	switch {
	case e.peak <= coherent:
		addLowCoherence(findings, e.peak)
	case 40 <= shortestWavelength*e.shortest*1.05:
		findings.Add("legs_too_long", "The nearest sensors are %.1f m apart, too far to resolve a wavelength of 40 m. Use legs of about 10 m.", e.shortest)
	case 40 >= longestWavelength*e.longest/1.05:
		findings.Add("legs_too_short", "The furthest sensors are %.1f m apart, too near to resolve a wavelength of 40 m. Use legs of about 10 m.", e.longest)
	case near40 >= 0 && e.fitted[near40].direction > maxDirection*maxDirection/2:
		findings.Add("poor_geometry", "With this layout the velocity depends too much on where the waves come from. %s", adviceGeometry)
	case len(e.curve) == 0 && near40 < 0:
		findings.Add("flat_coherence", "Coherence does not fall with frequency as it does for surface waves, so there is no velocity to read. "+
			"The sensors may stand together, share electrical noise, or be on very stiff ground.")
	case len(e.curve) == 0:
		findings.Add("no_trusted_curve", "No part of the curve is precise and regular enough to trust. %s Then record longer.", adviceCoupling)
	default:
		first, last := e.curve[0], e.curve[len(e.curve)-1]
		findings.Add("no_crossing", "The trusted curve runs from a wavelength of %.0f m to %.0f m and does not cross 40 m clearly. "+
			"Record longer, with legs of about 10 m.", 2*math.Pi/first.k, 2*math.Pi/last.k)
	}
}

func (e evidence) grade(c crossing, findings *analysis.Findings) Grade {
	before := len(*findings)
	if e.windows < goodWindows {
		findings.Add("short_record", "Only %d windows are usable, and a good result needs %d. Record longer.", e.windows, goodWindows)
	}
	if e.peak < goodCoherence {
		addLowCoherence(findings, e.peak)
	}
	if !e.confirmed {
		findings.Add("unconfirmed", "Coherence never turns negative, as it does for surface waves. "+
			"Noise may be the cause of its fall, and C40 would then be too low. Use legs of at least 10 m, or record when there is more traffic.")
	}
	if halfWidth := math.Expm1(1.96 * c.deviation()); halfWidth > goodHalfWidth {
		const wide = "C40 is uncertain by %.0f %%, mostly because of "
		switch max(c.sampling, c.direction, c.loss, c.scatter) {
		case c.sampling:
			findings.Add("wide_interval", wide+"scatter in the curve. Record longer.", 100*halfWidth)
		case c.direction:
			findings.Add("wide_interval", wide+"the unknown direction of the waves. %s", 100*halfWidth, adviceGeometry)
		case c.loss:
			findings.Add("wide_interval", wide+"noise that the sensors do not share. %s Longer legs suffer less from it.", 100*halfWidth, adviceCoupling)
		default:
			findings.Add("wide_interval", wide+"disagreement between the pairs. Check the layout; the ground may also be uneven.", 100*halfWidth)
		}
	}
	if len(*findings) > before {
		return Doubtful
	}
	return Good
}
