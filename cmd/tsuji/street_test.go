package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"tsuji/analysis/modes"
	"tsuji/cmd/internal/config"
	"tsuji/internal/testkit"
	"tsuji/survey/profile"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/synth"
)

// lspacBias returns the mean error of the paper's method from 3.5 to 5 Hz, at wavelengths of about 45 to 110 m, on four streets.
func lspacBias(t *testing.T, flags ...string) float64 {
	var errors []float64
	for seed := uint64(1); seed <= 4; seed++ {
		folder := simulate(t, append([]string{"--street", "--seed", fmt.Sprint(seed)}, flags...)...).Folder
		model := synth.Ground(config.DefaultSim().Vs30, seed)
		for _, p := range tsujiJSON[results.ArrayResult](t, "array", folder, "--method", "lspac", "--freq", "3.5:5:8").Dispersion {
			truth := modes.Points(model, modes.RayleighWave, 1, []float64{p.Frequency})[0][0]
			errors = append(errors, math.Log(p.Velocity/truth.PhaseVelocity))
		}
	}
	return stat.Mean(errors, nil)
}

func TestTheStreetsTrafficBendsAnUnweightedCurveDown(t *testing.T) {
	t.Parallel()
	busy, quiet := lspacBias(t), lspacBias(t, "--traffic", "0")
	t.Logf("the bias is %.1f %% with traffic, and %.1f %% without", 100*busy, 100*quiet)
	if !(busy < -0.03 && busy < quiet-0.03) {
		t.Error("traffic does not bias the curve low by 3 %")
	}
}

func TestTheStreetIsTheSameHoweverItIsAskedFor(t *testing.T) {
	t.Parallel()
	file := func(text string) string {
		return testkit.File(t, "unit.toml", []byte("source = 'sim'\n[sim]\nspeed = 0\n"+text))
	}
	samples := func(args ...string) []byte {
		folder := tsujiJSON[simulated](t, append(args, "--duration", "30")...).Folder
		text, _ := tsuji(t, 0, "info", folder)
		var ranges []byte // without the dates, which differ
		for line := range bytes.Lines([]byte(text)) {
			fields := bytes.Fields(line)
			ranges = append(ranges, bytes.Join(fields[max(0, len(fields)-3):], nil)...)
		}
		return ranges
	}
	want := samples("simulate", "--out", t.TempDir(), "--street")
	for same, ways := range map[bool][][]string{
		true: {
			{"--sim", "--speed", "0", "--street", "--traffic", "4", "--all-modes", "--mismatch", "0.02"},
			{"--sim", "--speed", "0", "--street"},
			{"--config", file("street = true")},
		},
		false: {{"--config", file("street = true\ntraffic = 0")}},
	} {
		for _, way := range ways {
			if got := samples(append([]string{"record", "--data", t.TempDir()}, way...)...); bytes.Equal(got, want) != same {
				t.Errorf("%q gives %s, and simulate %s", way, got, want)
			}
		}
	}
}

func TestTheDemosFirstSurveyHoldsTheTruth(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	data, ended := t.TempDir(), make(chan struct{})
	reader, writer := io.Pipe()
	go func() {
		defer close(ended)
		run(ctx, []string{"demo", "--listen", "127.0.0.1:0", "--data", data}, writer, io.Discard)
		_ = writer.Close()
	}()
	defer func() { <-ended }()
	defer cancel()
	line, err := bufio.NewReader(reader).ReadString('\n')
	testkit.Must(t, err)
	dir := testkit.Got(t, func() ([]string, error) { return storage.Folders(data) })[0]
	if first := testkit.Got(t, func() (storage.Summary, error) { return storage.Summarise(dir) }); first.Vs30 == nil || !first.Simulated {
		t.Fatalf("the first survey is %+v", first)
	}
	address := regexp.MustCompile(`http://127\S+`).FindString(line) + "api/v1/surveys/" + filepath.Base(dir) + "/profile"
	for slices.Contains([]profile.State{profile.Queued, profile.Running}, fetched[profile.Status](t, address).State) {
		time.Sleep(100 * time.Millisecond)
	}
	final, truth := testkit.Got(t, func() (storage.Summary, error) { return storage.Summarise(dir) }), config.DefaultSim().Vs30
	if final.Vs30From != results.FromProfile || final.Vs30.Low > truth || final.Vs30.High < truth {
		t.Errorf("Vs30 is %v from %s, and the truth %g", final.Vs30, final.Vs30From, truth)
	}
}
