package borehole

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"tsuji/analysis"
	"tsuji/analysis/borehole/internal/arx"
	"tsuji/analysis/ground"
	"tsuji/dsp"
	"tsuji/internal/catalogue"
)

// TransferSettings are those of Transfer. A result holds the values that were chosen.
type TransferSettings struct {
	// Rate is that of the models in hertz. With 0 it is 50, or what suits the depth.
	Rate float64 `json:"rate"`
	// Frame is the length of a frame in seconds, or 0 for ten round trips of a wave.
	Frame float64 `json:"frame"`
	// Step is the time from one frame to the next, in seconds.
	Step float64 `json:"step"`
	// BTolerance and PTolerance say how far an accepted frame's orders may be from the
	// predicted ones. With -1 they grow with the orders.
	BTolerance int `json:"b_tolerance"`
	PTolerance int `json:"p_tolerance"`
	// MaxQ is the highest order of the noise. With 0, model I is the result.
	MaxQ int `json:"max_q"`
	// Whole fits the event's whole span, whatever the frames say.
	Whole bool `json:"whole"`
}

// DefaultTransferSettings leave to the analysis whatever it can choose.
func DefaultTransferSettings() TransferSettings {
	return TransferSettings{Step: 1, BTolerance: -1, PTolerance: -1, MaxQ: 30}
}

// Validate reports the first setting that is out of range.
func (s TransferSettings) Validate() error {
	switch {
	case !(s.Rate >= 0 && s.Rate <= 1e5):
		return fmt.Errorf("a rate of %g Hz: it must be positive", s.Rate)
	case !(s.Frame >= 0 && s.Frame <= 3600 && s.Step > 0 && s.Step <= 3600):
		return fmt.Errorf("frames of %g s, %g s apart: both must be positive, and at most an hour", s.Frame, s.Step)
	case min(s.BTolerance, s.PTolerance) < -1 || max(s.BTolerance, s.PTolerance) > 100:
		return errors.New("the tolerances of b and p must be from 0 to 100")
	case s.MaxQ < 0 || s.MaxQ > 100:
		return fmt.Errorf("a highest q of %d: it must be from 0 to 100", s.MaxQ)
	}
	return nil
}

// A TransferFunction is the result of Transfer. If no part of the record is vertical
// multiple reflection, it has frames and findings, but no interval and no model.
type TransferFunction struct {
	// B, P and Q are the orders of the result: model II, or model I if Q is 0.
	B         *int           `json:"b"`
	P         *int           `json:"p"`
	Q         *int           `json:"q"`
	Interval  *analysis.Span `json:"interval"`
	Poles     []Pole         `json:"poles"`
	Depth     float64        `json:"depth"`
	Predicted Layering       `json:"predicted"`
	Frames    []Frame        `json:"frames"`
	ModelI    *SeriesModel   `json:"model_1"`
	ModelII   *SeriesModel   `json:"model_2"`
	// Response and Covariance are of the interval.
	Response   []ResponsePoint   `json:"response"`
	Covariance []CovariancePoint `json:"cross_covariance"`
	Settings   TransferSettings  `json:"settings"`
	Findings   analysis.Findings `json:"findings"`
}

// A SeriesModel holds α[1..p] and β[1..q] with their standard errors, and the variance of what is left.
type SeriesModel struct {
	B        int       `json:"b"`
	Alpha    []float64 `json:"alpha"`
	AlphaSD  []float64 `json:"alpha_sd"`
	Beta     []float64 `json:"beta"`
	BetaSD   []float64 `json:"beta_sd"`
	Variance float64   `json:"variance"`
	AIC      float64   `json:"aic"`
}

// Transfer estimates the transfer function from the deepest sensor of an event to the
// one at the surface. Two components are fitted together, so they must be turned alike.
func Transfer(m ground.Model, e Event, s TransferSettings) (*TransferFunction, error) {
	p, t, err := scanEvent(m, e, s)
	if err != nil {
		return nil, err
	}
	from, to, found := p.interval(t.Frames)
	if !found {
		t.Findings.Note(p.advice(t.Frames))
	}
	if s.Whole {
		from, to = p.from, p.to
	} else if !found {
		return t, nil
	}
	return t, p.fit(t, m, from, to)
}

// Reflection returns only the interval that Transfer would fit, or nil.
func Reflection(m ground.Model, e Event, s TransferSettings) (*analysis.Span, error) {
	p, t, err := scanEvent(m, e, s)
	if err != nil {
		return nil, err
	}
	if from, to, found := p.interval(t.Frames); found {
		return new(p.span(from, to)), nil
	}
	return nil, nil
}

func scanEvent(m ground.Model, e Event, s TransferSettings) (*pair, *TransferFunction, error) {
	err := errors.Join(m.Validate(), s.Validate())
	if err == nil {
		e, err = e.checked(m)
	}
	if err != nil {
		return nil, nil, err
	}
	if e.Records = []Record{e.Records[0], e.deepest()}; e.Records[0].Depth != 0 {
		return nil, nil, fmt.Errorf("the transfer function needs a record at the surface, and the highest is at %g m", e.Records[0].Depth)
	}
	p, err := newPair(m, e, s)
	if err != nil {
		return nil, nil, err
	}
	c, sp := newColumn(m, e.deepest().Depth, false), newSpectra(e, 0.1)
	if sp.chooseBand([2]float64{}, c.resonance(c.start(), e.deepest().Depth), wideReach) == nil { // noise alone is left to the frames
		if err := sp.checkOrder(c); err != nil {
			return nil, nil, err
		}
	}
	t := &TransferFunction{
		Depth: e.deepest().Depth, Predicted: p.predicted, Frames: p.scan(), Settings: p.settings,
		Poles: []Pole{}, Response: []ResponsePoint{}, Covariance: []CovariancePoint{}, Findings: analysis.Findings{},
	}
	e.note(m, &t.Findings)
	return p, t, nil
}

// chooseRate returns the paper's 50 Hz, doubled or halved until there are 12 to 60 slices.
func chooseRate(seconds, recorded float64) float64 {
	rate := 50.0
	for 2*seconds*rate < 12 && rate < recorded {
		rate *= 2
	}
	for 2*seconds*rate > 60 {
		rate /= 2
	}
	return min(rate, recorded)
}

func newPair(m ground.Model, e Event, s TransferSettings) (*pair, error) {
	const fewestSlices, mostSlices = 4, 150
	depth := e.deepest().Depth
	seconds := m.TravelTime(depth)
	s.Rate = cmp.Or(s.Rate, chooseRate(seconds, e.Rate))
	if s.Rate > e.Rate*1.001 {
		return nil, fmt.Errorf("a rate of %g Hz is above the records' own, %g Hz", s.Rate, e.Rate)
	}
	if math.Round(2*seconds*e.Rate) < fewestSlices {
		return nil, fmt.Errorf("a wave rises from %g m in %.2g s, which records at %g Hz cannot resolve: the transfer function needs %.0f Hz or more", depth, seconds, e.Rate, math.Ceil(fewestSlices/(2*seconds)))
	}
	if count := math.Round(2 * seconds * s.Rate); count < fewestSlices || count > mostSlices {
		return nil, fmt.Errorf("at %g Hz the ground above %g m makes %g slices, and %d to %d are needed: choose another rate", s.Rate, depth, count, fewestSlices, mostSlices)
	}
	p := &pair{rate: s.Rate, predicted: newLayering(m, depth, s.Rate)}
	b0, p0 := p.predicted.B, p.predicted.P
	if s.BTolerance < 0 {
		s.BTolerance = max(1, int(math.Round(0.08*float64(b0))))
	}
	if s.PTolerance < 0 {
		s.PTolerance = max(4, p0/3)
	}
	s.Frame = cmp.Or(s.Frame, float64(max(10*p0, 200))/s.Rate)
	p.settings = s
	// Delays are searched far beyond what is accepted, so that few frames pass by chance.
	p.delays = arx.Range{High: max(2*b0, b0+s.BTolerance+3)}
	p.orders = arx.Range{Low: max(1, min(p0/2, p0-s.PTolerance-2)), High: p0 + max(4, p0/3)}
	p.y, p.x = resampled(e.Records[0], e.Rate/s.Rate), resampled(e.Records[1], e.Rate/s.Rate)
	from, to := e.indices()
	p.from, p.to = int(math.Round(e.seconds(from)*s.Rate)), min(int(math.Round(e.seconds(to)*s.Rate)), len(p.y[0]))
	if least := 3 * max(p.orders.High, p.delays.High); min(p.frameLength(), p.to-p.from) < least {
		return nil, fmt.Errorf("the record and a frame must be at least %.3g s long for this ground", float64(least)/s.Rate)
	}
	return p, nil
}

// resampled returns every step-th value of a record without what would alias. It cuts the
// spectrum off sharply: the models would spend their orders on a filter's empty stop band.
func resampled(r Record, step float64) (components [][]float64) {
	for _, x := range r.Components {
		x = centred(x)
		if step > 1.001 {
			fft, spectrum := paddedSpectrum(x)
			clear(spectrum[int(float64(len(spectrum))/step):])
			full := fft.Sequence(nil, spectrum)
			x = make([]float64, max(1, int(float64(len(x))/step)))
			for i := range x {
				dsp.Resample(x[i:i+1], full, float64(i)*step, 1) // only interpolates
			}
		}
		components = append(components, x)
	}
	return components
}

// advice says what to check when no frames are accepted.
func (p *pair) advice(frames []Frame) catalogue.Wording {
	votes, best := make([]int, p.delays.High+1), 0
	for _, f := range frames {
		if f.Reason != "unrelated" {
			if votes[f.B]++; votes[f.B] > votes[best] {
				best = f.B
			}
		}
	}
	if votes[best] >= 3 && best > 1 && !p.nearB(best) {
		return catalogue.OtherDelay{Predicted: p.predicted.B, Tolerance: p.settings.BTolerance, Commonest: best, Seconds: float64(best) / p.rate}
	}
	return catalogue.NoReflection{Predicted: p.predicted.B, Tolerance: p.settings.BTolerance}
}

func (p *pair) fit(t *TransferFunction, m ground.Model, from, to int) error {
	maxQ := min(p.settings.MaxQ, (to-from)/10)
	products := p.products(from, to, maxQ)
	b, order, aic := products.BestI(p.delays, p.orders)
	if math.IsInf(aic, 0) {
		return errors.New("no model can be fitted: the records hold too little motion")
	}
	first := products.Fit(b, order, 0, nil)
	second := first
	if maxQ > 0 {
		second = products.BestII(first, p.delays, p.orders, maxQ)
	}
	t.ModelI, t.ModelII = newSeriesModel(products, first), newSeriesModel(products, second)
	chosen := second
	if p.outputError(second, from, to) > p.outputError(first, from, to)+clearlyWorse {
		chosen = first
		t.Findings.Note(catalogue.FirstModelUsed{})
	}
	covariance := products.Covariance(chosen)
	if covariance == nil || math.IsInf(chosen.AIC, 0) {
		return errors.New("no model can be fitted: the records hold too few frequencies")
	}
	t.B, t.P, t.Q, t.Interval = new(chosen.B), new(chosen.P()), new(chosen.Q()), new(p.span(from, to))
	t.Poles = poles(chosen.Alpha, p.rate, covariance)
	if chosen.Q() < second.Q() {
		widenTowards(t.Poles, poles(second.Alpha, p.rate, nil))
	}
	t.Response, t.Covariance = p.response(chosen, m, t.Depth, from, to), p.crossCovariance(from, to)
	if !p.nearB(chosen.B) {
		t.Findings.Note(catalogue.DelayDiffers{Value: chosen.B, Predicted: p.predicted.B})
	}
	t.judgePoles()
	return nil
}

func (t *TransferFunction) judgePoles() {
	// Both are chosen.
	const (
		judged       = 3   // the lowest poles
		largestError = 0.1 // the relative standard error of a frequency
	)
	for _, pole := range t.Poles[:min(judged, len(t.Poles))] {
		if pole.Damping <= 0 || pole.FrequencySD > largestError*pole.Frequency {
			t.Findings.Note(catalogue.PoleNotFixed{Value: pole.Frequency})
		}
	}
}

func newSeriesModel(products *arx.Products, m arx.Model) *SeriesModel {
	deviations := make([]float64, m.P()+m.Q())
	if covariance := products.Covariance(m); covariance != nil {
		for i := range deviations {
			deviations[i] = math.Sqrt(covariance.At(i, i))
		}
	}
	return &SeriesModel{B: m.B, Alpha: m.Alpha[1:], AlphaSD: deviations[:m.P()], Beta: m.Beta[1:], BetaSD: deviations[m.P():], Variance: m.Variance, AIC: m.AIC}
}
