//go:build !linux

package edge

import "fmt"

// Watch needs Linux.
func Watch(name string, _ Direction) (Line, error) {
	return nil, fmt.Errorf("%s: GPIO lines need Linux: run this on the Raspberry Pi", name)
}
