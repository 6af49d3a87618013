//go:build !linux

package edge

import (
	"fmt"

	"tsuji/internal/board"
)

// Watch needs Linux.
func Watch(name string, _ Direction) (Line, error) { return nil, needsLinux(name) }

// Queue needs Linux.
func Queue(name string) (board.Edges, error) { return nil, needsLinux(name) }

func needsLinux(name string) error {
	return fmt.Errorf("%s: GPIO lines need Linux: run this on the Raspberry Pi", name)
}
