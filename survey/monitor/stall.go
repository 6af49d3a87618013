package monitor

import "time"

// A source that has hung would lose every earthquake until someone came to the site.
const (
	stallLimit = time.Minute
	// openLimit outlasts the longest wait for nodes that can be configured.
	openLimit = 11 * time.Minute
)

// headway counts blocks and failed tries of the source, and says when the count was last seen to move.
type headway struct {
	steps, seen int64
	since       time.Time
}

// advance is update for a step of the watch.
func (m *Monitor) advance(change func(*Status)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.headway.steps++
	change(&m.status)
}

// Stalled reports whether the watch has stood still for long, judging by this call and
// earlier ones. A source that is missing is no stall for as long as it is tried again.
func (m *Monitor) Stalled(now time.Time) bool {
	canWait := m.source.Describe().CanWait // it loses nothing, and a replay sits out its gaps
	m.mu.Lock()
	defer m.mu.Unlock()
	h := &m.headway
	if h.since.IsZero() || h.steps != h.seen || canWait || m.status.State == Stopped {
		h.seen, h.since = h.steps, now
	}
	if m.status.State == Waiting {
		return now.Sub(h.since) > openLimit
	}
	return now.Sub(h.since) > stallLimit
}
