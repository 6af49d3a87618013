//go:build !linux

package edge

import (
	"tsuji/internal/board"
	"tsuji/internal/catalogue"
)

// Watch needs Linux.
func Watch(name string, _ Direction) (Line, error) { return nil, needsLinux(name) }

// Queue needs Linux.
func Queue(name string) (board.Edges, error) { return nil, needsLinux(name) }

func needsLinux(name string) error {
	return catalogue.Error(catalogue.InputNeedsLinux{Line: name})
}
