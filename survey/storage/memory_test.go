package storage_test

import (
	"context"
	"path/filepath"
	"runtime"
	"testing"

	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/synth"
)

// All that is ever allocated bounds the memory in use, and can be counted exactly.
func TestALongerFolderIsAnalysedInNoMoreMemory(t *testing.T) {
	allocated := func(seconds float64) float64 {
		source, err := sim.New(sim.Options{Site: synth.Config{Model: synth.Ground(250, 1), Seed: 1}})
		testkit.Must(t, err)
		recorder, err := recording.Options{}.Record(context.Background(), source, filepath.Join(t.TempDir(), "s"), recording.Plan{Duration: seconds})
		testkit.Must(t, err)
		s, _, err := recorder.Wait()
		testkit.Must(t, err)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		result, err := s.Analyse()
		runtime.ReadMemStats(&after)
		if err != nil || result.Array.C40 == nil || result.Array.Duration != seconds {
			t.Fatalf("%g s give %+v and the error %v", seconds, result, err)
		}
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	// The fit takes a few steps more or fewer from one record to another.
	if short, long := allocated(200), allocated(2000); long > 1.1*short {
		t.Errorf("%.0f bytes are allocated for 200 s, and %.0f for 2000 s", short, long)
	}
}
