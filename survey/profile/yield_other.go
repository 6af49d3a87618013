//go:build !linux

package profile

// yield does nothing: only Linux records from hardware.
func yield() {}
