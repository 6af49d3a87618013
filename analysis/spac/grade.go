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
	// A record is long enough with this many windows, once sampling error is
	// small in itself or beside the rest. Neither depends on C40's value, so
	// stopping then does not bias it.
	enoughWindows  = 20
	enoughSampling = 0.02
	// idealLegs is a quarter of the wavelength, where J0 is steep and direction matters little.
	idealLegs = 10
)

// evidence is what a grade, or the lack of a C40, is explained from.
type evidence struct {
	descent
	layout             analysis.Layout // of the sensors in use
	calibrated         bool
	windows            int
	blind, unconfirmed bool
	shortest, longest  float64 // distances between sensors
	fitted, curve      []point // all points on the first lobe, and the trusted ones
}

func addLowCoherence(findings *analysis.Findings, peak float64) {
	findings.Add("low_coherence", "Coherence reaches only %.2f, so much of the noise is not shared by the sensors. "+
		"Plant them firmly and level, and shield them from wind.", peak).Value = peak
}

func addLongLegs(findings *analysis.Findings, shortest float64) {
	findings.Add("legs_too_long", "The nearest sensors are %.1f m apart, too far for a wavelength of 40 m. Use legs of %d m.", shortest, idealLegs).Value = idealLegs
}

func addShortLegs(findings *analysis.Findings, longest, better float64) {
	findings.Add("legs_too_short", "The furthest sensors are %.1f m apart, too near for a wavelength of 40 m at this site. Use legs of %g m.", longest, better).Value = better
}

// addGeometry advises on a layout that leaves too much to the waves' direction.
func (e evidence) addGeometry(findings *analysis.Findings) {
	switch angle := widestAngle(e.layout); {
	case angle > 100 && angle < 140:
		findings.Add("obtuse_corner", "A corner of %.0f° leaves too much to the direction of the waves. "+
			"Take the acute corner of this crossing instead, which has %.0f°.", angle, 180-angle).Value = math.Round(180 - angle)
	case angle <= 100 && e.shortest > 1.2*idealLegs:
		addLongLegs(findings, e.shortest)
	default:
		findings.Add("poor_geometry", "With this layout the velocity depends too much on the direction of the waves. "+
			"Set the sensors at a corner of 60° to 90°, with equal legs of %d m.", idealLegs)
	}
}

// widestAngle returns a triangle's largest angle in degrees, or 0 for more sensors.
func widestAngle(l analysis.Layout) float64 {
	if len(l) != 3 {
		return 0
	}
	sides := []float64{l[0].Distance(l[1]), l[0].Distance(l[2]), l[1].Distance(l[2])}
	slices.Sort(sides)
	return math.Acos(max(-1, (sides[0]*sides[0]+sides[1]*sides[1]-sides[2]*sides[2])/(2*sides[0]*sides[1]))) * 180 / math.Pi
}

func (e evidence) explainAbsence(findings *analysis.Findings) {
	near40 := slices.IndexFunc(e.fitted, func(p point) bool { return p.k >= k40 })
	switch {
	case e.peak <= coherent:
		addLowCoherence(findings, e.peak)
	case 40 <= shortestWavelength*e.shortest*1.05:
		addLongLegs(findings, e.shortest)
	case 40 >= longestWavelength*e.longest/1.05:
		addShortLegs(findings, e.longest, idealLegs)
	case e.blind || !e.unconfirmed && near40 >= 0 && e.fitted[near40].direction > maxDirection*maxDirection:
		e.addGeometry(findings)
	case e.unconfirmed:
		findings.Add("unconfirmed", "Coherence falls but does not go on to turn negative, as it does for surface waves. "+
			"Noise may be the cause of its fall, so no velocity is given. Record when there is more traffic, or use longer legs.")
		e.addLongerLegs(findings)
	case len(e.curve) == 0 && near40 < 0:
		findings.Add("flat_coherence", "Coherence does not fall with frequency as it does for surface waves, so there is no velocity to read. "+
			"The sensors may stand together, share electrical noise, or be on very stiff ground.")
	case len(e.curve) == 0:
		findings.Add("no_trusted_curve", "No part of the curve is precise and regular enough to trust. Check how the sensors are planted, and record longer.")
	default:
		first, last := e.curve[0], e.curve[len(e.curve)-1]
		findings.Add("no_crossing", "The trusted curve runs from a wavelength of %.0f m to %.0f m and does not cross 40 m clearly. Record longer.",
			2*math.Pi/first.k, 2*math.Pi/last.k)
		if last.k < k40 && e.shortest > 1.2*idealLegs {
			addLongLegs(findings, e.shortest)
		} else if first.k > k40 && e.longest < 2*idealLegs {
			e.addLongerLegs(findings)
		}
	}
}

// addLongerLegs advises the next length up, at which incoherent noise matters less.
func (e evidence) addLongerLegs(findings *analysis.Findings) {
	if e.shortest < 0.9*idealLegs {
		addShortLegs(findings, e.longest, idealLegs)
	} else if e.shortest < 1.3*idealLegs {
		addShortLegs(findings, e.longest, 1.5*idealLegs)
	}
}

func (e evidence) grade(c crossing, findings *analysis.Findings) Grade {
	before := len(*findings)
	if e.windows < goodWindows {
		findings.Add("short_record", "Only %d windows are usable, and a good result needs %d. Record longer.", e.windows, goodWindows).Value = float64(e.windows)
	}
	if e.peak < goodCoherence {
		addLowCoherence(findings, e.peak)
	}
	if rise := e.rise(c.velocity / 40); rise > maxRise {
		findings.Add("irregular_curve", "Velocity rises with frequency by %.0f %% near the crossing. A higher mode or a band of noise "+
			"may have bent the curve. Record again at another time, or further from the traffic.", 100*rise)
	}
	if halfWidth := math.Expm1(1.96 * c.deviation()); halfWidth > goodHalfWidth {
		findings.Add("wide_interval", "C40 is uncertain by %.0f %%.", 100*halfWidth).Value = math.Round(100 * halfWidth)
		e.addRemedy(c, findings)
	}
	if len(*findings) > before || findings.Has("poor_coupling", "far_sensor", "clock_offset") {
		return Doubtful
	}
	return Good
}

// addRemedy advises on the largest cause of a wide interval.
func (e evidence) addRemedy(c crossing, findings *analysis.Findings) {
	switch max(c.sampling, c.direction, c.loss, c.mismatch, c.scatter) {
	case c.sampling:
		findings.Add("record_longer", "The curve still scatters. Record longer.")
	case c.direction:
		e.addGeometry(findings)
	case c.loss:
		e.addLongerLegs(findings)
	case c.mismatch:
		if !e.calibrated {
			findings.Add("uncalibrated", "The waves come from one side, so small differences between the sensors matter. Calibrate them side by side.")
		}
		e.addLongerLegs(findings)
	default:
		findings.Add("pairs_disagree", "The pairs of sensors disagree. Check the layout with the tape; the ground may also be uneven.")
	}
}

func (e evidence) enough(c crossing) bool {
	return e.windows >= enoughWindows && c.sampling < max(enoughSampling*enoughSampling, c.sum()/4)
}

// maxRise limits how far velocity may climb with frequency, in ln c. The
// fundamental mode hardly ever does, but a curve that jumps to a higher mode may.
const maxRise = 0.07

// rise returns the largest climb around a frequency that sampling error does not
// explain. It stops short of J0's minimum, where any shallow trough reads as a climb.
func (e evidence) rise(frequency float64) (largest float64) {
	const width, significance = 4, 3
	type mean struct {
		velocity float64 // its logarithm
		moved    replicates
	}
	var means []mean
	for i := width; i <= len(e.fitted); i++ {
		group := e.fitted[i-width : i]
		if first, last := group[0], group[width-1]; first.frequency < frequency/2.3 || last.frequency > 1.3*frequency ||
			first.loss > maxLoss*maxLoss/4 || last.k*e.shortest > 2.2 {
			continue
		}
		var m mean
		for _, p := range group {
			m.velocity += math.Log(p.velocity()) / width
			m.moved.addScaled(1.0/width, &p.replicates)
		}
		for _, earlier := range means {
			earlier.moved.addScaled(-1, &m.moved)
			if climb := m.velocity - earlier.velocity; climb > significance*math.Sqrt(earlier.moved.variance()) {
				largest = max(largest, climb)
			}
		}
		means = append(means, m)
	}
	return largest
}
