package spac

import (
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Near and past J0's minimum, one frequency's coherences fit several wavenumbers.
// But velocity, the loss and the waves' directions all change slowly with
// frequency, while the Bessel functions swing. An extended Kalman filter over
// ln f uses that to follow the curve upwards, with the model of model.go.

// The elements of a state.
const (
	stateVelocity = iota // ln c
	stateSlope           // of ln c over ln f
	stateLoss            // −ln of the share of coherence that noise leaves
	// stateHarmonics is the first of the real and imaginary parts of c1, c2 and so on.
	stateHarmonics
	// trackedHarmonics is derived: it is extraHarmonics beyond lastKR.
	trackedHarmonics = lastKR + extraHarmonics
	stateSize        = stateHarmonics + 2*trackedHarmonics
)

// What the filter expects. All of it is fitted to simulated streets, unless said otherwise.
const (
	// The standard deviations at the start are chosen.
	startVelocityDeviation, startSlopeDeviation, startLossDeviation = 0.1, 0.5, 0.02
	// harmonicVariance is that of each part of a harmonic.
	harmonicVariance = 0.06
	// The slope and the loss wander by these standard deviations over a unit of ln f.
	slopeWander, lossWander = 0.6, 0.25
	// The slope falls back towards 0 over slopeMemory in ln f, and is kept below highestSlope.
	slopeMemory, highestSlope = 0.5, 0.1
	// A coherence has a standard deviation of trackNoise from a kr of about fullKR.
	// Below that it has less, down to leastNoiseShare of it, and the loss wanders less.
	trackNoise, fullKR, leastNoiseShare = 0.1, 3, 0.2
	// A run ends if kr, of the nearest pair, leaves these bounds. They are chosen
	// wider than what is used, so that the smoother has data on both sides.
	lowestTrackedKR, highestTrackedKR = startKR / 2, lastKR + 1.5
)

// trackStep is a step in ln f. Each takes the mean of two frequencies, as neighbours share most of their data.
var trackStep = 2 * math.Log(frequencyStep)

type state [stateSize]float64

func (s *state) wavenumber(frequency float64) float64 {
	return 2 * math.Pi * frequency / math.Exp(s[stateVelocity])
}

func (s *state) kept() float64 { return math.Exp(-s[stateLoss]) }

// coherence returns the real and imaginary part that a state gives a pair, and their derivatives by the state.
func (s *state) coherence(frequency float64, p *pair) (value [2]float64, derivatives [2]state) {
	var bessel [trackedHarmonics + 2]float64
	x, kept := s.wavenumber(frequency)*p.distance, s.kept()
	fillBessel(bessel[:], x)
	value[0] = kept * bessel[0]
	derivatives[0][stateVelocity] = kept * x * bessel[1]
	turn, rotation := cmplx.Rect(1, p.azimuth), complex(1, 0)
	for n := 1; n <= trackedHarmonics; n++ {
		rotation *= turn
		part, size := n%2, kept*(2-4*float64(n/2%2)) // kept·2·iⁿ
		at := stateHarmonics + 2*(n-1)
		along := s[at]*real(rotation) + s[at+1]*imag(rotation)
		value[part] += size * bessel[n] * along
		derivatives[part][stateVelocity] -= size * x * (bessel[n-1] - bessel[n+1]) / 2 * along
		derivatives[part][at] = size * bessel[n] * real(rotation)
		derivatives[part][at+1] = size * bessel[n] * imag(rotation)
	}
	derivatives[0][stateLoss] = -value[0]
	derivatives[1][stateLoss] = -value[1]
	return value, derivatives
}

// A guess is what a run assumes where the data say nothing.
type guess struct {
	slope  float64 // at the start
	memory float64 // how far in ln f the waves keep their directions
}

// A trackPoint is the outcome of a run at one frequency.
type trackPoint struct {
	frequency float64
	state     state
	variance  float64 // of ln c, from the frequencies up to this one
	misfit    float64 // mean square of the innovations, in standard deviations
}

// An update is what the smoother needs of one measurement.
type update struct {
	derivatives, gain state
	surprise          float64 // the innovation over its variance
}

// A trackStage is what the smoother needs of one frequency.
type trackStage struct {
	wander  state // the variances that were added on the way to it
	bounded state // what the bounds added to the state
	pull    state // the smoother's adjoint: a covariance times it is a correction
}

// A tracker follows the curve through the coherences of some links. It holds scratch space.
type tracker struct {
	links       []link
	frequencies []float64
	shortest    float64
	// drift is c1 where the pointwise fit knows it. Each cn starts at its nth power, and falls back towards that.
	drift complex128

	state      state
	covariance [stateSize]state
	decay      state // what a step leaves of each element
	drive      state // what a step adds to each
	updates    []update
	stages     []trackStage
}

// run follows the curve upwards from a point, and smooths it.
func (t *tracker) run(start point, g guess) []trackPoint {
	first := sort.SearchFloat64s(t.frequencies, start.frequency)
	steps := (len(t.frequencies) - first) / 2
	t.updates = slices.Grow(t.updates[:0], steps*2*len(t.links))
	t.stages = slices.Grow(t.stages[:0], steps)
	points := make([]trackPoint, 0, steps)
	wander := t.reset(start, g)
	initial := t.state
	for i := first; i+1 < len(t.frequencies); i += 2 {
		p := trackPoint{frequency: math.Sqrt(t.frequencies[i] * t.frequencies[i+1])}
		kr := t.state.wavenumber(p.frequency) * t.shortest
		if !(kr > lowestTrackedKR && kr < highestTrackedKR) {
			break
		}
		p.misfit = t.measure(i, p.frequency)
		p.variance = t.covariance[stateVelocity][stateVelocity]
		points = append(points, p)
		t.stages = append(t.stages, trackStage{wander: wander, bounded: t.bound()})
		wander = t.predict(kr)
	}
	t.smooth(points, initial)
	return points
}

// reset prepares for a run, and returns the variances at its start.
func (t *tracker) reset(start point, g guess) state {
	t.state = state{stateVelocity: math.Log(start.velocity()), stateSlope: g.slope}
	t.decay = state{stateVelocity: 1, stateSlope: math.Exp(-trackStep / slopeMemory), stateLoss: 1}
	variances := state{
		stateVelocity: startVelocityDeviation * startVelocityDeviation,
		stateSlope:    startSlopeDeviation * startSlopeDeviation,
		stateLoss:     startLossDeviation * startLossDeviation,
	}
	for i := stateHarmonics; i < stateSize; i++ {
		t.decay[i] = math.Exp(-trackStep / g.memory)
		variances[i] = harmonicVariance
	}
	power := complex(1, 0)
	for i := stateHarmonics; i < stateSize; i += 2 {
		power *= t.drift
		t.state[i], t.state[i+1] = real(power), imag(power)
		t.drive[i], t.drive[i+1] = (1-t.decay[i])*real(power), (1-t.decay[i])*imag(power)
	}
	clear(t.covariance[:])
	for i, variance := range variances {
		t.covariance[i][i] = variance
	}
	return variances
}

// measure takes in the coherences at the frequency indices i and i+1, and returns their misfit.
// Their errors are independent, so they go in one at a time, and no matrix is inverted.
func (t *tracker) measure(i int, frequency float64) (misfit float64) {
	predicted := t.state
	k := predicted.wavenumber(frequency)
	for _, l := range t.links {
		value, derivatives := predicted.coherence(frequency, l.pair)
		noise := trackNoise * min(1, leastNoiseShare+k*l.distance/fullKR)
		for part, measured := range [...][]float64{l.re.values, l.im.values} {
			row := derivatives[part][:]
			expected := value[part] + floats.Dot(row, t.state[:]) - floats.Dot(row, predicted[:])
			misfit += t.update(&derivatives[part], (measured[i]+measured[i+1])/2-expected, noise*noise)
		}
	}
	return misfit / float64(2*len(t.links))
}

// update takes in one measurement, and returns the square of its innovation in standard deviations.
func (t *tracker) update(derivatives *state, innovation, noise float64) float64 {
	var shared state // the covariance of the state with the measurement
	for i, derivative := range derivatives {
		if derivative != 0 {
			floats.AddScaled(shared[:], derivative, t.covariance[i][:])
		}
	}
	variance := noise + floats.Dot(derivatives[:], shared[:])
	u := update{derivatives: *derivatives, surprise: innovation / variance}
	floats.ScaleTo(u.gain[:], 1/variance, shared[:])
	floats.AddScaled(t.state[:], innovation, u.gain[:])
	for i, gain := range u.gain {
		floats.AddScaled(t.covariance[i][:], -gain, shared[:])
	}
	t.updates = append(t.updates, u)
	return innovation * u.surprise
}

// bound keeps the loss positive and the curve from climbing, and returns what it added.
func (t *tracker) bound() state {
	added := state{stateSlope: min(0, highestSlope-t.state[stateSlope]), stateLoss: max(0, -t.state[stateLoss])}
	floats.Add(t.state[:], added[:])
	return added
}

// advance carries a state over one step, but for the drive.
func (t *tracker) advance(s *state) {
	s[stateVelocity] += trackStep * s[stateSlope]
	floats.Mul(s[:], t.decay[:])
}

// predict moves the filter one step on from a kr, and returns the variances that it added.
func (t *tracker) predict(kr float64) state {
	t.advance(&t.state)
	floats.Add(t.state[:], t.drive[:])
	floats.AddScaled(t.covariance[stateVelocity][:], trackStep, t.covariance[stateSlope][:])
	loss := lossWander * min(1, kr/fullKR)
	wander := state{stateSlope: slopeWander * slopeWander * trackStep, stateLoss: loss * loss * trackStep}
	for i, decay := range t.decay {
		if i >= stateHarmonics {
			wander[i] = harmonicVariance * (1 - decay*decay)
		}
		row := &t.covariance[i]
		floats.Scale(decay, row[:])
		t.advance(row)
		row[i] += wander[i]
	}
	return wander
}

// smooth gives each point the state that all frequencies support. It is the
// disturbance form of the smoother, which needs no covariance to be kept: a pass
// downwards finds how the later data pull at each step, and a pass upwards adds up the steps.
func (t *tracker) smooth(points []trackPoint, initial state) {
	var pull state
	perStage := 2 * len(t.links)
	for i := len(points) - 1; i >= 0; i-- {
		for j := (i+1)*perStage - 1; j >= i*perStage; j-- {
			u := &t.updates[j]
			floats.AddScaled(pull[:], u.surprise-floats.Dot(u.gain[:], pull[:]), u.derivatives[:])
		}
		t.stages[i].pull = pull
		// This is the transpose of advance.
		floats.Mul(pull[:], t.decay[:])
		pull[stateSlope] += trackStep * pull[stateVelocity]
	}
	smoothed := initial
	for i := range points {
		stage := &t.stages[i]
		for j := range smoothed {
			smoothed[j] += stage.wander[j]*stage.pull[j] + stage.bounded[j]
		}
		points[i].state = smoothed
		t.advance(&smoothed)
		floats.Add(smoothed[:], t.drive[:])
	}
}
