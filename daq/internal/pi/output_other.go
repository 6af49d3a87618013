//go:build !linux

package pi

import (
	"fmt"

	"tsuji/internal/board"
)

func (hardware) Output(name string) (board.Output, error) {
	return nil, fmt.Errorf("%s cannot be driven without Linux: run this on the Raspberry Pi", name)
}
