package huddle_test

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/huddle"
	"tsuji/internal/testkit"
)

const rate, samples = 200, 32768

func geophone(gain, natural, damping float64) analysis.Response {
	return func(f float64) complex128 {
		return complex(-gain*f*f, 0) / complex(natural*natural-f*f, 2*damping*natural*f)
	}
}

// record returns the first n samples of one ground motion, as each sensor gives it.
func record(n int, responses ...analysis.Response) (block [][]float64) {
	fft := fourier.NewFFT(samples)
	for s, response := range responses {
		spectrum := fft.Coefficients(nil, testkit.Noise(9, samples, 1))
		for i := range spectrum {
			spectrum[i] *= response(fft.Freq(i)*rate) / samples
		}
		x := fft.Sequence(nil, spectrum)
		floats.Add(x, testkit.Noise(uint64(s), samples, 0.01))
		block = append(block, x[:n])
	}
	return block
}

func calibrate(t *testing.T, n int, responses ...analysis.Response) huddle.Calibration {
	return analyse(t, record(n, responses...))
}

func analyse(t *testing.T, block [][]float64, excluded ...analysis.Span) huddle.Calibration {
	a, err := huddle.New([]huddle.Member{{Name: "A", Components: "Z"}, {Name: "B", Components: "Z"}, {Name: "C", Components: "Z"}}, rate)
	testkit.Must(t, err)
	testkit.Must(t, a.Exclude(excluded))
	a.Add(0, block)
	return a.Result()
}

func TestResponsesMatchTheGeophonesEquation(t *testing.T) {
	responses := []analysis.Response{geophone(-1, 4.5, 0.7), geophone(1.1, 4.95, 0.63), geophone(0.9, 4.05, 0.77)}
	c := calibrate(t, samples, responses...)
	testkit.Must(t, c.Validate())
	if !c.Usable || !c.Channels[0].Reversed || c.Channels[1].Reversed || len(c.Findings) != 1 || testkit.Finds(t, c.Findings, "huddle_reversed").Station != "A" {
		t.Fatalf("%v, %v", c.Usable, c.Findings)
	}
	for f := 2.0; f < 40; f *= 1.2 {
		for s, name := range []string{"A", "B"} {
			got, want := c.Response(name, 'Z')(f)/c.Response("C", 'Z')(f), responses[s](f)/responses[2](f)
			if cmplx.Abs(got/want-1) > 0.015 {
				t.Errorf("%s over C at %.1f Hz is %.3f, want %.3f", name, f, got, want)
			}
		}
	}
}

func TestBadHuddlesAreNotUsable(t *testing.T) {
	sound := geophone(1, 4.5, 0.7)
	distant := func(f float64) complex128 { return sound(f) * cmplx.Rect(1, -2*math.Pi*f*0.01) }
	for code, c := range map[string]huddle.Calibration{
		"huddle_too_short":  calibrate(t, 6000, sound, sound, sound),
		"huddle_incoherent": calibrate(t, samples, geophone(0, 4.5, 0.7), sound, sound),
		"huddle_apart":      calibrate(t, samples, sound, sound, distant),
	} {
		if c.Usable || !c.Findings.Has(code) || c.Response("B", 'Z') != nil {
			t.Errorf("%s: %v", code, c.Findings)
		}
	}
}

func TestExcludingADisturbedStretchRestoresTheCalibration(t *testing.T) {
	sound := geophone(1, 4.5, 0.7)
	block := record(samples, sound, geophone(1.1, 4.5, 0.7), sound)
	// From 20 to 80 s, B alone feels a steady noise, which no screen can tell from the ground's.
	floats.Add(block[1][20*rate:80*rate], testkit.Noise(5, 60*rate, 2.5))
	spoilt := analyse(t, block)
	if spoilt.Usable || testkit.Finds(t, spoilt.Findings, "huddle_incoherent").Station != "B" {
		t.Errorf("with the stretch: %v", spoilt.Findings)
	}
	restored := analyse(t, block, analysis.Span{From: 20, To: 80})
	if !restored.Usable || len(restored.Findings) > 0 || restored.Windows != 17 {
		t.Fatalf("without it: %d windows, %v", restored.Windows, restored.Findings)
	}
	testkit.Near(t, "B's gain over A's", restored.Channels[1].Gain/restored.Channels[0].Gain, 1.1, 0.002)
}

func TestABackwardSpanIsRefused(t *testing.T) {
	a, err := huddle.New([]huddle.Member{{Name: "A", Components: "Z"}, {Name: "B", Components: "Z"}}, rate)
	testkit.Must(t, err)
	testkit.Fails(t, a.Exclude([]analysis.Span{{From: 9, To: 3}}), "excluding 9 to 3 s")
}
