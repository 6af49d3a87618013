package spac

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tsuji/analysis"
	"tsuji/internal/tune"
)

const (
	stateVelocity = iota
	stateSlope
	stateLoss
	stateHarmonics
	trackedHarmonics = 12
	stateSize        = stateHarmonics + 2*trackedHarmonics
	trackStride      = 2
)

var (
	harmonicVariance = tune.V("TV", 0.12)
	trackNoise       = tune.V("TN", 0.1)
	slopeWander      = tune.V("TQ", 0.6)
	lossWander       = tune.V("TA", 0.25)
	slopeMemory      = 0.5
	maxTrackSlope    = tune.V("TS", 0.2)
	minKept          = tune.V("TK", 0.7)
	maxTrackMisfit   = tune.V("TM", 1.5)
	maxDisagreement  = tune.V("TD", 0.03)
	startKR          = tune.V("T0", 1.1)
	handoverKR       = tune.V("TH", 2.2)
	lastKR           = tune.V("TL", 9)
	trackFloor       = tune.V("TF", 0.02)
)

type tracked struct {
	frequency           float64
	before, after       *mat.VecDense
	covBefore, covAfter *mat.Dense
	state               []float64
	variance, misfit    float64
}

func (f *fitter) track(links []link, start point, memory, slope float64) []tracked {
	h := trackStride * math.Log(frequencyStep)
	decay := make([]float64, stateSize)
	x := mat.NewVecDense(stateSize, nil)
	x.SetVec(stateVelocity, math.Log(start.velocity()))
	x.SetVec(stateSlope, slope)
	P := mat.NewDense(stateSize, stateSize, nil)
	A := mat.NewDense(stateSize, stateSize, nil)
	for i := range decay {
		decay[i] = math.Exp(-h / memory)
		P.Set(i, i, harmonicVariance/2)
	}
	decay[0], decay[1], decay[2] = 1, math.Exp(-h/slopeMemory), 1
	for i, d := range decay {
		A.Set(i, i, d)
	}
	A.Set(0, 1, h)
	P.Set(0, 0, 0.01)
	P.Set(1, 1, 0.25)
	P.Set(2, 2, 0.0004)
	var steps []tracked
	bessel := make([]float64, trackedHarmonics+2)
	rows := 2 * len(links)
	for i := sort.SearchFloat64s(f.frequencies, start.frequency); i+trackStride <= len(f.frequencies); i += trackStride {
		s := tracked{frequency: math.Sqrt(f.frequencies[i] * f.frequencies[i+1]), before: mat.VecDenseCopyOf(x), covBefore: mat.DenseCopyOf(P)}
		k, kept := 2*math.Pi*s.frequency/math.Exp(x.AtVec(0)), math.Exp(-x.AtVec(2))
		H, e, S := mat.NewDense(rows, stateSize, nil), mat.NewVecDense(rows, nil), mat.NewDense(rows, rows, nil)
		noise := make([]float64, rows)
		for p, l := range links {
			z := k * l.distance
			fillBessel(bessel, z)
			parts := [2][]float64{H.RawRowView(2 * p), H.RawRowView(2*p + 1)}
			value := [2]float64{bessel[0]}
			parts[0][0] = z * bessel[1]
			for n := 1; n <= trackedHarmonics; n++ {
				part, sign := n%2, 2-4*float64(n/2%2)
				sin, cos := math.Sincos(float64(n) * l.azimuth)
				c := stateHarmonics + 2*(n-1)
				along := x.AtVec(c)*cos + x.AtVec(c+1)*sin
				value[part] += sign * bessel[n] * along
				parts[part][0] -= sign * z * (bessel[n-1] - bessel[n+1]) / 2 * along
				parts[part][c], parts[part][c+1] = sign*bessel[n]*cos, sign*bessel[n]*sin
			}
			for part, m := range [2]series{l.re, l.im} {
				parts[part][2] = -value[part]
				floats.Scale(kept, parts[part])
				e.SetVec(2*p+part, (m.values[i]+m.values[i+1])/2-kept*value[part])
				noise[2*p+part] = math.Pow(min(1, 0.2+z/3)*trackNoise, 2)
			}
		}
		var HP, Kt, drop mat.Dense
		HP.Mul(H, P)
		S.Mul(&HP, H.T())
		for r, v := range noise {
			S.Set(r, r, S.At(r, r)+v)
		}
		var ch mat.Cholesky
		if !ch.Factorize(mat.NewSymDense(rows, S.RawMatrix().Data)) {
			break
		}
		_ = ch.SolveTo(&Kt, &HP)
		var se, dx mat.VecDense
		_ = ch.SolveVecTo(&se, e)
		s.misfit = mat.Dot(&se, e) / float64(rows)
		dx.MulVec(Kt.T(), e)
		x.AddVec(x, &dx)
		drop.Mul(Kt.T(), &HP)
		P.Sub(P, &drop)
		x.SetVec(2, max(0, x.AtVec(2)))
		x.SetVec(1, min(x.AtVec(1), tune.V("TC", 0.1)))
		s.after, s.covAfter = mat.VecDenseCopyOf(x), mat.DenseCopyOf(P)
		steps = append(steps, s)
		if k*f.shortest > lastKR+1.5 || k*f.shortest < startKR/2 {
			break
		}
		x.MulVec(A, s.after)
		P.Product(A, s.covAfter, A.T())
		P.Set(1, 1, P.At(1, 1)+slopeWander*slopeWander*h)
		P.Set(2, 2, P.At(2, 2)+math.Pow(lossWander*min(1, k*f.shortest/3), 2)*h)
		for j := stateHarmonics; j < stateSize; j++ {
			P.Set(j, j, P.At(j, j)+harmonicVariance/2*(1-decay[j]*decay[j]))
		}
	}
	var next *mat.VecDense
	for j := len(steps) - 1; j >= 0; j-- {
		s := &steps[j]
		state := mat.VecDenseCopyOf(s.after)
		if next != nil {
			var d, u, v mat.VecDense
			d.SubVec(next, steps[j+1].before)
			_ = u.SolveVec(steps[j+1].covBefore, &d)
			v.MulVec(A.T(), &u)
			u.MulVec(s.covAfter, &v)
			state.AddVec(state, &u)
		}
		s.state, s.variance, next = state.RawVector().Data, s.covAfter.At(0, 0), state
	}
	return steps
}

func (f *fitter) extend(curve []point) []Velocity {
	curve = f.beforeUpturn(curve)
	own := dispersion(curve)
	first := sort.Search(len(curve), func(i int) bool { return curve[i].k*f.shortest > startKR })
	if first == len(curve) || curve[first].k*f.shortest > handoverKR || f.method != Auto {
		return own
	}
	var links []link
	for _, l := range f.links {
		if l.distance < 2*f.shortest && len(links) < 12 {
			links = append(links, l)
		}
	}
	if len(links) < 3 {
		return own
	}
	runs := [][]tracked{f.track(links, curve[first], 1, -0.3), f.track(links, curve[first], 0.5, -1), f.track(links, curve[first], 2, 0)}
	var more []Velocity
	var reached, misfit float64
	for j, s := range runs[0] {
		var logs []float64
		bad := false
		for _, r := range runs {
			if j >= len(r) {
				bad = true
				break
			}
			logs = append(logs, r[j].state[0])
		}
		if bad {
			break
		}
		c := math.Exp(floats.Sum(logs) / float64(len(logs)))
		kr := 2 * math.Pi * s.frequency / c * f.shortest
		misfit += (s.misfit - misfit) / 4
		if kr < handoverKR {
			continue
		}
		spread := (floats.Max(logs) - floats.Min(logs)) / 2
		if kr > lastKR || spread > maxDisagreement || s.state[1] > maxTrackSlope || math.Exp(-s.state[2]) < minKept || misfit > maxTrackMisfit {
			break
		}
		reached = kr
		more = append(more, velocityAt(s.frequency, analysis.LogNormal(c, math.Sqrt(s.variance+spread*spread+trackFloor*trackFloor))))
	}
	if reached < tune.V("TR", 3.3) {
		return own
	}
	n := sort.Search(len(own), func(i int) bool { return own[i].Frequency >= more[0].Frequency })
	return append(own[:n], more...)
}

func (f *fitter) beforeUpturn(curve []point) []point {
	for i, p := range curve {
		if p.k*f.shortest > tune.V("U0", 2.2) && p.k > k40 && fitLine(curve, p.logFrequency, lineHalfWidth).slope < tune.V("US", 0.9) {
			return curve[:i]
		}
	}
	return curve
}
