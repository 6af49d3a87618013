package monitor

import "time"

// A source that has hung would lose every earthquake until someone came to the site.
const (
	stallLimit = time.Minute
	// openLimit outlasts the longest wait for nodes that can be configured.
	openLimit = 11 * time.Minute
)

// movement counts blocks and failed tries of the source, and says when the count was last seen to move.
type movement struct {
	steps, seen int64
	since       time.Time
}

// advance is update for a step of the watch.
func (m *Monitor) advance(change func(*Status)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.movement.steps++
	change(&m.status)
}

// Stalled reports whether the watch has stood still for long, judging by this call and
// earlier ones. A source that is missing is no stall for as long as it is tried again.
func (m *Monitor) Stalled(now time.Time) bool {
	canWait := m.source.Describe().CanWait // it loses nothing, and a replay sits out its gaps
	m.mu.Lock()
	defer m.mu.Unlock()
	last := &m.movement
	if last.since.IsZero() || last.steps != last.seen || canWait || m.status.State == Stopped {
		last.seen = last.steps
		last.since = now
	}
	if m.status.State == Waiting {
		return now.Sub(last.since) > openLimit
	}
	return now.Sub(last.since) > stallLimit
}
