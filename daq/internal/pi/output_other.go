//go:build !linux

package pi

import (
	"tsuji/internal/board"
	"tsuji/internal/catalogue"
)

func (hardware) Output(name string) (board.Output, error) {
	return nil, catalogue.Error(catalogue.OutputNeedsLinux{Line: name})
}
