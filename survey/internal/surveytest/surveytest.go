// Package surveytest records the simulated surveys that the tests of several packages need.
package surveytest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/inputs"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/synth"
)

// Simulation returns a street on ground with a Vs30 of 200 m/s, at a multiple of real time, or 0 for no limit.
func Simulation(t testing.TB, speed float64) daq.Source {
	source, err := sim.New(sim.Options{Speed: speed, Site: synth.Config{Model: synth.Ground(200, 1), Incoherent: 0.005, Footsteps: 0.5}})
	testkit.Must(t, err)
	return source
}

// Record records a survey in a temporary folder.
func Record(t testing.TB, source daq.Source, plan recording.Plan) (*storage.Survey, *results.Result) {
	t.Helper()
	return Finish(t)(recording.Options{}.Record(t.Context(), source, storage.NewDir(t.TempDir()), plan))
}

// Extend adds a set-up to a survey.
func Extend(t testing.TB, source daq.Source, dir string, plan recording.Plan) (*storage.Survey, *results.Result) {
	t.Helper()
	return Finish(t)(recording.Options{}.Extend(t.Context(), source, dir, plan))
}

// Finish returns a function that waits for a recording, and ends the test if it fails.
func Finish(t testing.TB) func(*recording.Recorder, error) (*storage.Survey, *results.Result) {
	return func(r *recording.Recorder, err error) (*storage.Survey, *results.Result) {
		t.Helper()
		testkit.Must(t, err)
		s, result, err := r.Wait()
		testkit.Must(t, err)
		return s, result
	}
}

// StoredResult returns a folder's result.json as it is.
func StoredResult(t testing.TB, dir string) (r *results.Result) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, format.Result))
	testkit.Must(t, err)
	testkit.Must(t, json.Unmarshal(data, &r))
	return r
}

// SameAsStored fails the test unless the folder holds the result, a new analysis
// of the survey gives it again, and so does an array analysis of it as an input.
func SameAsStored(t testing.TB, dir string, want *results.Result) {
	t.Helper()
	s, err := storage.Open(dir)
	testkit.Must(t, err)
	again := testkit.Got(t, s.Analyse)
	in, err := inputs.Load(dir)
	testkit.Must(t, err)
	array, err := in.Array(inputs.Selection{}, spac.DefaultSettings())
	testkit.Must(t, err)
	if !reflect.DeepEqual(again, want) || !reflect.DeepEqual(StoredResult(t, dir), want) || !reflect.DeepEqual(*array, want.Array) {
		t.Errorf("the folder gives %v with %v and %v with %v, want %v with %v",
			again.Array.C40, again.Array.Findings, array.C40, array.Findings, want.Array.C40, want.Array.Findings)
	}
}
