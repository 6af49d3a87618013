package profile

import (
	"context"
	"runtime"
	"testing"

	"golang.org/x/sys/unix"

	"tsuji/analysis/invert"
	"tsuji/internal/testkit"
)

func TestOnlyTheWorkersYield(t *testing.T) {
	// The system call gives 20 less the niceness.
	priority := func() int {
		p, err := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid())
		if err != nil {
			t.Error(err)
		}
		return p
	}
	own, processors := priority(), runtime.GOMAXPROCS(0)
	s := &Service{work: func(_ context.Context, _ string, options invert.Options) (bool, error) {
		worker := make(chan int)
		go func() {
			options.OnWorker()
			worker <- priority()
		}()
		if p := <-worker; p != 1 || priority() != 1 || options.Workers != max(1, min(processors/2, runtime.NumCPU())) || runtime.GOMAXPROCS(0) != processors {
			t.Errorf("priorities %d and %d, %d workers on %d processors", p, priority(), options.Workers, runtime.GOMAXPROCS(0))
		}
		return false, nil
	}}
	testkit.Must(t, s.invert(t.Context(), "a"))
	if priority() != own || runtime.GOMAXPROCS(0) != processors {
		t.Errorf("afterwards the priority is %d, on %d processors", priority(), runtime.GOMAXPROCS(0))
	}
}
