package nodes

import (
	"tsuji/analysis"
	"tsuji/internal/catalogue"
)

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
		f.Note(catalogue.CoastingSkew{Microseconds: 1e6 * max(steady, coasting), Limit: 1e6 * coastingLimit})
	} else if steady > steadyLimit {
		f.Note(catalogue.SteadySkew{Microseconds: 1e6 * steady, Limit: 1e6 * steadyLimit})
	}
	if a.pulseErr != nil {
		f.Note(catalogue.PulseNotGenerated{Cause: a.pulseErr})
	}
	if a.dropped > 0 {
		f.Note(catalogue.RecorderBehindNodes{Seconds: float64(a.dropped) / rate})
	}
	return f
}

func (n *node) report(f *analysis.Findings) {
	t := n.troubles
	if t.absent > 0 {
		f.Note(catalogue.NodeLost{Node: n.name(), Sensors: n.sensorList(), Seconds: t.absent, First: t.firstAbsent})
	}
	n.reportLosses(f)
	if t.untimed > 0 {
		f.Note(catalogue.SamplesUntimed{Node: n.name(), Sensors: n.sensorList(), Seconds: t.untimed})
	} else if t.longestCoast > notableCoast {
		f.Note(catalogue.PulseLost{Node: n.name(), Sensors: n.sensorList(), Seconds: t.longestCoast})
	}
	if t.failedTest {
		f.Note(catalogue.NodeFailedSelfTest{Node: n.name(), Sensors: n.sensorList()})
	}
	if n.twin != "" {
		f.Note(catalogue.NamesakeIgnored{Node: n.name(), Sensors: n.sensorList(), Port: n.twin})
	}
	for _, tap := range n.taps {
		if count := t.clipped[tap.input]; count > 0 {
			f.Note(catalogue.NodeInputClipped{Station: tap.sensor, Channel: tap.name, Count: count})
		}
	}
}

func (n *node) reportLosses(f *analysis.Findings) {
	if n.troubles.lost > 0 {
		f.Note(catalogue.SerialErrors{Node: n.name(), Sensors: n.sensorList(), Count: n.troubles.lost})
	}
	if n.troubles.restarts > 0 {
		f.Note(catalogue.ConverterRestarted{Node: n.name(), Sensors: n.sensorList(), Count: n.troubles.restarts})
	}
}
