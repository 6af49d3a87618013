package spac

import (
	"math"
	"slices"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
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
	findings.Note(catalogue.LowCoherence{Value: peak})
}

func addLongLegs(findings *analysis.Findings, shortest float64) {
	findings.Note(catalogue.LegsTooLong{Value: idealLegs, Distance: shortest})
}

func addShortLegs(findings *analysis.Findings, longest, better float64) {
	findings.Note(catalogue.LegsTooShort{Value: better, Distance: longest})
}

// addGeometry advises on a layout that leaves too much to the waves' direction.
func (e evidence) addGeometry(findings *analysis.Findings) {
	switch angle := widestAngle(e.layout); {
	case angle > 100 && angle < 140:
		findings.Note(catalogue.ObtuseCorner{Value: math.Round(180 - angle), Angle: angle})
	case angle <= 100 && e.shortest > 1.2*idealLegs:
		addLongLegs(findings, e.shortest)
	default:
		findings.Note(catalogue.PoorGeometry{Legs: idealLegs})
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
		findings.Note(catalogue.UnconfirmedFall{})
		e.addLongerLegs(findings)
	case len(e.curve) == 0 && near40 < 0:
		findings.Note(catalogue.FlatCoherence{})
	case len(e.curve) == 0:
		findings.Note(catalogue.NoTrustedCurve{})
	default:
		first, last := e.curve[0], e.curve[len(e.curve)-1]
		findings.Note(catalogue.NoCrossing{Longest: 2 * math.Pi / first.k, Shortest: 2 * math.Pi / last.k})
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

// checkQuality notes what keeps a C40 from being good.
func (e evidence) checkQuality(c crossing, findings *analysis.Findings) {
	if e.windows < goodWindows {
		findings.Note(catalogue.ShortRecord{Value: e.windows, Needed: goodWindows})
	}
	if e.peak < goodCoherence {
		addLowCoherence(findings, e.peak)
	}
	if rise := e.rise(c.velocity / 40); rise > maxRise {
		findings.Note(catalogue.IrregularCurve{Percent: 100 * rise})
	}
	if halfWidth := math.Expm1(1.96 * c.deviation()); halfWidth > goodHalfWidth {
		findings.Note(catalogue.WideInterval{Value: math.Round(100 * halfWidth)})
		e.addRemedy(c, findings)
	}
}

// addRemedy advises on the largest cause of a wide interval.
func (e evidence) addRemedy(c crossing, findings *analysis.Findings) {
	switch max(c.sampling, c.direction, c.loss, c.mismatch, c.scatter) {
	case c.sampling:
		findings.Note(catalogue.RecordLonger{})
	case c.direction:
		e.addGeometry(findings)
	case c.loss:
		e.addLongerLegs(findings)
	case c.mismatch:
		if !e.calibrated {
			findings.Note(catalogue.Uncalibrated{})
		}
		e.addLongerLegs(findings)
	default:
		findings.Note(catalogue.PairsDisagree{})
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
