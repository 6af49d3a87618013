package spac_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/modes"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

// disturb adds noise of a sensor's own, so many times as loud as its record, between two times in seconds.
func disturb(verticals [][]float64, sensor int, times, from, to float64) {
	x := verticals[sensor][int(from*synth.Rate):int(to*synth.Rate)]
	rms := floats.Norm(x, 2) / math.Sqrt(float64(len(x)))
	floats.Add(x, testkit.Noise(uint64(from)*3+uint64(sensor), len(x), times*rms))
}

func TestTheLullsBetweenLoudBurstsAreUsed(t *testing.T) {
	t.Parallel()
	verticals, truth := squareL(t)
	// Every window has a burst, which each sensor feels differently.
	for from := 3.0; from < 320; from += 12 {
		for s := range verticals {
			disturb(verticals, s, 10*float64(1+(s+int(from/12))%3), from, from+3)
		}
	}
	r := analyse(t, spac.Auto, corner(10, 10, 90), verticals)
	nearC40(t, r, truth, 0.03)
	if r.Grade != analysis.Good || len(r.Findings)+len(r.Rejected) > 0 {
		t.Errorf("%s, %v, %v", r.Grade, r.Findings, r.Rejected)
	}
	if paper := analyse(t, spac.LSPAC, corner(10, 10, 90), verticals); !paper.Findings.Has("transients") {
		t.Errorf("the paper's method keeps the bursts: %v", paper.Findings)
	}
}

func TestWindowsWithoutALullBlameNoSensor(t *testing.T) {
	t.Parallel()
	verticals, truth := squareL(t)
	for from := 30.0; from < 280; from += 61.44 {
		for s := range verticals {
			disturb(verticals, s, 20, from, from+42)
		}
	}
	r := analyse(t, spac.Auto, corner(10, 10, 90), verticals)
	nearC40(t, r, truth, 0.05)
	if testkit.Finds(t, r.Findings, "few_lulls"); r.Findings.Has("transients") || 3*r.Sensors[0].Windows.Rejected <= 31 {
		t.Errorf("%v, %v", r.Findings, r.Sensors)
	}
}

func TestNoiseBesideOneSensorIsLaidToThatSensor(t *testing.T) {
	t.Parallel()
	verticals, truth := squareL(t)
	disturb(verticals, 1, 20, 170, float64(samples)/synth.Rate)
	r := analyse(t, spac.Auto, corner(10, 10, 90), verticals)
	nearC40(t, r, truth, 0.04)
	if f := testkit.Finds(t, r.Findings, "transients"); f.Station != "B" || len(r.Findings) != 1 {
		t.Errorf("findings %v", r.Findings)
	}
	if r.Sensors[0].Windows.Rejected+r.Sensors[2].Windows.Rejected > 0 || r.Sensors[0].State != "ok" || r.Sensors[1].State != "transient" {
		t.Errorf("sensors %v", r.Sensors)
	}
}

func TestALastingRiseOfTheNoiseCostsFourWindows(t *testing.T) {
	t.Parallel()
	verticals, truth := squareL(t)
	for _, x := range verticals {
		floats.Scale(10, x[10*2048:])
	}
	r := analyse(t, spac.Auto, corner(10, 10, 90), verticals)
	nearC40(t, r, truth, 0.03)
	if rejected := r.Sensors[0].Windows.Rejected; rejected != 4 || len(r.Findings) > 0 {
		t.Errorf("%d windows are left out: %v", rejected, r.Findings)
	}
}

func TestTheCurveAndItsFitGoPastTheMinimum(t *testing.T) {
	t.Parallel()
	c := site(corner(10, 10, 90))
	verticals, _ := squareL(t)
	r := analyse(t, spac.Auto, c.Layout, verticals)
	last := r.Dispersion[len(r.Dispersion)-1]
	want, _ := modes.Rayleigh(c.Model, last.Frequency)
	testkit.Near(t, "the last velocity", last.Velocity, want.PhaseVelocity, 0.03)
	if last.Velocity/last.Frequency > 10 || len(r.Coherence.FitFrequency) != len(r.Dispersion) {
		t.Fatalf("the curve ends at %v, and the fit has %d points", last, len(r.Coherence.FitFrequency))
	}
	for i, f := range r.Coherence.FitFrequency {
		at, _ := slices.BinarySearch(r.Coherence.Frequency, f)
		for _, p := range r.Coherence.Pairs {
			if math.Abs(p.Fit[i]-p.Real[at]) > 0.25 {
				t.Errorf("%v at %g Hz: the fit is %g and the coherence %g", p.Stations, f, p.Fit[i], p.Real[at])
			}
		}
	}
}

func TestADistantSensorIsLeftOutWithoutBlame(t *testing.T) {
	t.Parallel()
	sound, truth := squareL(t)
	layout := append(corner(10, 10, 90), analysis.Position{Name: "D", X: -150})
	r := analyse(t, spac.Auto, layout, append(sound, testkit.Noise(1, samples, 1000)))
	nearC40(t, r, truth, 0.03)
	if f := testkit.Finds(t, r.Findings, "sensor_not_used"); f.Station != "D" || len(r.Findings) != 1 || r.Sensors[3].Used || r.Sensors[3].State != "ok" {
		t.Errorf("%v, %v", r.Findings, r.Sensors)
	}
}
