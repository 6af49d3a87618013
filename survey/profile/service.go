package profile

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"tsuji/analysis"
	"tsuji/analysis/invert"
	"tsuji/internal/catalogue"
	"tsuji/survey/storage"
)

// A State says what the service is doing about a survey.
type State string

// The states. After Idle, [Stored] has the profile if there is one.
const (
	Idle      State = "idle"
	Queued    State = "queued"
	Running   State = "running"
	Cancelled State = "cancelled"
	Failed    State = "failed"
)

// A Status is a survey's place in the service.
type Status struct {
	State State `json:"state"`
	// Progress is from 0 to 1 while it is running.
	Progress float64 `json:"progress"`
	// Error says why it failed.
	Error string `json:"error,omitempty"`
	// Problem is the Error as data.
	Problem *analysis.Finding `json:"problem,omitempty"`
}

// A Service inverts surveys one after another, at the lowest priority. It takes up to half of
// GOMAXPROCS, so a program that wants it on all cores sets that to twice their number. Surveys are
// named by their folders. The zero value is ready, and its methods may be called from any goroutine.
type Service struct {
	// Saved, if set before Run, is called with the folder of each profile that has been stored.
	Saved func(dir string)

	mutex    sync.Mutex
	queue    []string
	statuses map[string]Status
	current  string             // the folder that is running and still wanted
	cancel   context.CancelFunc // ends it
	wake     chan struct{}
	// work stands in for update in tests.
	work func(ctx context.Context, dir string, options invert.Options) (saved bool, err error)
}

// lock also makes the zero value ready.
func (s *Service) lock() (unlock func()) {
	s.mutex.Lock()
	if s.wake == nil {
		s.wake, s.statuses = make(chan struct{}, 1), map[string]Status{}
	}
	return s.mutex.Unlock
}

// Queue asks for a survey's profile, and returns at once. A survey that is running begins again,
// as it may have changed. One whose stored profile is up to date is passed over.
func (s *Service) Queue(dir string) {
	defer s.lock()()
	s.drop(dir)
	s.queue, s.statuses[dir] = append(s.queue, dir), Status{State: Queued}
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Cancel takes a survey out of the queue, or stops its inversion.
func (s *Service) Cancel(dir string) {
	defer s.lock()()
	if state := s.statuses[dir].State; state == Queued || state == Running {
		s.drop(dir)
		s.statuses[dir] = Status{State: Cancelled}
	}
}

func (s *Service) drop(dir string) {
	s.queue = slices.DeleteFunc(s.queue, func(other string) bool { return other == dir })
	if s.current == dir && s.cancel != nil {
		s.cancel()
		s.current = ""
	}
}

// Status tells how a survey's inversion stands.
func (s *Service) Status(dir string) Status {
	defer s.lock()()
	if status, ok := s.statuses[dir]; ok {
		return status
	}
	return Status{State: Idle}
}

// Run works through the queue until the context ends. Call it once.
func (s *Service) Run(ctx context.Context) {
	for ctx.Err() == nil {
		job, cancel := context.WithCancel(ctx)
		if dir, ok := s.next(cancel); ok {
			s.finish(dir, s.invert(job, dir))
		} else {
			select {
			case <-ctx.Done():
			case <-s.wake:
			}
		}
		cancel()
	}
}

func (s *Service) next(cancel context.CancelFunc) (dir string, ok bool) {
	defer s.lock()()
	if len(s.queue) == 0 {
		return "", false
	}
	s.current, s.queue, s.cancel = s.queue[0], s.queue[1:], cancel
	s.statuses[s.current] = Status{State: Running}
	return s.current, true
}

func (s *Service) finish(dir string, err error) {
	defer s.lock()()
	if s.current != dir {
		return // it has been cancelled or queued again, and its status says so
	}
	s.current = ""
	delete(s.statuses, dir)
	if err != nil {
		s.statuses[dir] = Status{State: Failed, Error: err.Error(), Problem: analysis.Explain(err)}
	}
}

func (s *Service) invert(ctx context.Context, dir string) error {
	// The workers leave half of Go's processors to others. Otherwise acquisition would
	// wait there for them, and the system would never see that it comes first.
	workers := max(1, min(runtime.GOMAXPROCS(0)/2, runtime.NumCPU()))
	options := invert.Options{Workers: workers, OnWorker: yield, Progress: func(done float64) {
		defer s.lock()()
		if s.current == dir {
			s.statuses[dir] = Status{State: Running, Progress: done}
		}
	}}
	work := s.work
	if work == nil {
		work = update
	}
	var (
		group sync.WaitGroup
		saved bool
		err   error
	)
	group.Go(func() {
		// No fault in a profile may end the process, which may be recording.
		defer func() {
			if fault := recover(); fault != nil {
				err = catalogue.Error(catalogue.InversionFailed{Cause: fmt.Errorf("%v", fault)})
			}
		}()
		yield()
		saved, err = work(ctx, dir, options)
	})
	group.Wait()
	if saved && s.Saved != nil {
		s.Saved(dir)
	}
	return err
}

// update makes sure that a survey's stored profile is that of its present result, by the present method.
func update(ctx context.Context, dir string, options invert.Options) (saved bool, err error) {
	s, err := storage.Open(dir)
	if err != nil {
		return false, err
	}
	if s.State == storage.Recording {
		return false, storage.ErrBusy
	}
	r, err := s.Result()
	if err != nil {
		return false, err
	}
	if stored := Stored(dir, r); stored != nil && !stored.Outdated() {
		return false, nil
	}
	if err := checkFormat(dir); err != nil {
		return false, err
	}
	p, err := Compute(ctx, r, options)
	if err == nil {
		err = p.Save(dir)
	}
	return err == nil, err
}
