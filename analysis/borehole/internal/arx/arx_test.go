package arx

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/internal/testkit"
)

var truePoles = []complex128{cmplx.Rect(0.97, 0.35), cmplx.Rect(0.95, 1.0), cmplx.Rect(0.93, 1.7), cmplx.Rect(0.9, 2.5)}

// series draws from model II with b = 4, p = 8 and q = 2.
func series(seed uint64, n int) (y, x []float64) {
	alpha := []float64{1}
	for _, z := range truePoles {
		next := make([]float64, len(alpha)+2)
		for k, c := range []float64{1, -2 * real(z), real(z * cmplx.Conj(z))} {
			floats.AddScaled(next[k:][:len(alpha)], c, alpha)
		}
		alpha = next
	}
	x, u := testkit.Noise(2*seed, n, 1), testkit.Noise(2*seed+1, n, 0.2)
	y = make([]float64, n)
	for i := len(alpha); i < n; i++ {
		u[i] += 0.9*u[i-1] - 0.4*u[i-2]
		y[i] = floats.Sum(alpha)*x[i-4] + u[i]
		for k := 1; k < len(alpha); k++ {
			y[i] -= alpha[k] * y[i-k]
		}
	}
	return y, x
}

func TestAICFindsTheDelayAndThePoles(t *testing.T) {
	const trials = 60
	var within [3]float64
	for seed := range uint64(trials) {
		y, x := series(seed, 1100)
		p, delays, orders := NewProducts([][]float64{y}, [][]float64{x}, 100, len(y), 20), Range{0, 10}, Range{4, 13}
		b, order, _ := p.BestI(delays, orders)
		m := p.BestII(p.Fit(b, order, 0, nil), delays, orders, 6)
		if m.B != 4 || m.P() < 8 || m.Q() < 1 {
			t.Fatalf("seed %d: orders %d, %d, %d", seed, m.B, m.P(), m.Q())
		}
		for _, want := range truePoles {
			got := slices.MinFunc(Roots(m.Alpha), func(a, b complex128) int { return int(1e6 * (cmplx.Abs(a-want) - cmplx.Abs(b-want))) })
			angle, damping := RootErrors(m.Alpha, got, p.Covariance(m))
			g, w := cmplx.Log(got), cmplx.Log(want)
			for _, z := range []float64{(imag(g) - imag(w)) / angle, (real(g)/imag(g) - real(w)/imag(w)) / damping} {
				for k := int(math.Abs(z)); k < 3; k++ {
					within[k] += 1.0 / (8 * trials)
				}
			}
		}
	}
	t.Logf("within 1, 2 and 3 standard errors: %.3f", within)
	for k, want := range []float64{0.683, 0.954, 0.997} {
		testkit.Near(t, "a share", within[k], want, []float64{0.08, 0.03, 0.01}[k])
	}
}

func TestGradientAgreesWithFiniteDifferencesOfTheResiduals(t *testing.T) {
	y, x := series(1, 300)
	m := Model{B: 3, Alpha: []float64{1, -0.5, 0.3, 0.2}, Beta: []float64{1, 0.4, -0.2}}
	squares := func() (sum float64) {
		for n := 20; n < len(y); n++ {
			var w float64
			for j, beta := range m.Beta {
				for k, alpha := range m.Alpha {
					w += beta * alpha * (y[n-j-k] - x[n-j-m.B])
				}
			}
			sum += w * w
		}
		return sum
	}
	p := NewProducts([][]float64{y}, [][]float64{x}, 20, len(y), 8)
	testkit.Near(t, "the variance", p.variance(m), squares()/280, 1e-8)
	gradient, hessian := p.slopes(m)
	for i, v := range []*float64{&m.Alpha[1], &m.Alpha[2], &m.Alpha[3], &m.Beta[1], &m.Beta[2]} {
		middle := squares()
		*v += 0.01
		up := squares()
		*v -= 0.02
		down := squares()
		*v += 0.01
		testkit.Near(t, "the gradient", gradient.AtVec(i), (up-down)/0.04, 1e-6)
		testkit.Near(t, "the curvature", hessian.At(i, i), (up+down-2*middle)/2e-4, 1e-6)
	}
}

func TestAutoregressionRecoversItsFilter(t *testing.T) {
	x := testkit.Noise(1, 20000, 2)
	for i := 2; i < len(x); i++ {
		x[i] += 0.9*x[i-1] - 0.4*x[i-2]
	}
	filter, variance := Autoregression([][]float64{x}, 10)
	testkit.Near(t, "the first coefficient", filter[1], -0.9, 0.03)
	testkit.Near(t, "the second", filter[2], 0.4, 0.06)
	testkit.Near(t, "the variance", variance, 4, 0.03)
}
