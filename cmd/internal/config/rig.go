package config

import (
	"context"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"tsuji/daq"
	"tsuji/daq/gnss"
)

// addProcessors gives Go's scheduler more processors than there are cores. With none
// to spare, a conversion would wait there for 10 ms behind an analysis or a reply,
// where the kernel lets a thread that has slept go first.
var addProcessors = sync.OnceFunc(func() { runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2) })

// newRig builds a hardware source from its section, the sensors and the GNSS receiver.
func newRig[C interface{ Claims() []daq.Claim }](c *Config, section C, build func(C, []daq.Wiring, daq.Calendar) (daq.Rig, error)) (daq.Source, error) {
	wirings, err := wire(c.Sensors)
	if err != nil {
		return nil, err
	}
	if err := c.checkClaims(slices.Concat(section.Claims(), c.GNSS.Claims())); err != nil {
		return nil, err
	}
	addProcessors()
	if !c.lines.has("gnss") {
		return build(section, wirings, c.Calendar)
	}
	receiver, err := gnss.New(c.GNSS)
	if err != nil {
		return nil, err
	}
	rig, err := build(section, wirings, receiver)
	if err != nil {
		_ = receiver.Close() // the setting's fault is the one to report
		return nil, err
	}
	return located{rig, receiver}, nil
}

func (c *Config) checkClaims(claims []daq.Claim) error {
	owners := map[string]string{}
	for _, claim := range claims {
		resource := claim.Resource
		if device, err := filepath.EvalSymlinks(resource); err == nil && filepath.IsAbs(resource) {
			resource = device // as /dev/serial0 is /dev/ttyS0
		}
		if owner, taken := owners[resource]; taken && owner != claim.Key {
			return daq.BadSetting(claim.Key, "%s is already taken by %s: give one of them another", claim.Resource, c.lines.describe(owner))
		}
		owners[resource] = claim.Key
	}
	return nil
}

// located is a rig and its GNSS receiver.
type located struct {
	daq.Rig
	receiver *gnss.Receiver
}

func (l located) Check(ctx context.Context) []daq.Device {
	return append(l.Rig.Check(ctx), l.receiver.Check(ctx))
}

func (l located) Location() *daq.Location { return l.receiver.Location() }

func (l located) Close() error { return l.receiver.Close() }
