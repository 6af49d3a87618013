package chipmodel

import (
	"encoding/hex"
	"fmt"
	"strings"

	"periph.io/x/conn/v3/conntest"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/conn/v3/spi/spitest"
)

// A Transcript is a board whose port plays back fixed bytes in place of a model,
// so that a driver and a model cannot agree on a mistake.
type Transcript struct {
	*Board
	Port spitest.Playback
}

// NewTranscript takes a line for each transfer: the bytes that must be sent, a
// ">", and the answer. They are hexadecimal, "..." stands for as many zeros as
// make up the frame, and "#" begins a comment.
func NewTranscript(frame int, text string) (*Transcript, error) {
	t := &Transcript{Board: NewBoard()}
	t.Port.DontPanic = true
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		sent, answer, ok := strings.Cut(strings.Join(strings.Fields(line), ""), ">")
		if !ok {
			continue
		}
		var sides [2][]byte
		for i, side := range []string{sent, answer} {
			var err error
			zeros := strings.Repeat("0", max(0, 2*frame-len(side)+len("...")))
			if sides[i], err = hex.DecodeString(strings.Replace(side, "...", zeros, 1)); err != nil {
				return nil, fmt.Errorf("%q: %w", line, err)
			}
		}
		t.Port.Ops = append(t.Port.Ops, conntest.IO{W: sides[0], R: sides[1]})
	}
	return t, nil
}

// SPI implements board.Board.
func (t *Transcript) SPI(string) (spi.PortCloser, error) { return &t.Port, nil }
