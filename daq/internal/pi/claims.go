package pi

import (
	"fmt"
	"slices"
	"strings"

	"tsuji/daq"
)

// busPins has the header pins of the buses that are alike on every Pi.
var busPins = map[int]struct{ data, chipEnables []string }{
	0: {[]string{"GPIO9", "GPIO10", "GPIO11"}, []string{"GPIO8", "GPIO7"}},
	1: {[]string{"GPIO19", "GPIO20", "GPIO21"}, []string{"GPIO18", "GPIO17", "GPIO16"}},
}

func parsePort(path string) (bus, chipSelect int, ok bool) {
	const form = "/dev/spidev%d.%d"
	_, err := fmt.Sscanf(path, form, &bus, &chipSelect)
	return bus, chipSelect, err == nil && bus >= 0 && chipSelect >= 0 && path == fmt.Sprintf(form, bus, chipSelect)
}

// CheckPort returns a setting error unless path has the form of an SPI device.
func CheckPort(key, path string) error {
	if _, _, ok := parsePort(path); !ok {
		return daq.BadSetting(key, "%q is not an SPI device: use a path such as \"/dev/spidev0.0\"", path)
	}
	return nil
}

// CheckLine returns a setting error unless name could be that of a GPIO line.
func CheckLine(key, name string) error {
	if strings.Trim(name, "0123456789 ") == "" {
		return daq.BadSetting(key, "%q is not the name of a line: use one that gpioinfo lists, such as \"GPIO17\"", name)
	}
	return nil
}

// ClaimPort adds a port and the pins of its bus to the claims of other ports.
// Chips share those, so what is claimed already is not claimed again.
func ClaimPort(ports []daq.Claim, key, path string) []daq.Claim {
	resources := []string{path}
	if bus, chipSelect, ok := parsePort(path); ok {
		pins := busPins[bus]
		resources = append(resources, pins.data...)
		if chipSelect < len(pins.chipEnables) {
			resources = append(resources, pins.chipEnables[chipSelect])
		}
	}
	for _, resource := range resources {
		if resource != "" && !slices.ContainsFunc(ports, func(c daq.Claim) bool { return c.Resource == resource }) {
			ports = append(ports, daq.Claim{Key: key, Resource: resource})
		}
	}
	return ports
}
