package config

import (
	"errors"
	"fmt"
	"path/filepath"

	"tsuji/daq"
	"tsuji/survey/monitor"
)

// Monitors reports whether the file has a [monitor] section.
func (c *Config) Monitors() bool { return c.lines.has("monitor") }

// NewMonitor builds the monitor of the [monitor] section, on the file's source.
func (c *Config) NewMonitor(source daq.Source, dataDir string) (*monitor.Monitor, error) {
	section := c.Monitor
	if section.Model != "" && !filepath.IsAbs(section.Model) {
		section.Model = filepath.Join(filepath.Dir(c.path), section.Model)
	}
	m, err := monitor.New(source, dataDir, section)
	if setting, ok := errors.AsType[*daq.SettingError](err); ok {
		return nil, fmt.Errorf("%s: %s: %s", c.path, c.lines.describe(setting.Key), setting.Problem)
	}
	return m, err
}
