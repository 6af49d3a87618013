package spac

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"tsuji/dsp"
	"tsuji/internal/tune"
)

var (
	lullQuantile = tune.V("LQ", 0.2)
	lullRatio    = tune.V("LR", 1.5)
	lullPower    = tune.V("LP", 3)
	minLullShare = tune.V("LS", 0.05)
	lullSmooth   = tune.V("LW", 0.6)
	lullHistory  = int(tune.V("LH", 30))
	disparity    = tune.V("LD", 100)
	envLow = tune.V("LLO", 3)
)

const blocks = 64

type lulls struct {
	fft      *fourier.CmplxFFT
	size     int
	taper    []float64 // squared, by block
	kernel   []float64
	series   [][]complex128
	history  [][]float64
	relative [][]float64
	level    []float64
	weights  []float64
	gate     []float64
	scratch  []float64
	from     int
}

func newLulls(sensors, bins int, spacing, seconds float64) *lulls {
	size := blocks
	for size < bins+8 {
		size *= 2
	}
	l := &lulls{fft: fourier.NewCmplxFFT(size), size: size, history: make([][]float64, sensors), level: make([]float64, sensors),
		weights: make([]float64, blocks), gate: make([]float64, size), from: int(envLow / spacing)}
	for range sensors {
		l.series = append(l.series, make([]complex128, size))
		l.relative = append(l.relative, make([]float64, blocks))
	}
	period := 1 / spacing
	for b := range blocks {
		x := (float64(b) + 0.5) / blocks * period / seconds
		l.taper = append(l.taper, math.Pow(math.Sin(math.Pi*min(x, 1)), 4))
		d := float64(b) * period / blocks / lullSmooth
		if d < 3 {
			l.kernel = append(l.kernel, math.Exp(-d*d/2))
		}
	}
	return l
}

func (l *lulls) smooth(x []float64, b int) (sum float64) {
	for j := max(0, b-len(l.kernel)+1); j < min(blocks, b+len(l.kernel)); j++ {
		sum += x[j] * l.kernel[max(j-b, b-j)]
	}
	return sum
}

func (l *lulls) measure(sensor int, bins []complex128) {
	x := l.series[sensor]
	clear(x)
	copy(x[l.from:], bins[l.from:])
	l.fft.Sequence(x, x)
	var raw [blocks]float64
	per := l.size / blocks
	for i, z := range x {
		raw[i/per] += dsp.Power(z)
	}
	clear(x)
	copy(x, bins)
	l.fft.Sequence(x, x)
	power := l.relative[sensor]
	for b := range power {
		power[b] = l.smooth(raw[:], b) / l.smooth(l.taper, b)
	}
	history := append(l.history[sensor], power[blocks/4:3*blocks/4]...)
	history = slices.Delete(history, 0, max(0, len(history)-lullHistory*blocks/2))
	l.history[sensor] = history
	l.scratch = append(l.scratch[:0], history...)
	slices.Sort(l.scratch)
	l.level[sensor] = l.scratch[int(lullQuantile*float64(len(history)))]
	floats.Scale(1/l.level[sensor], power)
}

func (l *lulls) weigh(sound []int) (share float64) {
	for b := range l.weights {
		l.scratch = l.scratch[:0]
		for _, s := range sound {
			l.scratch = append(l.scratch, l.relative[s][b])
		}
		slices.Sort(l.scratch)
		kept := l.scratch[:len(sound)-(len(sound)-1)/4]
		excess := max(1, floats.Sum(kept)/float64(len(kept))/lullRatio)
		w := math.Pow(excess, -lullPower)
		var m, m2 float64
		for _, p := range kept {
			m += math.Log(p) / float64(len(kept))
			m2 += math.Log(p) * math.Log(p) / float64(len(kept))
		}
		w /= 1 + math.Pow((m2-m*m)/(disparity*disparity), 2)
		l.weights[b] = math.Sqrt(w)
		share += w * excess * l.taper[b]
	}
	for i := range l.gate {
		at := min(max((float64(i)+0.5)*blocks/float64(l.size)-0.5, 0), blocks-1)
		b := int(at)
		l.gate[i] = l.weights[b] + (at-float64(b))*(l.weights[min(b+1, blocks-1)]-l.weights[b])
	}
	return share / floats.Sum(l.taper)
}

func (l *lulls) apply(sensor int, bins []complex128) (amplitude float64) {
	x := l.series[sensor]
	scale := 1 / math.Sqrt(l.level[sensor]) / float64(l.size)
	for i, g := range l.gate {
		x[i] *= complex(g*scale, 0)
	}
	l.fft.Coefficients(x, x)
	copy(bins, x)
	for _, z := range bins[l.from:] {
		amplitude += dsp.Power(z)
	}
	return math.Sqrt(amplitude * l.level[sensor])
}
