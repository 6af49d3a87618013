package nodes

import "tsuji/analysis"

const (
	steadyLimit   = 20e-6  // of the skew with the pulse, s
	coastingLimit = 100e-6 // and without it
	// notableCoast passes over a missed pulse or two.
	notableCoast = 3.5
)

// findings describes the recording so far.
func (a *array) findings() (f analysis.Findings) {
	for _, n := range a.nodes {
		before := len(f)
		n.report(&f)
		n.sign(f[before:])
	}
	if steady, coasting := a.skew(); coasting > coastingLimit {
		f.Add("clock_skew", "Without the pulse the nodes' clocks may have been %.0f µs apart, and %.0f µs is the limit. Phase velocities at high frequency may be biased. Restore the pulse and record again.",
			1e6*max(steady, coasting), 1e6*coastingLimit)
	} else if steady > steadyLimit {
		f.Add("clock_skew", "The nodes' clocks were up to %.0f µs apart, and %.0f µs is the limit. Check the pulse's wiring, shade the nodes from sun and wind, or fit them with crystals.", 1e6*steady, 1e6*steadyLimit)
	}
	if a.pulseErr != nil {
		f.Add("pulse_line", "The pulse cannot be generated: %v.", a.pulseErr)
	}
	if a.dropped > 0 {
		f.Add("reader_too_slow", "The recorder fell minutes behind, and %.1f s of samples were lost. Stop other programs on the unit.", float64(a.dropped)/rate)
	}
	return f
}

func (n *node) report(f *analysis.Findings) {
	t := n.troubles
	if t.absent > 0 {
		f.Add("node_lost", "%s gave no samples for %.1f s, first at %.1f s; that is a gap. Check its cable and power.", n, t.absent, t.firstAbsent)
	}
	n.reportLosses(f)
	if t.untimed > 0 {
		f.Add("pulse_lost", "%s was so long without the pulse that %.1f s of its samples could not be timed, and are a gap. Check the pulse's source and wiring.", n, t.untimed)
	} else if t.longestCoast > notableCoast {
		f.Add("pulse_lost", "%s ran for %.0f s without the pulse. Check the pulse's source and wiring.", n, t.longestCoast)
	}
	if t.failedTest {
		f.Add("self_test_failed", "%s failed its self-test when it came back. Run tsuji check.", n)
	}
	if n.twin != "" {
		f.Add("node_duplicate", "%s has a namesake on %s, which was ignored. Flash one of them with another identity.", n, n.twin)
	}
	for _, tap := range n.taps {
		if count := t.clipped[tap.input]; count > 0 {
			f.Add("converter_clipped", "%s reached the converter's limit in %d conversions; the samples around them are gaps. Lower its gain.", tap.name, count).Station = tap.sensor
		}
	}
}

func (n *node) reportLosses(f *analysis.Findings) {
	if n.troubles.lost > 0 {
		f.Add("serial_errors", "%s lost %d conversions on the way to the host; they are gaps. Check its cable, and keep it away from motors.", n, n.troubles.lost)
	}
	if n.troubles.restarts > 0 {
		f.Add("converter_restarted", "%s restarted its converter after a fault, %d in all; each is a gap. Check the node's supply and its wires to the converter.", n, n.troubles.restarts)
	}
}
