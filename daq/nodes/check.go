package nodes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/nodes/internal/nodewire"
)

const (
	// testLevel is the converter's own, in counts at any gain. It is only nominal.
	testLevel     = (1 << 23) * 2 / 15
	testTolerance = 0.1
)

var converterFaults = map[nodewire.State]string{
	nodewire.DeadBus:   "gets no answer from its converter. Check the converter's supply and its SPI wires.",
	nodewire.WrongChip: "has a converter that is not an ADS131M04. Fit one.",
	nodewire.Garbled:   "gets garbled answers from its converter. Shorten the SPI wires and check their ground.",
	nodewire.NoData:    "gets no regular DRDY from its converter. Check the CLKIN and DRDY wires.",
}

// Check lists the configured nodes, then whatever else is on the ports.
func (r *rig) Check(ctx context.Context) (devices []daq.Device) {
	s := r.connect()
	s.settle(ctx)
	s.with(func(a *array) { devices = a.devices(s.now()) })
	_ = s.Close() // it cannot fail
	return devices
}

// settled reports whether all nodes are ready, or no wait can make them so.
func (a *array) settled(now float64) bool {
	awaited := func(n *node) bool {
		return !n.present(now) || !n.run.flowing || !n.timed() && a.pulseErr == nil
	}
	return len(a.links) == 0 || !slices.ContainsFunc(a.nodes, awaited)
}

// obstacles returns what keeps a recording from beginning.
func (a *array) obstacles(now float64) error {
	var messages []string
	for _, d := range a.devices(now) {
		for _, fault := range d.Faults {
			messages = append(messages, fault.Message)
		}
	}
	if messages == nil {
		return nil
	}
	return errors.New(strings.Join(messages, "\n"))
}

func (a *array) devices(now float64) (devices []daq.Device) {
	if a.table.Generated {
		d := daq.Device{Name: "pulse on " + a.config.Pulse, Found: "GPIO line"}
		if a.pulseErr != nil {
			d.Found = ""
			d.Faults.Add("pulse_line", "The pulse cannot be generated: %v.", a.pulseErr)
		}
		devices = append(devices, d)
	}
	for _, n := range a.nodes {
		d := a.inspect(n, now)
		n.sign(d.Faults)
		n.sign(d.Notes)
		devices = append(devices, d)
	}
	// A spare port matters only if a node may be behind it.
	ports := daq.Device{Name: "ports " + strings.Join(a.config.Ports, ", "), Found: fmt.Sprintf("%d open", len(a.links))}
	if slices.ContainsFunc(a.nodes, func(n *node) bool { return !n.present(now) }) {
		ports.Faults = a.sparePorts()
	} else {
		ports.Notes = a.sparePorts()
	}
	if len(ports.Faults)+len(ports.Notes) > 0 {
		devices = append(devices, ports)
	}
	return devices
}

func (a *array) sparePorts() (f analysis.Findings) {
	for _, err := range a.refusals {
		f.Add("port_unavailable", "A port cannot be used: %v.", err)
	}
	for _, device := range slices.Sorted(maps.Keys(a.links)) {
		switch l := a.links[device]; {
		case l.heard && a.node(l.status.Identity) == nil:
			f.Add("node_unknown", "The node on %s calls itself %q, and no sensor has that node. Correct a sensor's node, or unplug it.", l.path, l.status.Identity)
		case !l.heard && l.scanner.Skipped > 0:
			f.Add("port_garbled", "%s sends bytes but no frames. Check that it is a node, that it runs at %d baud, and that its wires are not swapped.", l.path, a.config.Baud)
		case !l.heard:
			f.Add("port_silent", "%s is silent. Check the node's power and cable, and that it has been flashed.", l.path)
		}
	}
	return f
}

func (a *array) inspect(n *node, now float64) daq.Device {
	d := daq.Device{Name: "node " + n.identity.String()}
	if !n.present(now) {
		d.Faults.Add("node_missing", "%s does not answer on any port. Plug it in, and check its identity and nodes.ports.", n)
		return d
	}
	d.Name, d.Found = d.Name+" on "+n.link.path, fmt.Sprintf("node with protocol %d", n.status.Version)
	switch {
	case n.twin != "":
		d.Faults.Add("node_duplicate", "%s answers on both %s and %s. Flash one of them with another identity.", n, n.link.path, n.twin)
	case !usable(n.status):
		d.Faults.Add("node_firmware", "%s has a protocol or a rate that this program cannot use. Flash it with this release's firmware.", n)
	case n.status.State != nodewire.Working:
		d.Faults.Add("converter_fault", "%s %s", n, cmp.Or(converterFaults[n.status.State], "reports a fault of its converter. Replace the node."))
	case !n.run.flowing:
		d.Faults.Add("node_deaf", "%s is heard, but sends no samples within half a second of being asked. Check its cable, above all the wire to its RXD pin.", n)
	default:
		a.inspectRunning(n, &d)
	}
	return d
}

func (a *array) inspectRunning(n *node, d *daq.Device) {
	for _, tap := range n.taps {
		level := n.status.Test[tap.input]
		d.SelfTest = append(d.SelfTest, daq.SelfTest{Input: tap.input, Measured: float64(level), Expected: testLevel, Pass: passes(level)})
	}
	if failed := n.failedInputs(); len(failed) > 0 {
		d.Faults.Add("self_test_failed", "%s misreads its test level on the inputs %v. Check the converter's analogue supply, or replace it.", n, failed)
	}
	n.reportLosses(&d.Notes)
	source := "Check the wire to its pin D8, and that the GNSS receiver has a fix."
	if a.table.Generated {
		source = fmt.Sprintf("Check the wire from %s to its pin D8.", a.config.Pulse)
	}
	d.Clock = "not locked"
	switch r := &n.run; {
	case r.inverted:
		d.Faults.Add("pulse_inverted", "%s sees the pulse upside down. Swap the two wires of its pulse pair.", n)
	case n.timed():
		d.Rate = float64(n.status.TickRate) / float64(n.status.Period) * r.clock.Rate()
		d.Clock = fmt.Sprintf("locked to the pulse, %+.0f ppm", 1e6*(r.clock.Rate()-1))
	case r.edges < 3:
		d.Faults.Add("pulse_missing", "%s does not see the pulse. %s", n, source)
	default:
		d.Faults.Add("pulse_irregular", "%s sees edges, but not one a second by its own clock. Check nodes.pulse, that the board runs at the frequency of its firmware, and the pulse's wiring.", n)
	}
}

func passes(level int32) bool { return math.Abs(float64(level)/testLevel-1) <= testTolerance }

func (n *node) failedInputs() (inputs []int) {
	for _, tap := range n.taps {
		if !passes(n.status.Test[tap.input]) {
			inputs = append(inputs, tap.input)
		}
	}
	return inputs
}
