package fft_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"

	"tsuji/internal/fft"
	"tsuji/internal/testkit"
)

func TestEveryLengthAgreesWithGonum(t *testing.T) {
	for n := 2; n <= 20000; n = fft.Length(n + 1) {
		x, transform := testkit.Noise(uint64(n), n, 1), fft.NewReal(n)
		got, want := transform.Coefficients(nil, testkit.Noise(0, n, 1)), fourier.NewFFT(n).Coefficients(nil, x)
		if got = transform.Coefficients(got, x); len(got) != len(want) {
			t.Fatalf("length %d has %d coefficients", n, len(got))
		}
		for k := range want {
			if !(cmplx.Abs(got[k]-want[k]) <= 1e-12*math.Sqrt(float64(n))) {
				t.Fatalf("length %d: coefficient %d is %v, want %v", n, k, got[k], want[k])
			}
		}
	}
}

func TestTheComplexTransformAgreesWithGonum(t *testing.T) {
	for n := 2; n <= 2048; n = fft.Length(n + 1) {
		x := cmplxs.Complex(make([]complex128, n), testkit.Noise(1, n, 1), testkit.Noise(2, n, 1))
		want := fourier.NewCmplxFFT(n).Coefficients(nil, x)
		fft.NewComplex(n).Transform(x)
		if !cmplxs.EqualApprox(x, want, 1e-10) {
			t.Fatalf("length %d differs", n)
		}
	}
}

func TestLength(t *testing.T) {
	for n, want := range map[int]int{0: 2, 7: 8, 375: 375, 4096: 4096, 5999: 6000, 6001: 6075} {
		if got := fft.Length(n); got != want {
			t.Errorf("Length(%d) is %d, want %d", n, got, want)
		}
	}
}

func BenchmarkBesideGonum(b *testing.B) {
	for _, n := range []int{4096, 6000} {
		x, dst := testkit.Noise(1, n, 1), make([]complex128, n/2+1)
		for name, transform := range map[string]func([]complex128, []float64) []complex128{
			"tsuji": fft.NewReal(n).Coefficients, "gonum": fourier.NewFFT(n).Coefficients,
		} {
			b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
				for b.Loop() {
					transform(dst, x)
				}
			})
		}
	}
}
