package arx

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// At returns Σ c[k]·z⁻ᵏ and Σ k·c[k]·z⁻ᵏ.
func At(c []float64, z complex128) (value, moment complex128) {
	power, inverse := complex(1, 0), 1/z
	for k, v := range c {
		value, moment = value+complex(v, 0)*power, moment+complex(float64(k)*v, 0)*power
		power *= inverse
	}
	return value, moment
}

// Roots returns the zeros of Σ c[k]·z⁻ᵏ that lie above the real axis.
func Roots(c []float64) []complex128 {
	n := len(c) - 1
	if n < 2 {
		return nil
	}
	companion := mat.NewDense(n, n, nil)
	for k := range n {
		companion.Set(0, k, -c[k+1]/c[0])
		if k > 0 {
			companion.Set(k, k-1, 1)
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(companion, mat.EigenNone) {
		return nil
	}
	return slices.DeleteFunc(eigen.Values(nil), func(z complex128) bool { return imag(z) <= 0 })
}

// RootErrors returns the standard deviations of a root's angle λ and of its damping
// −ln|z|/λ, from the covariance of c[1..], which may have further rows.
func RootErrors(c []float64, z complex128, covariance mat.Symmetric) (angle, damping float64) {
	n := covariance.SymmetricDim()
	byAngle, byDamping := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	_, moment := At(c, z)
	log, slope := cmplx.Log(z), 1/moment
	for k := range len(c) - 1 {
		slope /= z // now ∂ ln z / ∂c[k+1]
		byAngle.SetVec(k, imag(slope))
		byDamping.SetVec(k, (imag(slope)*real(log)/imag(log)-real(slope))/imag(log))
	}
	return math.Sqrt(max(0, mat.Inner(byAngle, covariance, byAngle))), math.Sqrt(max(0, mat.Inner(byDamping, covariance, byDamping)))
}

// Raise returns the filter of the next order, by Levinson's step with a reflection coefficient.
func Raise(c []float64, reflection float64) []float64 {
	raised := append(slices.Clone(c), 0)
	for k, v := range c {
		raised[len(c)-k] += reflection * v
	}
	return raised
}

// Lagged returns the mean over all components of a[n+lag]·b[n].
func Lagged(a, b [][]float64, lag int) (mean float64) {
	if lag < 0 {
		return Lagged(b, a, -lag)
	}
	for c, x := range a {
		if lag < len(x) {
			mean += floats.Dot(x[lag:], b[c][:len(x)-lag]) / float64(len(a)*len(x))
		}
	}
	return mean
}

// Autoregression returns the whitening filter of x with the least AIC, and the variance that it leaves.
func Autoregression(x [][]float64, maxOrder int) (best []float64, variance float64) {
	covariance := make([]float64, maxOrder+1)
	for lag := range covariance {
		covariance[lag] = Lagged(x, x, lag)
	}
	n := float64(len(x) * len(x[0]))
	c, left := []float64{1}, covariance[0]
	best, variance = c, left
	for order := 1; order <= maxOrder && left > 0; order++ {
		var reflection float64
		for k, v := range c {
			reflection -= v * covariance[order-k] / left
		}
		c, left = Raise(c, reflection), left*(1-reflection*reflection)
		if n*math.Log(left/variance)+2*float64(len(c)-len(best)) < 0 {
			best, variance = c, left
		}
	}
	return best, variance
}
