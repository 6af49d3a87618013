package survey

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"tsuji/internal/testkit"
)

func TestALockThatChangesHandsIsNeverSharedOrUnseen(t *testing.T) {
	dir := t.TempDir()
	var holders, faults atomic.Int64
	var running sync.WaitGroup
	for range 16 {
		running.Go(func() {
			for range 300 {
				release, err := lock(dir)
				if err != nil {
					continue
				}
				if holders.Add(1) > 1 || !isLocked(dir) {
					faults.Add(1)
				}
				holders.Add(-1)
				release()
			}
		})
	}
	if running.Wait(); faults.Load() > 0 {
		t.Errorf("%d holders were not alone, or could not be seen", faults.Load())
	}
}

func TestANewSurveyIsNeverSeenAsInterrupted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a folder cannot be renamed there while it is locked")
	}
	for range 10 {
		dir, seen := NewDir(t.TempDir()), make(chan State, 1)
		go func() {
			for t.Context().Err() == nil {
				if s, err := Open(dir); err == nil {
					seen <- s.State
					return
				}
			}
		}()
		r, err := Record(t.Context(), script(io.EOF, 0), dir, Plan{})
		testkit.Must(t, err)
		_, _, err = r.Wait()
		testkit.Must(t, err)
		if state := <-seen; state == Interrupted {
			t.Fatal("sync would have sent it, with an empty recording")
		}
		if _, err := os.Stat(filepath.Join(dir, lockFile)); err == nil {
			t.Fatal("the lock stayed behind")
		}
	}
}
