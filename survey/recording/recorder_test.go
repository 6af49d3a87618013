package recording_test

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/inputs"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
)

type disk = recording.Disk

// A scripted source delivers one channel in blocks of ten samples, each sample
// equal to its index, and cannot wait.
type scripted struct {
	starts []int64
	end    error
	ended  chan struct{}
}

func script(end error, starts ...int64) *scripted {
	return &scripted{starts: starts, end: end, ended: make(chan struct{})}
}

func unbroken(blocks int) (starts []int64) {
	for i := range blocks {
		starts = append(starts, int64(10*i))
	}
	return starts
}

func (*scripted) Describe() daq.Description {
	return daq.Description{Kind: "script", Rate: 100, Sensors: []daq.Sensor{{Name: "角", Components: "Z"}}}
}
func (s *scripted) Open(context.Context, analysis.Layout) (daq.Stream, error) { return s, nil }
func (*scripted) Start() time.Time                                            { return time.Unix(1.7e9, 0) }

func (*scripted) Report() daq.Report { return daq.Report{Clock: daq.Clock{DateCertain: true}} }

func (s *scripted) Close() error {
	close(s.ended)
	return nil
}

func (s *scripted) Next(context.Context) (daq.Block, error) {
	if len(s.starts) == 0 {
		return daq.Block{}, s.end
	}
	block := daq.Block{Index: s.starts[0], Samples: [][]float64{make([]float64, 10)}}
	for i := range 10 {
		block.Samples[0][i] = float64(block.Index) + float64(i)
	}
	s.starts = s.starts[1:]
	return block, nil
}

// storedRuns returns the first index and the length of each run of a scripted survey.
func storedRuns(t *testing.T, dir string) (runs [][2]int) {
	t.Helper()
	in, err := inputs.Load(dir)
	testkit.Must(t, err)
	s, err := storage.Open(dir)
	testkit.Must(t, err)
	for _, trace := range testkit.Got(t, in.Traces) {
		first := math.Round(trace.Start.Sub(s.Setups[0].Start).Seconds() * 100)
		for i, v := range trace.Samples {
			if v != first+float64(i) {
				t.Fatalf("sample %g is %g", first+float64(i), v)
			}
		}
		runs = append(runs, [2]int{int(first), len(trace.Samples)})
	}
	return runs
}

// A faultyDisk runs a hook before each write.
type faultyDisk struct {
	disk
	before func() error
}

func (d faultyDisk) Write(b []byte) (int, error) {
	if err := d.before(); err != nil {
		return 0, err
	}
	return d.disk.Write(b)
}

func startOn(t *testing.T, source daq.Source, dir string, plan recording.Plan, wrap func(disk) disk) *recording.Recorder {
	r, err := recording.RecordOn(t.Context(), source, dir, plan, wrap)
	testkit.Must(t, err)
	return r
}

func recordOn(t *testing.T, source daq.Source, before func() error) (*storage.Survey, *results.Result, error) {
	return startOn(t, source, storage.NewDir(t.TempDir()), recording.Plan{}, func(d disk) disk { return faultyDisk{d, before} }).Wait()
}

func TestLiveAndStoredResultsAreTheSame(t *testing.T) {
	s, live := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{Legs: &setups.Legs{A: 9, B: 11, Angle: 85}, Duration: 200})
	if live.Array.C40 == nil || len(live.HV) != 3 || !live.Array.Findings.Has("simulated") {
		t.Fatalf("C40 %v, findings %v", live.Array.C40, live.Array.Findings)
	}
	testkit.Near(t, "C40", live.Array.C40.Value, s.TrueC40, 0.05)

	moved := filepath.Join(t.TempDir(), "moved")
	testkit.Must(t, os.Rename(s.Dir, moved))
	s, err := storage.Open(moved)
	testkit.Must(t, err)
	again, err := s.Analyse()
	testkit.Must(t, err)
	if s.State != storage.Complete || !reflect.DeepEqual(again, live) || !reflect.DeepEqual(surveytest.StoredResult(t, moved), live) {
		t.Errorf("the %s survey's results differ", s.State)
	}

	in, err := inputs.Load(moved)
	testkit.Must(t, err)
	array, err := in.Array(inputs.Selection{}, spac.DefaultSettings())
	testkit.Must(t, err)
	ratio, err := in.HV(inputs.Selection{Stations: []string{"s1"}}, hv.DefaultSettings())
	testkit.Must(t, err)
	if !reflect.DeepEqual(*array, live.Array) || !reflect.DeepEqual(*ratio, live.HV[1]) {
		t.Error("the single analyses differ from the survey's")
	}

	source, err := in.Replay(inputs.Selection{}, 0)
	testkit.Must(t, err)
	if _, replayed := surveytest.Record(t, source, recording.Plan{}); !reflect.DeepEqual(replayed.Array, live.Array) || !reflect.DeepEqual(replayed.HV, live.HV) {
		t.Error("a replay gives another result")
	}
}

func TestAGapIsStoredAsAGap(t *testing.T) {
	s, _ := surveytest.Record(t, script(io.EOF, 0, 10, 500, 510, 520), recording.Plan{Duration: 5.25})
	if got := storedRuns(t, s.Dir); !slices.Equal(got, [][2]int{{0, 20}, {500, 25}}) {
		t.Errorf("runs %v", got)
	}
}

func TestAStalledDiskNeverHoldsUpTheSource(t *testing.T) {
	for blocks, lost := range map[int]bool{600: false, 2 * recording.QueueLength: true} {
		source := script(io.EOF, unbroken(blocks)...)
		s, result, err := recordOn(t, source, func() error {
			<-source.ended
			return nil
		})
		testkit.Must(t, err)
		whole := slices.Equal(storedRuns(t, s.Dir), [][2]int{{0, 10 * blocks}})
		if whole == lost || result.Array.Findings.Has("disk_too_slow") != lost {
			t.Errorf("%d blocks: whole is %v, findings %v", blocks, whole, result.Array.Findings)
		}
	}
}

func TestFaultsKeepWhatCameBefore(t *testing.T) {
	writes := 0
	full, _, err := recordOn(t, script(io.EOF, unbroken(100)...), func() error {
		if writes++; writes > 3 {
			return syscall.ENOSPC
		}
		return nil
	})
	testkit.Fails(t, err, "could not be written", syscall.ENOSPC.Error())
	unplugged, _, err := recordOn(t, script(errors.New("unplugged"), unbroken(30)...), func() error { return nil })
	testkit.Fails(t, err, "unplugged")
	_, _, err = recordOn(t, script(io.EOF, 0), func() error { return errors.New("jammed") })
	if code := analysis.Explain(err).Code; code != "not_written" {
		t.Errorf("a fault of the disk has the code %s", code)
	}

	for _, dir := range []string{full.Dir, unplugged.Dir} {
		s, err := storage.Open(dir)
		testkit.Must(t, err)
		if runs := storedRuns(t, dir); s.State != storage.Interrupted || !s.Setups[0].Findings.Has("recording_failed") || !slices.Equal(runs, [][2]int{{0, 300}}) {
			t.Errorf("%s with runs %v", s.State, runs)
		}
	}
}

func TestAFolderCopiedMidSurveyIsInterrupted(t *testing.T) {
	var once sync.Once
	writes, reached, resume := 0, make(chan struct{}), make(chan struct{})
	dir := storage.NewDir(t.TempDir())
	r := startOn(t, surveytest.Simulation(t, 0), dir, recording.Plan{Duration: 160}, func(d disk) disk {
		return faultyDisk{d, func() error {
			if writes++; writes > 150 {
				once.Do(func() { close(reached) })
				<-resume
			}
			return nil
		}}
	})
	<-reached
	snapshot := t.TempDir()
	testkit.Must(t, os.CopyFS(snapshot, os.DirFS(dir)))
	running, err := storage.Open(dir)
	close(resume)
	_, _, waitErr := r.Wait()
	testkit.Must(t, errors.Join(err, waitErr))

	s, err := storage.Open(snapshot)
	testkit.Must(t, err)
	result, err := s.Result()
	testkit.Must(t, err)
	if running.State != storage.Recording || s.State != storage.Interrupted || result.Array.Duration != 150 || result.Array.C40 == nil || !result.Array.Findings.Has("interrupted") {
		t.Errorf("%s and %s; %g s, findings %v", running.State, s.State, result.Array.Duration, result.Array.Findings)
	}
}

func TestARecordingIsNeverOverwritten(t *testing.T) {
	s, _ := surveytest.Record(t, script(io.EOF, 0), recording.Plan{})
	_, err := recording.Options{}.Record(t.Context(), script(io.EOF, 50), s.Dir, recording.Plan{})
	testkit.Fails(t, err, "already holds a survey")
	if runs := storedRuns(t, s.Dir); !slices.Equal(runs, [][2]int{{0, 10}}) {
		t.Errorf("runs %v", runs)
	}
}

// A satelliteDated source knows the date better than the system does.
type satelliteDated struct{ *scripted }

func (s satelliteDated) Open(context.Context, analysis.Layout) (daq.Stream, error) { return s, nil }

func (satelliteDated) Report() daq.Report {
	return daq.Report{Clock: daq.Clock{Source: "gnss", DateCertain: true}}
}

func TestAFixDatesTheSurveyAsWellAsItsSamples(t *testing.T) {
	source := satelliteDated{script(io.EOF, 0)}
	s, _ := surveytest.Record(t, source, recording.Plan{})
	if line, err := storage.Summarise(s.Dir); err != nil || !line.Created.Equal(source.Start()) {
		t.Errorf("it is listed under %v, and began at %v: %v", line.Created, source.Start(), err)
	}
}

func TestANewSurveyIsNeverSeenAsInterrupted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a folder cannot be renamed there while it is locked")
	}
	for range 10 {
		dir, seen := storage.NewDir(t.TempDir()), make(chan storage.State, 1)
		go func() {
			for t.Context().Err() == nil {
				if s, err := storage.Open(dir); err == nil {
					seen <- s.State
					return
				}
			}
		}()
		r, err := recording.Options{}.Record(t.Context(), script(io.EOF, 0), dir, recording.Plan{})
		testkit.Must(t, err)
		_, _, err = r.Wait()
		testkit.Must(t, err)
		if state := <-seen; state == storage.Interrupted {
			t.Fatal("sync would have sent it, with an empty recording")
		}
		if _, err := os.Stat(filepath.Join(dir, format.Lock)); err == nil {
			t.Fatal("the lock stayed behind")
		}
	}
}

func TestARecordingTouchesNothingBesideItsFolderUnlessTold(t *testing.T) {
	data, source := t.TempDir(), surveytest.Simulation(t, 0)
	record := func(o recording.Options, plan recording.Plan) *results.Result {
		_, result := surveytest.Finish(t)(o.Record(t.Context(), source, storage.NewDir(data), plan))
		return result
	}
	told, huddle := recording.Options{Calibration: storage.CalibrationIn(data)}, recording.Plan{Huddle: true, Duration: 80}
	if !record(recording.Options{}, huddle).Calibration.Usable || record(told, recording.Plan{Duration: 1}).Array.Calibrated {
		t.Error("a huddle has left its calibration beside its folder")
	}
	record(told, huddle)
	if record(recording.Options{}, recording.Plan{Duration: 1}).Array.Calibrated || !record(told, recording.Plan{Duration: 1}).Array.Calibrated {
		t.Error("the calibration beside a folder is not used as the options say")
	}
}
