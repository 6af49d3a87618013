package feed

import (
	"fmt"
	"math/bits"
	"slices"

	"tsuji/daq"
)

// A Channel is one component of a sensor, at a converter's input.
type Channel struct {
	Name    string // for messages
	Station string // its sensor's name
	Sensor  int    // its place in the configuration
	Input   int
	Gain    int
}

// A Converter is what a rig's inputs have in common.
type Converter struct {
	Inputs  int
	MaxGain int
	// VoltsPerCount holds at a gain of 1.
	VoltsPerCount float64
	// More says how to get more inputs.
	More string
}

// Wire checks the wiring against the converter, and returns the sensors with
// their responses completed, and their channels in the order of a block.
func (c Converter) Wire(wiring []daq.Wiring) (sensors []daq.Sensor, channels []Channel, err error) {
	if len(wiring) == 0 {
		return nil, nil, daq.BadSetting("sensor", "there are no sensors: add a [[sensor]] section for each")
	}
	for i, w := range wiring {
		key := fmt.Sprintf("sensor.%d.", i)
		switch n := len(w.Components); {
		case w.Node != "":
			return nil, nil, daq.BadSetting(key+"node", "this rig has no nodes: remove the key")
		case n == 0 || len(w.Inputs) != n:
			return nil, nil, daq.BadSetting(key+"inputs", "there are %d inputs for the components %q: give one for each", len(w.Inputs), w.Components)
		case len(w.Responses) != n:
			return nil, nil, daq.BadSetting(key+"gain", "give one gain, or one for each of the components %q", w.Components)
		}
		sensor := w.Sensor
		sensor.Responses = slices.Clone(w.Responses)
		for k, input := range w.Inputs {
			response := &sensor.Responses[k]
			if err := c.check(key, input, response.Gain, channels); err != nil {
				return nil, nil, err
			}
			response.VoltsPerCount = c.VoltsPerCount / response.Gain
			channels = append(channels, Channel{Name: w.Name + " " + w.Components[k:k+1], Station: w.Name, Sensor: i, Input: input, Gain: int(response.Gain)})
		}
		sensors = append(sensors, sensor)
	}
	return sensors, channels, nil
}

func (c Converter) check(key string, input int, gain float64, earlier []Channel) error {
	if input < 0 || input >= c.Inputs {
		return daq.BadSetting(key+"inputs", "there is no input %d: use 0 to %d, or %s", input, c.Inputs-1, c.More)
	}
	if i := slices.IndexFunc(earlier, func(e Channel) bool { return e.Input == input }); i >= 0 {
		return daq.BadSetting(key+"inputs", "input %d is taken by %s: give each component its own", input, earlier[i].Name)
	}
	if !(gain >= 1 && gain <= float64(c.MaxGain)) || gain != float64(int(gain)) || bits.OnesCount(uint(gain)) != 1 {
		return daq.BadSetting(key+"gain", "the converter has no gain of %g: use a power of two from 1 to %d", gain, c.MaxGain)
	}
	return nil
}
