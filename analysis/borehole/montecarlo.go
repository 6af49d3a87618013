package borehole

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tsuji/analysis/ground"
	"tsuji/dsp"
	"tsuji/internal/catalogue"
)

// Trials describe a Monte Carlo check of the errors.
type Trials struct {
	Count int `json:"trials"`
	// Noise is the RMS of the white noise added to every sensor, as a share of the deepest one's motion.
	Noise float64 `json:"noise"`
	Seed  uint64  `json:"seed"`
}

// Validate reports a count or a noise that is out of range.
func (t Trials) Validate() error {
	if t.Count < 2 || t.Count > 100000 || !(t.Noise > 0 && t.Noise <= 1) {
		return fmt.Errorf("%d trials with a noise of %g: there may be 2 to 100000, with a noise above 0 and up to 1", t.Count, t.Noise)
	}
	return nil
}

// Coverage is the outcome of a Monte Carlo check.
type Coverage struct {
	Trials
	// Failed counts the trials that gave no result. They count as misses.
	Failed     int     `json:"failed"`
	Parameters []Tally `json:"parameters"`
}

// A Tally compares a parameter's stated errors with its real ones. For Vs and Q, Bias,
// Scatter and Stated are shares of the value.
type Tally struct {
	Name string `json:"name"`
	// Within is the share of trials within 1, 2 and 3 σ of the truth: ideally 0.683, 0.954 and 0.997.
	Within  [3]float64 `json:"within"`
	Bias    float64    `json:"bias"`
	Scatter float64    `json:"scatter"`
	Stated  float64    `json:"stated"`
}

// IdentifyChecked is Identify with a Monte Carlo check. Each trial sends the top sensor's
// motion down through the identified ground, adds noise, and identifies that from the
// same starting model.
func IdentifyChecked(m ground.Model, events []Event, s IdentifySettings, t Trials) (*Identification, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	f, err := identify(m, events, s)
	if err != nil {
		return nil, err
	}
	r := f.result()
	r.MonteCarlo = f.check(t)
	r.judgeCoverage()
	return r, nil
}

// judgeCoverage names the parameters whose 2σ held the truth too seldom.
func (r *Identification) judgeCoverage() {
	const (
		within, beyond = 0.954, 0.046 // derived: the shares of a normal variable, at 2σ
		// Both are chosen: a share that always passes, and the standard errors of the count itself that are allowed for.
		enough, allowed = 0.85, 3
	)
	least := min(enough, within-allowed*math.Sqrt(within*beyond/float64(r.MonteCarlo.Count)))
	for _, p := range r.MonteCarlo.Parameters {
		if p.Within[1] < least {
			r.Findings.Note(catalogue.ErrorsTooSmall{Name: p.Name, Value: p.Within[1], Percent: 100 * p.Within[1]})
		}
	}
}

func (f *fit) check(t Trials) *Coverage {
	var clean []Event
	for _, s := range f.events {
		clean = append(clean, f.propagate(s.event))
	}
	c, random := &Coverage{Trials: t}, rand.New(rand.NewPCG(t.Seed, 2))
	misses, stated := make([][]float64, f.column.unknowns()), make([][]float64, f.column.unknowns())
	for range t.Count {
		var noisy []Event
		for _, e := range clean {
			noisy = append(noisy, e.withNoise(t.Noise, random))
		}
		trial, err := newFit(f.model, noisy, f.settings, f.reach)
		if err != nil || trial.solve() != nil {
			c.Failed++
			continue
		}
		for i := range misses {
			misses[i] = append(misses[i], trial.best.x[i]-f.best.x[i])
			stated[i] = append(stated[i], trial.deviation(i))
		}
	}
	for i, name := range f.names() {
		tally := Tally{Name: name}
		if len(misses[i]) > 1 {
			tally.Bias, tally.Scatter = stat.MeanStdDev(misses[i], nil)
			tally.Stated = stat.Mean(stated[i], nil)
		}
		for k := range tally.Within {
			for j, miss := range misses[i] {
				if math.Abs(miss) <= float64(k+1)*stated[i][j] {
					tally.Within[k]++
				}
			}
			tally.Within[k] /= float64(t.Count)
		}
		c.Parameters = append(c.Parameters, tally)
	}
	return c
}

// propagate returns the event as the identified ground would give it, from its top record.
func (f *fit) propagate(e Event) Event {
	top := e.Records[0]
	e.Records = slices.Clone(e.Records)
	f.column.set(f.best.x)
	for i := range e.Records {
		r := &e.Records[i]
		r.Components = nil
		for _, x := range top.Components {
			fft, spectrum := paddedSpectrum(centred(x))
			for k := 1; k < len(spectrum); k++ {
				// Undoing the damping would blow up the noise above the band.
				frequency := fft.Freq(k) * e.Rate
				f.column.tune(f.best.x, frequency)
				gain := f.column.motion(r.Depth, nil) / f.column.motion(top.Depth, nil)
				if !(math.Hypot(real(gain), imag(gain)) < 10) && frequency > f.top() {
					gain = 0
				}
				spectrum[k] *= gain
			}
			r.Components = append(r.Components, fft.Sequence(nil, spectrum)[:len(x)])
		}
	}
	return e
}

func (e Event) withNoise(share float64, random *rand.Rand) Event {
	from, to := e.indices()
	rms := share * stat.StdDev(e.deepest().Components[0][from:to], nil)
	e.Records = slices.Clone(e.Records)
	for i, r := range e.Records {
		e.Records[i].Components = nil
		for _, x := range r.Components {
			x = slices.Clone(x)
			for j := range x {
				x[j] += rms * random.NormFloat64()
			}
			e.Records[i].Components = append(e.Records[i].Components, x)
		}
	}
	return e
}

// centred returns a copy of x without its offset and steady drift.
func centred(x []float64) []float64 {
	y := slices.Clone(x)
	dsp.Detrend(y)
	return y
}

// paddedSpectrum transforms x with room after it for a filter's tails. The FFT's Sequence undoes it.
func paddedSpectrum(x []float64) (*fourier.FFT, []complex128) {
	padded := make([]float64, 2<<bits.Len(uint(len(x))))
	floats.ScaleTo(padded[:len(x)], 1/float64(len(padded)), x)
	fft := fourier.NewFFT(len(padded))
	return fft, fft.Coefficients(nil, padded)
}
