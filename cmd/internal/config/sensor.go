package config

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"tsuji/daq"
)

// Sensor describes one geophone and where it is connected. The last four
// settings are each one number, or a list with one for each component.
type Sensor struct {
	Name             string `toml:"name"`
	Node             string `toml:"node"`
	Components       string `toml:"components"`
	Inputs           []int  `toml:"inputs"`
	Gain             any    `toml:"gain"`
	NaturalFrequency any    `toml:"natural_frequency"`
	Damping          any    `toml:"damping"`
	Sensitivity      any    `toml:"sensitivity"`
}

func wire(sensors []Sensor) ([]daq.Wiring, error) {
	if len(sensors) == 0 {
		return nil, daq.BadSetting("sensor", "there is none: add a [[sensor]] section for each geophone, corner first")
	}
	var wirings []daq.Wiring
	for i, s := range sensors {
		key := fmt.Sprintf("sensor.%d.", i)
		if s.Name == "" || slices.ContainsFunc(sensors[:i], func(other Sensor) bool { return strings.EqualFold(other.Name, s.Name) }) {
			return nil, daq.BadSetting(key+"name", "%q is empty or taken: give each sensor a name of its own", s.Name)
		}
		w, err := s.wiring(key)
		if err != nil {
			return nil, err
		}
		wirings = append(wirings, w)
	}
	return wirings, nil
}

func (s Sensor) wiring(key string) (daq.Wiring, error) {
	components := strings.ToUpper(cmp.Or(s.Components, "ZNE"))
	n := len(components)
	w := daq.Wiring{Sensor: daq.Sensor{Name: s.Name, Components: components, Responses: make([]daq.Response, n)}, Node: s.Node, Inputs: s.Inputs}
	if !slices.Contains([]string{"Z", "ZNE", "Z12"}, components) {
		return w, daq.BadSetting(key+"components", `%q is unknown: use "ZNE", "Z12" or "Z", and list the inputs in that order`, s.Components)
	}
	if len(s.Inputs) != n {
		return w, daq.BadSetting(key+"inputs", "there are %d: give one for each of the components %s", len(s.Inputs), components)
	}
	for c := range w.Responses {
		r := &w.Responses[c]
		r.Gain = 1
		for _, setting := range []struct {
			name  string
			value any
			field *float64
		}{
			{"gain", s.Gain, &r.Gain}, {"natural_frequency", s.NaturalFrequency, &r.NaturalFrequency},
			{"damping", s.Damping, &r.Damping}, {"sensitivity", s.Sensitivity, &r.Sensitivity},
		} {
			if setting.value != nil && !pick(setting.field, setting.value, c, n) {
				return w, daq.BadSetting(key+setting.name, "%v is not usable: write a positive number, or a list of %d", setting.value, n)
			}
		}
	}
	return w, nil
}

// pick takes component c's positive number from a number or a list of n.
func pick(dst *float64, value any, c, n int) bool {
	if list, ok := value.([]any); ok && len(list) == n {
		value = list[c]
	}
	switch v := value.(type) {
	case int64:
		*dst = float64(v)
	case float64:
		*dst = v
	default:
		return false
	}
	return *dst > 0 && !math.IsInf(*dst, 0)
}
