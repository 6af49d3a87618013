//go:build !linux

package nodes

import "fmt"

func openPulseLine(name string) (pulseLine, error) {
	return nil, fmt.Errorf(`%s needs Linux: run this on the Raspberry Pi, or use a GNSS receiver's pulse with nodes.pulse = "pps"`, name)
}
