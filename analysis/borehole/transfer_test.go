package borehole

import (
	"math"
	"math/cmplx"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
	"tsuji/internal/quake"
	"tsuji/internal/testkit"
)

// resonances returns the first three peaks of a model's transfer function.
func resonances(m ground.Model, depth float64) (peaks []float64) {
	gain := func(f float64) float64 { return cmplx.Abs(sh.Within(m, f, depth)) }
	for f := 0.1; len(peaks) < 3; f += 0.001 {
		if gain(f) > gain(f-0.001) && gain(f) >= gain(f+0.001) {
			peaks = append(peaks, f)
		}
	}
	return peaks
}

func TestLayeringOfOneLayerHasItsClosedForm(t *testing.T) {
	l := newLayering(ground.Model{{Thickness: 20, Vs: 200, Density: 1800}, {Vs: 600, Density: 1800}}, 20, 50)
	if l.B != 5 || l.P != 10 {
		t.Fatalf("b %d, p %d", l.B, l.P)
	}
	testkit.Near(t, "the last reflection", l.Slices[9].Reflection, -0.5, 1e-9)
	for i, pole := range l.IncidentPoles {
		odd := float64(2*i + 1)
		testkit.Near(t, "a frequency", l.Poles[i].Frequency, 2.5*odd, 1e-9)
		testkit.Near(t, "a damping", pole.Damping, math.Ln2/(math.Pi*odd), 1e-9)
	}
}

func TestTransferOfLayeredGround(t *testing.T) {
	m := quake.Ground(ground.Read)
	want, worst := resonances(m, 108), [3]float64{}
	for seed := range uint64(2) {
		rate := []float64{50, 100}[seed%2]
		r, err := Transfer(m, earthquake(m, rate, 0.03, seed, 0, 108), DefaultTransferSettings())
		testkit.Must(t, err)
		if r.Predicted.B != 17 || r.Predicted.P != 35 || r.Interval == nil || *r.B < 16 || *r.B > 18 || r.Interval.From < 7 {
			t.Fatalf("seed %d: interval %v, frames %+v", seed, r.Interval, r.Frames)
		}
		for i, tolerance := range []float64{0.08, 0.03, 0.03} {
			testkit.Near(t, "a pole", r.Poles[i].Frequency, want[i], tolerance)
			testkit.Near(t, "a predicted pole", r.Predicted.Poles[i].Frequency, want[i], 0.03)
			testkit.Near(t, "a pole, by its error", r.Poles[i].Frequency, want[i], 0.005+3*r.Poles[i].FrequencySD/want[i])
			worst[i] = max(worst[i], math.Abs(r.Poles[i].Frequency/want[i]-1))
		}
		testkit.Finds(t, r.Findings, "model_1_used")
		if *r.Q != 0 || r.ModelII.AIC >= r.ModelI.AIC {
			t.Errorf("seed %d: q is %d, and the AICs are %g and %g", seed, *r.Q, r.ModelI.AIC, r.ModelII.AIC)
		}
		at := r.Response[29] // between the first two resonances
		testkit.Near(t, "the gain", at.Gain, at.ModelGain, 0.15)
		testkit.Near(t, "the Fourier ratio", at.FourierRatio, at.ModelGain, 0.15)
		testkit.Near(t, "the phase", at.Phase, math.Pi, 0.1)
		testkit.Near(t, "the group delay", at.GroupDelay+1, (r.Response[30].Phase-r.Response[28].Phase)/(2*math.Pi*0.1)+1, 0.01)
		if at.FitError <= 0 || at.FitError > 0.3 {
			t.Errorf("the fit error is %g", at.FitError)
		}
	}
	t.Logf("worst errors of the poles: %.4f", worst)
}

func TestOtherMotionIsRejected(t *testing.T) {
	m := quake.Ground(ground.Read)
	other := quake.Motion(m, sh.Outcrop, sh.Within, []float64{0}, 50, 9)[0]
	for name, borehole := range map[string]func(i int) float64{
		"in phase, as a surface wave": func(i int) float64 { return 0.4 * other[i] },
		"rising only":                 func(i int) float64 { return 0.4 * other[(i+17)%len(other)] },
		"faster, as a P wave":         func(i int) float64 { return (other[(i+4)%len(other)] + other[max(i-4, 0)]) / 2 },
		"unrelated":                   func(i int) float64 { return 0.4 * other[(i+300)%len(other)] },
	} {
		e := earthquake(m, 50, 0.03, 1, 0, 108)
		const change = 25 * 50
		y, x := e.Records[0].Components[0], e.Records[1].Components[0]
		noise := testkit.Noise(5, len(y), 0.03)
		for i := change; i < len(y); i++ {
			y[i], x[i] = other[i-change+150], borehole(i-change+150)+noise[i]
		}
		r, err := Transfer(m, e, TransferSettings{Step: 1, BTolerance: -1, PTolerance: -1})
		testkit.Must(t, err)
		for _, f := range r.Frames {
			if f.Accepted && (f.From >= 25 || f.To <= 10) || !f.Accepted && f.From >= 12 && f.To <= 25 {
				t.Errorf("%s: frame %+v", name, f)
			}
		}
		if r.Interval == nil || r.Interval.To > 25.5 {
			t.Errorf("%s: the interval is %v", name, r.Interval)
		}
		e.Span.From = 26
		if r, err = Transfer(m, e, DefaultTransferSettings()); err != nil || r.Interval != nil || !r.Findings.Has("no_multiple_reflection") {
			t.Errorf("%s alone is not rejected: %v", name, err)
		}
	}
}

func TestStronglyDampedGroundIsAccepted(t *testing.T) {
	for _, depth := range []float64{20, 108} {
		m := quake.Ground(ground.Read)
		for i := range m {
			m[i].Q = 8
		}
		e := earthquake(m, 100, 0.03, 1, 0, depth)
		if span, err := Reflection(m, e, DefaultTransferSettings()); err != nil || span == nil || span.To-span.From < 10 {
			t.Errorf("at %g m the interval is %v: %v", depth, span, err)
		}
	}
}

func TestDriftChangesNothing(t *testing.T) {
	var intervals [2][2]analysis.Span
	for i, slope := range []float64{0, 0.01} {
		e := earthquake(quake.Ground(ground.Read), 50, 0.03, 1, 0, 108)
		for _, r := range e.Records {
			for j := range r.Components[0] {
				r.Components[0][j] += slope * float64(j)
			}
		}
		span, err := Reflection(quake.Ground(ground.Read), e, DefaultTransferSettings())
		if err != nil || span == nil {
			t.Fatalf("with a slope of %g there is no interval: %v", slope, err)
		}
		intervals[i] = [2]analysis.Span{*span, newSpectra(e, 0.1).event.Span}
	}
	if intervals[0] != intervals[1] {
		t.Errorf("the reflection and the strong part are %v, and with drift %v", intervals[0], intervals[1])
	}
}

func TestShallowSensorNeedsFasterRecords(t *testing.T) {
	_, err := Transfer(quake.Ground(ground.Read), earthquake(quake.Ground(ground.Read), 50, 0.03, 1, 0, 3), DefaultTransferSettings())
	testkit.Fails(t, err, "records at 50 Hz", "107 Hz or more")
}
