//go:build acceptance

package acceptance

import (
	"bufio"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/storage"
	"tsuji/waveform"
)

// killRecording starts a simulated recording, kills it after a while, and
// returns its folder and how long it had run.
func killRecording(t *testing.T, speed string, wait time.Duration) (string, time.Duration) {
	cmd := exec.Command(program, "record", "--sim", "--duration", "0", "--speed", speed, "--data", t.TempDir())
	stderr, err := cmd.StderrPipe()
	testkit.Must(t, err)
	testkit.Must(t, cmd.Start())
	line, err := bufio.NewReader(stderr).ReadString('\n')
	testkit.Must(t, err)
	began := time.Now()
	time.Sleep(wait)
	ran := time.Since(began)
	testkit.Must(t, cmd.Process.Kill())
	testkit.Fails(t, cmd.Wait(), "killed")
	return strings.TrimSpace(strings.TrimPrefix(line, "Recording to ")), ran
}

var crashClaim = newClaim("After `kill -9` at # random moments, every survey opens as interrupted and holds the start of the whole recording. " +
	"Of the # that run in real time, none loses more than # s.")

// TestKillAtRandomMoments kills 100 recordings in real time, where the loss can
// be measured, and 20 at full speed, where the kill is likely to fall in a write.
func TestKillAtRandomMoments(t *testing.T) {
	const longest = 4 * time.Second
	const kills, inRealTime, maxLoss = 120, 100, 2 // the last in seconds
	crashClaim.check(t, kills, inRealTime, maxLoss)
	in, err := inputs.Load(tsuji[recorded](t, "record --sim --speed 0 --duration 2000 --data "+t.TempDir()).Folder)
	testkit.Must(t, err)
	whole := testkit.Got(t, in.Traces)
	random := rand.New(rand.NewPCG(9, 9))
	losses := make([]float64, kills)
	for batch := range slices.Chunk(random.Perm(len(losses)), 15) {
		var running sync.WaitGroup
		for _, i := range batch {
			speed, wait := "1", time.Duration(random.Int64N(int64(longest)))
			if i >= inRealTime {
				speed, wait = "0", wait/20
			}
			running.Go(func() {
				t.Run("", func(t *testing.T) {
					dir, ran := killRecording(t, speed, wait)
					if kept := checkKilled(t, dir, whole); speed == "1" {
						losses[i] = ran.Seconds() - kept
					}
				})
			})
		}
		running.Wait()
	}
	if t.Logf("at most %.2f s were lost", slices.Max(losses)); slices.Max(losses) > maxLoss {
		t.Fail()
	}
}

// checkKilled returns how many seconds every channel of a killed survey holds.
func checkKilled(t *testing.T, dir string, whole []waveform.Trace) float64 {
	s, err := storage.Open(dir)
	testkit.Must(t, err)
	result, err := s.Result()
	testkit.Must(t, err)
	if s.State != storage.Interrupted || !result.Array.Findings.Has("interrupted") {
		t.Errorf("%s, %v", s.State, result.Array.Findings)
	}
	in, err := inputs.Load(dir)
	testkit.Must(t, err)
	kept := make([]int, len(whole))
	for c, trace := range testkit.Got(t, in.Traces) {
		if kept[c] = len(trace.Samples); !slices.Equal(trace.Samples, whole[c].Samples[:kept[c]]) {
			t.Errorf("%v is not the start of the whole recording", trace.ID)
		}
	}
	return float64(slices.Min(kept)) / s.Setups[0].Rate
}
