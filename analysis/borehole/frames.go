package borehole

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/borehole/internal/arx"
)

// A Frame is a short part of the record, fitted with model I.
type Frame struct {
	analysis.Span
	B int `json:"b"`
	P int `json:"p"`
	// Support is how much lower the AIC is than without the borehole record.
	Support float64 `json:"support"`
	// Symmetry compares the cross-covariance with its mirror image: 1 if the waves
	// fall as strongly as they rose, and 0 or less if they only rise. Lag is where it peaks, in seconds.
	Symmetry float64 `json:"symmetry"`
	Lag      float64 `json:"lag"`
	Accepted bool    `json:"accepted"`
	// Reason names the first test that a rejected frame failed: "unrelated", "b", "p" or "covariance".
	Reason string `json:"reason,omitempty"`

	from, to int
	energy   float64
}

const (
	// leastSupport is well above what the best of many delays gains by chance.
	leastSupport  = 15
	leastSymmetry = 0.3
)

// A pair is a surface and a borehole record at the rate of the analysis.
type pair struct {
	y, x           [][]float64
	rate           float64
	from, to       int
	predicted      Layering
	delays, orders arx.Range // that are searched
	settings       TransferSettings
}

func (p *pair) span(from, to int) analysis.Span {
	return analysis.Span{From: float64(from) / p.rate, To: float64(to) / p.rate}
}

// products sums over from..to-1, less the start of the record, which has no past.
func (p *pair) products(from, to, maxQ int) *arx.Products {
	lag := max(p.orders.High, p.delays.High) + maxQ
	return arx.NewProducts(p.y, p.x, max(from, lag), to, lag)
}

func (p *pair) frameLength() int { return int(math.Round(p.settings.Frame * p.rate)) }

func (p *pair) scan() (frames []Frame) {
	length := min(p.frameLength(), p.to-p.from)
	step := max(1, int(math.Round(p.settings.Step*p.rate)))
	for from := p.from; from+length <= p.to; from += step {
		frames = append(frames, p.frame(from, from+length))
	}
	return frames
}

func (p *pair) frame(from, to int) Frame {
	f := Frame{Span: p.span(from, to), from: from, to: to}
	y, x := cut(p.y, from, to), cut(p.x, from, to)
	f.energy = arx.Lagged(y, y, 0)
	products := p.products(from, to, 0)
	var aic float64
	f.B, f.P, aic = products.BestI(p.delays, p.orders)
	if f.Support = products.WithoutInput(p.orders.High) - aic; math.IsNaN(f.Support) || math.IsInf(f.Support, 0) {
		f.Support = 0
	}
	f.Symmetry, f.Lag = p.symmetry(y, x)
	switch {
	case f.Support < leastSupport:
		f.Reason = "unrelated"
	case !p.nearB(f.B):
		f.Reason = "b"
	case max(f.P-p.predicted.P, p.predicted.P-f.P) > p.settings.PTolerance:
		f.Reason = "p"
	case f.Symmetry < leastSymmetry:
		f.Reason = "covariance"
	default:
		f.Accepted = true
	}
	return f
}

func (p *pair) nearB(b int) bool {
	return max(b-p.predicted.B, p.predicted.B-b) <= p.settings.BTolerance
}

// symmetry smooths the cross-covariance down to the lowest resonances: higher up, damping
// leaves little of the falling wave.
func (p *pair) symmetry(y, x [][]float64) (symmetry, lag float64) {
	reach := p.predicted.B*3/2 + 1
	covariance := make([]float64, 2*reach+1)
	for k := range covariance {
		covariance[k] = arx.Lagged(y, x, k-reach)
	}
	lag = float64(floats.MaxIdx(covariance[reach:])) / p.rate
	covariance = runningMean(covariance, p.predicted.B/6, 0)
	rising, falling := covariance[reach:], slices.Clone(covariance[:reach+1])
	slices.Reverse(falling)
	if size := floats.Dot(rising[1:], rising[1:]) + floats.Dot(falling[1:], falling[1:]); size > 0 {
		symmetry = 2 * floats.Dot(rising[1:], falling[1:]) / size
	}
	return symmetry, lag
}

// interval returns the run of accepted frames that holds the most energy. A frame that
// reaches into other motion may still pass, so where the run borders on rejected frames,
// up to half a frame is left out.
func (p *pair) interval(frames []Frame) (from, to int, found bool) {
	most := 0.0
	for first := 0; first < len(frames); first++ {
		if !frames[first].Accepted {
			continue
		}
		last, count, energy := first, 0, 0.0
		// A run goes on across a short lapse, which the frames on both sides cover.
		for i := first; i < len(frames) && (i == last || frames[i].from-frames[last-1].from <= p.frameLength()/2); i++ {
			if frames[i].Accepted {
				last, count, energy = i+1, count+1, energy+frames[i].energy
			}
		}
		if count >= min(2, len(frames)) && energy > most { // one alone may be chance
			most, from, to, found = energy, frames[first].from, frames[last-1].to, true
			margin := max(0, min(p.frameLength(), to-from-p.frameLength())/2)
			if first > 0 {
				from += margin
			}
			if to -= margin; last == len(frames) {
				to = p.to
			}
		}
		first = last
	}
	return from, to, found
}

func cut(components [][]float64, from, to int) (parts [][]float64) {
	for _, x := range components {
		parts = append(parts, x[from:to])
	}
	return parts
}

func filtered(components [][]float64, filter []float64) (outputs [][]float64) {
	for _, x := range components {
		y := make([]float64, len(x)-len(filter)+1)
		for k, c := range filter {
			floats.AddScaled(y, c, x[len(filter)-1-k:][:len(y)])
		}
		outputs = append(outputs, y)
	}
	return outputs
}
