package config

import (
	"testing"

	"tsuji/internal/testkit"
)

func TestMonitorExampleBuilds(t *testing.T) {
	c, err := Load("../../../examples/monitor.toml")
	testkit.Must(t, err)
	source, err := c.NewSource()
	testkit.Must(t, err)
	m, err := c.NewMonitor(source, t.TempDir())
	testkit.Must(t, err)
	if sensors := m.Status().Sensors; !c.Monitors() || sensors[1].Depth != 108 || *sensors[1].Azimuth != 40 {
		t.Errorf("sensors %+v", sensors)
	}
}
