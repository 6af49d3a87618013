package nodes

import "time"

const (
	pulseWidth = 100 * time.Millisecond
	// longestRaise is the time to raise the line beyond which the edge's time is too
	// vague to use. What error remains is the same for all nodes, and so is no skew.
	longestRaise = 100 * time.Microsecond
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
	for s.sleep(time.Second - pulseWidth) {
		before, after, err := line.Set(true)
		if err == nil && after-before <= longestRaise {
			now := s.now()
			s.with(func(a *array) { a.table.Sent(now, (before+after).Seconds()/2) })
		}
		s.sleep(pulseWidth)
		if err == nil {
			_, _, err = line.Set(false)
		}
		s.with(func(a *array) { a.pulseErr = err })
	}
}
