//go:build !linux

package nodes

import "tsuji/internal/catalogue"

func openPulseLine(name string) (pulseLine, error) {
	return nil, catalogue.Error(catalogue.PulseNeedsLinux{Line: name})
}
