package storage

import (
	"sync"
	"sync/atomic"
	"testing"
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
