package monitor

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tsuji/analysis/borehole"
	"tsuji/analysis/ground"
	"tsuji/daq"
	"tsuji/internal/fileio"
	"tsuji/internal/quake"
	"tsuji/survey/monitor/internal/quakes"
)

// Config is the [monitor] section of a configuration file. Times are in seconds.
type Config struct {
	// Site names the earthquakes' folders in lists.
	Site string `toml:"site"`
	// Model is the file of the starting model, and Ground that model itself, which takes its place.
	Model   string       `toml:"model"`
	Ground  ground.Model `toml:"-"`
	Sensors []Sensor     `toml:"sensor"`
	// A sensor is triggered while the ratio of its short to its long mean of
	// energy, having reached On, stays above Off.
	STA float64 `toml:"sta"`
	LTA float64 `toml:"lta"`
	On  float64 `toml:"on"`
	Off float64 `toml:"off"`
	// Votes is how many sensors must be triggered at once. Two ignore footsteps at the surface.
	Votes     int     `toml:"votes"`
	PreEvent  float64 `toml:"pre_event"`
	PostEvent float64 `toml:"post_event"`
	// Longest is the length after which an earthquake goes on in a new folder.
	Longest float64 `toml:"longest"`
}

// A Sensor places one of the source's sensors in the array.
type Sensor struct {
	Name  string  `toml:"name" json:"name"`
	Depth float64 `toml:"depth" json:"depth"`
	// Azimuth is that of the first horizontal, in degrees clockwise from north, or nil.
	Azimuth *float64 `toml:"azimuth" json:"azimuth"`
}

// DefaultConfig has a trigger for local earthquakes, and no model or sensors.
func DefaultConfig() Config {
	return Config{STA: 1, LTA: 30, On: 4, Off: 1.5, Votes: 2, PreEvent: 20, PostEvent: 15, Longest: 300}
}

// Demo returns simulated earthquakes at two sensors, and a Config whose model is 10 to 15 % off.
// The source ends after count earthquakes, or never if that is 0. Speed is a multiple of
// real time, or 0 for no limit.
func Demo(count int, speed float64) (daq.Source, Config, error) {
	c := DefaultConfig()
	c.Site, c.Ground = "Simulated earthquake", quake.Ground(ground.Read)
	for i, factor := range []float64{1.15, 0.9, 1.1} {
		c.Ground[i].Vs, c.Ground[i].Q = math.Round(factor*c.Ground[i].Vs), 15
	}
	c.Sensors = []Sensor{{Name: "TOP"}, {Name: "DEEP", Depth: 108, Azimuth: new(40.0)}}
	source, err := quakes.New(quakes.Options{
		Model: quake.Ground(ground.Read), Seed: 1, Count: count, Speed: speed,
		Sensors: []quakes.Sensor{{Name: "TOP"}, {Name: "DEEP", Depth: 108, Azimuth: 40}},
	})
	if err != nil {
		return nil, c, err
	}
	return source, c, nil
}

func (c Config) checkTrigger() error {
	for _, s := range []struct {
		key              string
		value, low, high float64
	}{
		{"sta", c.STA, 0.05, 60}, {"lta", c.LTA, 2 * c.STA, 3600}, {"on", c.On, 1.1, 1000}, {"off", c.Off, 1, c.On},
		{"votes", float64(c.Votes), 1, float64(len(c.Sensors))},
		{"pre_event", c.PreEvent, 0, 300}, {"post_event", c.PostEvent, 0, 300}, {"longest", c.Longest, c.PreEvent + c.PostEvent + 10, 1800},
	} {
		if !(s.value >= s.low && s.value <= s.high) {
			return daq.BadSetting("monitor."+s.key, "%g is out of range: it must be from %g to %g", s.value, s.low, s.high)
		}
	}
	return nil
}

func (c Config) model() (ground.Model, error) {
	model, err := c.Ground, error(nil)
	switch {
	case model != nil:
		err = model.Validate()
	case c.Model == "":
		return nil, daq.BadSetting("monitor.model", "there is none: name the file of the ground's layers")
	default:
		model, err = fileio.Parse(c.Model, ground.Read)
	}
	if err != nil {
		return nil, daq.BadSetting("monitor.model", "%v", err)
	}
	return model, nil
}

// channels returns the numbers of each sensor's channels in the source's blocks.
func (c Config) channels(d daq.Description, model ground.Model) ([][]int, error) {
	if len(c.Sensors) < 2 {
		return nil, daq.BadSetting("monitor.sensor", "there are %d: add a [[monitor.sensor]] section for each of two or more depths", len(c.Sensors))
	}
	var names []string
	byName, count := map[string][]int{}, 0
	for _, s := range d.Sensors {
		names = append(names, s.Name)
		for range s.Components {
			byName[s.Name], count = append(byName[s.Name], count), count+1
		}
	}
	var channels [][]int
	for i, s := range c.Sensors {
		key, at := fmt.Sprintf("monitor.sensor.%d.", i), slices.Index(names, s.Name)
		switch err := borehole.CheckDepth(model, s.Depth); {
		case at < 0:
			return nil, daq.BadSetting(key+"name", "%q is unknown: the sensors are %s", s.Name, strings.Join(names, ", "))
		case d.Sensors[at].Components == "Z":
			return nil, daq.BadSetting(key+"name", "%s has no horizontal component", s.Name)
		case err != nil:
			return nil, daq.BadSetting(key+"depth", "%v", err)
		case slices.ContainsFunc(c.Sensors[:i], func(other Sensor) bool { return other.Name == s.Name || other.Depth == s.Depth }):
			return nil, daq.BadSetting(key+"depth", "%s at %g m repeats a name or a depth: each sensor needs its own", s.Name, s.Depth)
		case s.Azimuth != nil && !(math.Abs(*s.Azimuth) <= 360):
			return nil, daq.BadSetting(key+"azimuth", "%g is out of range: give degrees clockwise from north", *s.Azimuth)
		}
		channels = append(channels, byName[s.Name])
	}
	return channels, nil
}
