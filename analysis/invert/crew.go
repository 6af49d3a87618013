package invert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

// A crew shares out tasks. Each task draws from a random stream of its own and
// has its own place in the outcome, so the number of workers changes nothing.
type crew struct {
	Options
	ctx   context.Context
	seed  uint64
	tasks int // in all rounds

	mutex sync.Mutex
	done  int
}

// each runs a round of n tasks. A task should return early once the context has ended.
func (c *crew) each(n int, task func(i int, random *rand.Rand) candidate) ([]candidate, error) {
	var (
		group   sync.WaitGroup
		next    atomic.Int64
		outcome = make([]candidate, n)
		faults  = make([]error, min(n, cmp.Or(max(c.Workers, 0), runtime.GOMAXPROCS(0))))
		before  = c.done
	)
	for worker := range faults {
		group.Go(func() {
			// The caller cannot catch a panic here, and may have a recording to protect.
			defer func() {
				if fault := recover(); fault != nil {
					faults[worker] = fmt.Errorf("the search failed: %v", fault)
				}
			}()
			if c.OnWorker != nil {
				c.OnWorker()
			}
			for i := int(next.Add(1)) - 1; i < n && c.ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				outcome[i] = task(i, rand.New(rand.NewPCG(c.seed, uint64(before+i))))
				c.advance()
			}
		})
	}
	group.Wait()
	return outcome, cmp.Or(c.ctx.Err(), errors.Join(faults...))
}

func (c *crew) advance() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.done++
	if c.Progress != nil {
		c.Progress(float64(c.done) / float64(c.tasks))
	}
}
