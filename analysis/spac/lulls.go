package spac

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/internal/screen"
	"tsuji/dsp"
	"tsuji/internal/fft"
)

// The gate. All of it is fitted to simulated streets, unless said otherwise.
const (
	// Power is averaged over a Gaussian of envelopeWidth seconds, as far as envelopeReach widths to each side.
	envelopeWidth, envelopeReach = 0.6, 3
	// Up to openRatio times the power of a lull, the gate is open. Above that, the
	// power that it passes falls as the square of the excess.
	openRatio = 1.5
	// A window has no lull if the gate passes less than minLullShare of what a quiet window gives.
	minLullShare = 0.05
	// calmShare is chosen. If the gate passes so much without the loudest sensor, only that one is disturbed.
	calmShare = 0.5
	// lastingWindows is chosen. After so many in a row without a lull, the noise has
	// risen for good, and the quiet before them is forgotten.
	lastingWindows = 4
	// One sensor in every outvoted, after the first, is left out of the envelope: the loudest. It is chosen.
	outvoted = 4
)

// The sizes of the gate's arrays. All are chosen.
const (
	// Power is measured in blocks of samplesPerBlock, or fewer if that gives under minBlocks.
	samplesPerBlock, minBlocks = 16, 64
	// The gate spreads each bin over its neighbours. So many empty bins keep the highest from wrapping round to the lowest.
	guardBins = 8
)

// A lullGate takes the passing of vehicles out of a window, and keeps the lulls
// between them. The near field of a vehicle is no plane wave, and lowers the velocity.
//
// It works on whitened spectra, because a gate spreads a loud band over its
// weak neighbours. All sensors get the same gate, which leaves their coherence as it is.
type lullGate struct {
	transform *fft.Complex
	channels  []gatedChannel // by sensor
	kernel    []float64      // half of the envelope's Gaussian, by block
	// taper is the power that the window's taper passes, by block, and smoothTaper is that under the kernel.
	taper, smoothTaper []float64
	weights            []float64 // of amplitude, by block
	gate               []float64 // the same by sample
	loudRun            int       // how many windows in a row have had no lull
	blocks, powers     []float64 // scratch, by block and by sensor
}

// A gatedChannel is one sensor's part in the current window.
type gatedChannel struct {
	// signal is the conjugate of the analytic signal, sampled just often enough for the band.
	signal   []complex128
	envelope []float64 // power over that of a lull, by block
	lull     lullLevel
}

// newLullGate prepares for spectra of so many bins, spacing apart, of Hann windows that last so many seconds.
func newLullGate(sensors, bins int, spacing, seconds float64) *lullGate {
	samples := minBlocks
	for samples < bins+guardBins {
		samples *= 2
	}
	blocks := max(minBlocks, samples/samplesPerBlock)
	g := &lullGate{
		transform: fft.NewComplex(samples), channels: make([]gatedChannel, sensors),
		taper: make([]float64, blocks), smoothTaper: make([]float64, blocks),
		weights: make([]float64, blocks), gate: make([]float64, samples), blocks: make([]float64, blocks),
	}
	for c := range g.channels {
		g.channels[c] = gatedChannel{signal: make([]complex128, samples), envelope: make([]float64, blocks)}
	}
	// The blocks span the window and the zeros that it was padded with.
	blockSeconds := 1 / (spacing * float64(blocks))
	for x := 0.0; x < envelopeReach; x += blockSeconds / envelopeWidth {
		g.kernel = append(g.kernel, math.Exp(-x*x/2))
	}
	for b := range g.taper {
		elapsed := min(1, (float64(b)+0.5)*blockSeconds/seconds)
		g.taper[b] = math.Pow(math.Sin(math.Pi*elapsed), 4)
	}
	g.smooth(g.smoothTaper, g.taper)
	return g
}

// smooth sets dst to the sums of x under the kernel.
func (g *lullGate) smooth(dst, x []float64) {
	floats.ScaleTo(dst, g.kernel[0], x)
	for shift := 1; shift < min(len(g.kernel), len(x)); shift++ {
		floats.AddScaled(dst[shift:], g.kernel[shift], x[:len(x)-shift])
		floats.AddScaled(dst[:len(x)-shift], g.kernel[shift], x[shift:])
	}
}

// apply gates the spectra of the sensors that have no fault, and scales each to
// the power of its lulls. It revises their verdicts: to the amplitude that is
// left, or to a transient if there is no lull.
func (g *lullGate) apply(spectra [][]complex128, verdicts []screen.Verdict) {
	for c, v := range verdicts {
		if v.Recant {
			g.channels[c].lull = lullLevel{}
		}
		if v.Fault == screen.None {
			g.measure(&g.channels[c], spectra[c])
		}
	}
	if !slices.ContainsFunc(verdicts, isSound) {
		return
	}
	if g.weigh(verdicts) < minLullShare && !g.dropLoudest(verdicts) {
		g.reject(verdicts)
		return
	}
	g.loudRun = 0
	g.interpolate()
	for c, v := range verdicts {
		if isSound(v) {
			verdicts[c].Amplitude = g.pass(&g.channels[c], spectra[c])
		}
	}
}

// reject leaves out a window that has no lull.
func (g *lullGate) reject(verdicts []screen.Verdict) {
	g.loudRun++
	for c, v := range verdicts {
		if !isSound(v) {
			continue
		}
		verdicts[c] = screen.Verdict{Fault: screen.Transient, Shared: true}
		if g.loudRun >= lastingWindows {
			g.channels[c].lull.keep(lastingWindows)
		}
	}
}

func isSound(v screen.Verdict) bool { return v.Fault == screen.None }

// measure takes a spectrum back to time, and finds its envelope.
func (g *lullGate) measure(c *gatedChannel, spectrum []complex128) {
	for i, z := range spectrum {
		c.signal[i] = cmplx.Conj(z)
	}
	clear(c.signal[len(spectrum):])
	g.transform.Transform(c.signal)
	perBlock := len(c.signal) / len(g.blocks)
	for b := range g.blocks {
		var power float64
		for _, z := range c.signal[b*perBlock:][:perBlock] {
			power += dsp.Power(z)
		}
		g.blocks[b] = power
	}
	g.smooth(c.envelope, g.blocks)
	for b, taper := range g.smoothTaper {
		c.envelope[b] /= max(taper, tinyPower)
	}
	c.lull.add(c.envelope)
	floats.Scale(1/c.lull.power(), c.envelope)
}

// weigh sets the weights from the sound sensors' envelopes. It returns the power
// that they pass, as a share of what a quiet window gives.
func (g *lullGate) weigh(verdicts []screen.Verdict) float64 {
	var passed float64
	for b, taper := range g.taper {
		if taper < tinyTaper {
			g.weights[b] = 0
			continue
		}
		g.powers = g.powers[:0]
		for c, v := range verdicts {
			if isSound(v) {
				g.powers = append(g.powers, g.channels[c].envelope[b])
			}
		}
		slices.Sort(g.powers)
		counted := len(g.powers) - (len(g.powers)-1)/outvoted
		excess := max(1, floats.Sum(g.powers[:counted])/float64(counted)/openRatio)
		g.weights[b] = 1 / (excess * math.Sqrt(excess))
		passed += taper / (excess * excess)
	}
	return passed / floats.Sum(g.taper)
}

// tinyTaper is chosen. It tells the zeros after a padded window from the window.
const tinyTaper = 1e-30

// dropLoudest rejects the loudest sensor, and reports true, if the others are calm.
func (g *lullGate) dropLoudest(verdicts []screen.Verdict) bool {
	var loudest, sound int
	var highest float64
	for c, v := range verdicts {
		if !isSound(v) {
			continue
		}
		sound++
		if power := floats.Dot(g.channels[c].envelope, g.taper); power > highest {
			loudest, highest = c, power
		}
	}
	if sound < 2 {
		return false
	}
	before := verdicts[loudest]
	verdicts[loudest] = screen.Verdict{Fault: screen.Transient}
	if g.weigh(verdicts) >= calmShare {
		return true
	}
	verdicts[loudest] = before
	return false
}

// interpolate draws the gate straight between the middles of the blocks.
func (g *lullGate) interpolate() {
	last := len(g.weights) - 1
	blocksPerSample := float64(len(g.weights)) / float64(len(g.gate))
	for i := range g.gate {
		at := max(0, (float64(i)+0.5)*blocksPerSample-0.5)
		b := int(at)
		g.gate[i] = g.weights[b] + (at-float64(b))*(g.weights[min(b+1, last)]-g.weights[b])
	}
}

// pass replaces a spectrum by that of the gated signal, and returns its amplitude before scaling.
func (g *lullGate) pass(c *gatedChannel, spectrum []complex128) float64 {
	lull := math.Sqrt(c.lull.power())
	scale := 1 / (lull * float64(len(c.signal)))
	for i, weight := range g.gate {
		c.signal[i] = scaled(weight*scale, cmplx.Conj(c.signal[i]))
	}
	g.transform.Transform(c.signal)
	copy(spectrum, c.signal)
	var power float64
	for _, z := range spectrum {
		power += dsp.Power(z)
	}
	return lull * math.Sqrt(power)
}
