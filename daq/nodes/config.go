// Package nodes is the rig with a digitizer beside each geophone. Every node has
// its own clock and serial line, and captures a pulse that all share. The host
// fits the clocks to that pulse and resamples the nodes onto one grid.
// docs/rig-nodes.md has the wiring.
package nodes

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/nodes/internal/nodewire"
)

// pulsePPS is the setting for a pulse that comes exactly once a second.
const pulsePPS = "pps"

// Config is the section [nodes] of a configuration file.
type Config struct {
	// Ports are paths or patterns. No other port is ever opened. Any node may be on any of them.
	Ports []string `toml:"ports"`
	Baud  int      `toml:"baud"`
	// Pulse is "pps" for that of a GNSS receiver, or the name of the GPIO line on which to generate one.
	Pulse string `toml:"pulse"`
	// Startup is how many seconds the nodes have to answer and lock to the pulse.
	Startup float64 `toml:"startup"`
}

// DefaultConfig suits the project's firmware. It names no port.
func DefaultConfig() Config { return Config{Baud: 250000, Pulse: pulsePPS, Startup: 12} }

// Claims lists the pulse's line, the ports, and what their patterns match at present.
// For that it lists the patterns' folders. It opens no device, and New does not call it.
func (c Config) Claims() (claims []daq.Claim) {
	if c.Pulse != pulsePPS {
		claims = append(claims, daq.Claim{Key: "nodes.pulse", Resource: c.Pulse})
	}
	var paths []string
	for _, pattern := range c.Ports {
		matches, _ := filepath.Glob(pattern) // New reports a bad pattern
		paths = append(append(paths, pattern), matches...)
	}
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		claims = append(claims, daq.Claim{Key: "nodes.ports", Resource: path})
	}
	return claims
}

func (c Config) validate() error {
	if len(c.Ports) == 0 {
		return daq.BadSetting("nodes.ports", `no port is named: list the nodes' serial ports, such as ["/dev/serial/by-id/usb-FTDI_*"]`)
	}
	for _, pattern := range c.Ports {
		if _, err := filepath.Match(pattern, ""); err != nil || pattern == "" {
			return daq.BadSetting("nodes.ports", "%q is neither a path nor a pattern: use a name that /dev/serial/by-id lists, with * for any text", pattern)
		}
	}
	switch {
	case c.Baud < 9600 || c.Baud > 4000000:
		return daq.BadSetting("nodes.baud", "%d is not from 9600 to 4000000: the firmware uses 250000", c.Baud)
	case c.Pulse != pulsePPS && !linePattern.MatchString(c.Pulse):
		return daq.BadSetting("nodes.pulse", `%q is no source of a pulse: use "pps" for a GNSS receiver's, or a line such as "GPIO18" for the Pi to generate it`, c.Pulse)
	case !(c.Startup >= 4 && c.Startup <= 600):
		return daq.BadSetting("nodes.startup", "%g is not from 4 to 600 seconds: a node needs three pulses to lock", c.Startup)
	}
	return nil
}

var (
	linePattern     = regexp.MustCompile(`^[A-Z][A-Z_]*[0-9]+$`)
	identityPattern = regexp.MustCompile(`^[A-Za-z0-9_-]{1,8}$`)
	possibleGains   = []float64{1, 2, 4, 8, 16, 32, 64, 128}
)

// A plan is what the configuration asks of one node.
type plan struct {
	identity nodewire.Identity
	sensors  []string
	gains    [nodewire.Inputs]byte
	taps     []tap
}

// A tap leads a node's input to a channel of the stream.
type tap struct {
	input, channel int
	sensor, name   string
}

// name and sensorList are how findings refer to the node.
func (p *plan) name() string       { return p.identity.String() }
func (p *plan) sensorList() string { return strings.Join(p.sensors, ", ") }

// sign makes the node's sensor the station of findings about it. A node with several names none.
func (p *plan) sign(findings analysis.Findings) {
	for i := 0; i < len(findings) && len(p.sensors) == 1; i++ {
		findings[i].Station = p.sensors[0]
	}
}

// makePlans groups the sensors by node.
func makePlans(wirings []daq.Wiring) (plans []*plan, err error) {
	if len(wirings) == 0 {
		return nil, daq.BadSetting("sensor", "there is no sensor: add a [[sensor]] table for each")
	}
	channel := 0
	for i, w := range wirings {
		key := fmt.Sprintf("sensor.%d.", i)
		if !identityPattern.MatchString(w.Node) {
			return nil, daq.BadSetting(key+"node", "%q is no identity: give the 1 to 8 letters, digits, - or _ that the node of sensor %s was flashed with", w.Node, w.Name)
		}
		identity := nodewire.NewIdentity(w.Node)
		k := slices.IndexFunc(plans, func(p *plan) bool { return p.identity == identity })
		if k < 0 {
			k, plans = len(plans), append(plans, &plan{identity: identity, gains: [...]byte{1, 1, 1, 1}})
		}
		if err := plans[k].connect(w, key, channel); err != nil {
			return nil, err
		}
		channel += len(w.Components)
	}
	return plans, nil
}

// connect adds a sensor whose first component is the given channel.
func (p *plan) connect(w daq.Wiring, key string, channel int) error {
	if len(w.Inputs) != len(w.Components) || len(w.Responses) != len(w.Components) {
		return daq.BadSetting(key+"inputs", "sensor %s has the components %s: give an input and a gain for each", w.Name, w.Components)
	}
	for c, input := range w.Inputs {
		gain := w.Responses[c].Gain
		if input < 0 || input >= nodewire.Inputs {
			return daq.BadSetting(key+"inputs", "a node has no input %d: use 0 to %d", input, nodewire.Inputs-1)
		}
		if k := slices.IndexFunc(p.taps, func(t tap) bool { return t.input == input }); k >= 0 {
			return daq.BadSetting(key+"inputs", "input %d of node %s is already taken by %s: use another input or node", input, w.Node, p.taps[k].name)
		}
		if !slices.Contains(possibleGains, gain) {
			return daq.BadSetting(key+"gain", "the ADS131M04 has no gain of %g: use 1, 2, 4, 8, 16, 32, 64 or 128", gain)
		}
		p.gains[input] = byte(gain)
		p.taps = append(p.taps, tap{input, channel + c, w.Name, w.Name + " " + w.Components[c:c+1]})
	}
	p.sensors = append(p.sensors, w.Name)
	return nil
}
