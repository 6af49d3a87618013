//go:build !linux

package webui

// installedMemory is unknown here. A field unit runs Linux.
func installedMemory() int64 { return 0 }
