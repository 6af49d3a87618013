package upload

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
	"testing/iotest"
	"time"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
	"tsuji/survey/storage"
)

func idle(t *testing.T) *pacer {
	return &pacer{ctx: t.Context(), busy: func() bool { return false }, now: time.Now}
}

func TestADeliveryGoesOnFromWhereItBroke(t *testing.T) {
	errCut := errors.New("cut")
	testkit.Check(t, func(rt *rapid.T) {
		target := t.TempDir()
		s, err := openFolder(target, idle(t))
		testkit.Must(t, err)
		data := rapid.SliceOfN(rapid.Byte(), 1, 200).Draw(rt, "data")
		attempt := func(data []byte, cut int) (int64, error) {
			var transfer Transfer
			err := s.deliver("a", []parcel{{manifest, contentOf(data), func(offset int64) (io.ReadCloser, error) {
				return transfer.count(io.NopCloser(io.MultiReader(bytes.NewReader(data[offset:cut]), iotest.ErrReader(errCut))), nil)
			}, &content{}}})
			return transfer.Bytes, err
		}
		cut := rapid.IntRange(0, len(data)-1).Draw(rt, "cut")
		if _, err := attempt(data, cut); !errors.Is(err, errCut) || storage.IsFolder(filepath.Join(target, "a")) {
			rt.Fatalf("a cut gave %v, or left a survey in sight", err)
		}
		edited := rapid.Bool().Draw(rt, "edited meanwhile")
		if edited {
			data[0]++
		}
		n, err := attempt(data, len(data))
		if err != nil || read(t, target, "a/"+manifest) != string(data) || !edited && n != int64(len(data)-cut) {
			rt.Fatalf("the rest took %d bytes and gave %v", n, err)
		}
	})
}

func TestARecordingSlowsOrEndsARun(t *testing.T) {
	var clock time.Time
	recording, p := false, idle(t)
	p.busy, p.now = func() bool { return recording }, func() time.Time { return clock }
	p.after = func(d time.Duration) <-chan time.Time {
		clock = clock.Add(d)
		return time.After(0)
	}
	seconds := func() (float64, error) {
		clock = clock.Add(time.Minute)
		start := clock
		_, err := measure(p.reader(io.NopCloser(bytes.NewReader(make([]byte, 4*trickle))), nil))
		return clock.Sub(start).Seconds(), err
	}
	for _, want := range []float64{0, 4} {
		if got, err := seconds(); got != want || err != nil {
			t.Errorf("it waited %g s with %v, want %g s", got, err, want)
		}
		recording = true
	}
	p.yield = true
	if _, err := seconds(); !errors.Is(err, errRecording) {
		t.Errorf("got %v", err)
	}
}

func TestTheServiceRunsWhenThereIsAReason(t *testing.T) {
	t.Parallel()
	data, stick := t.TempDir(), filepath.Join(t.TempDir(), "stick")
	recording, clock := false, time.Unix(1e9, 0)
	s, err := NewService(data, Config{To: stick}, func() bool { return recording })
	testkit.Must(t, err)
	step := func(folder string, want State, activity string) {
		t.Helper()
		s.step(t.Context(), func() time.Time { return clock })
		if got := s.State(folder); got != want || s.Status().Activity != activity {
			t.Fatalf("%s is %s with %+v, want %s and %s", folder, got, s.Status(), want, activity)
		}
	}
	dir := newSurvey(t, data, "a")
	step("a", Pending, "idle")
	testkit.Says(t, s.Status().Error, "stick")
	testkit.Must(t, os.Mkdir(stick, 0o755))
	step("a", Synced, "idle")

	rename(t, dir, "edited")
	step("a", Changed, "idle")
	clock = clock.Add(restInterval)
	step("a", Synced, "idle")

	recording = true
	newSurvey(t, data, "b")
	step("b", Pending, "paused")
	s.recording = func() bool { recording = !recording; return recording } // begins just after the run has
	step("b", Pending, "paused")
	s.recording = func() bool { return false }
	step("b", Synced, "idle")

	s.Request(false, true)
	step("b", Pending, "idle")
	if status := s.Status(); status.Error != "" || !status.LastSuccess.Equal(clock) || len(status.Notable) != 2 || storage.IsFolder(dir) {
		t.Errorf("after freeing: %+v", status)
	}
	ctx, cancel := context.WithCancel(t.Context())
	s.recording = func() bool { cancel(); return true }
	s.Run(ctx)
}

func BenchmarkStates(b *testing.B) {
	for _, n := range []int{1000, 10000} {
		data, old := b.TempDir(), time.Now().Add(-time.Hour)
		s, err := NewService(data, Config{To: "stick"}, nil)
		testkit.Must(b, err)
		for i := range n {
			dir := filepath.Join(data, fmt.Sprint(i))
			file := filepath.Join(dir, manifest)
			testkit.Must(b, errors.Join(os.Mkdir(dir, 0o755), os.WriteFile(file, nil, 0o644), os.Chtimes(file, old, old), os.Chtimes(dir, old, old)))
			s.State(fmt.Sprint(i))
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				for i := range n {
					s.State(fmt.Sprint(i))
				}
			}
		})
	}
}
