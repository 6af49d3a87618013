package nodes

import (
	"time"

	"tsuji/internal/catalogue"
)

const (
	pulseWidth = 100 * time.Millisecond
	// longestRaise is the time to raise the line beyond which the edge's time is too
	// vague to use. What error remains is the same for all nodes, and so is no skew.
	longestRaise = 100 * time.Microsecond
	// mostVague is how many such pulses in a row are a fault.
	mostVague = 5
)

// A pulseLine is a GPIO output.
type pulseLine interface {
	// Set returns readings, from just before and after the edge, of a clock that nothing steers.
	Set(high bool) (before, after time.Duration, err error)
	Close() error
}

// generate sends a pulse about once a second. Linux cannot send it on time, so
// the array is told when it really went.
func (s *stream) generate(line pulseLine) {
	defer func() { _ = line.Close() }() // nothing is lost with it
	for vague := 0; s.sleep(time.Second - pulseWidth); {
		before, after, err := line.Set(true)
		if vague++; err == nil && after-before <= longestRaise {
			now := s.now()
			vague = 0
			s.with(func(a *array) { a.table.Sent(now, (before+after).Seconds()/2) })
		}
		s.sleep(pulseWidth)
		if err == nil {
			_, _, err = line.Set(false)
		}
		if err == nil && vague >= mostVague {
			err = catalogue.Error(catalogue.SlowPulse{Line: s.config.Pulse, Microseconds: longestRaise.Microseconds()})
		}
		s.with(func(a *array) { a.pulseErr = err })
	}
}
