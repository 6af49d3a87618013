package feed

import (
	"context"
	"io"
	"slices"

	"tsuji/daq"
)

// spareBlocks is how many used blocks are kept. Those of a longer backlog are left to the collector.
const spareBlocks = 64

// A Queue takes blocks from one goroutine to another, and their memory back again.
type Queue struct {
	// Blocks is for the sender to fill, and to close if it ends.
	Blocks chan daq.Block

	channels int
	spare    chan daq.Block
	lent     daq.Block // by Next
}

// NewQueue returns one that holds length blocks of so many channels.
func NewQueue(length, channels int) *Queue {
	return &Queue{Blocks: make(chan daq.Block, length), channels: channels, spare: make(chan daq.Block, spareBlocks)}
}

// Block returns one of BlockLength for the sender to fill. It holds old samples.
func (q *Queue) Block(index int64) daq.Block {
	select {
	case block := <-q.spare:
		block.Index = index
		return block
	default:
		channels := slices.Chunk(make([]float64, q.channels*BlockLength), BlockLength)
		return daq.Block{Index: index, Samples: slices.AppendSeq(make([][]float64, 0, q.channels), channels)}
	}
}

// Next implements daq.Stream.
func (q *Queue) Next(ctx context.Context) (daq.Block, error) {
	if q.lent.Samples != nil && len(q.spare) < cap(q.spare) { // this is the only sender
		q.spare <- q.lent
	}
	q.lent = daq.Block{}
	if err := ctx.Err(); err != nil {
		return daq.Block{}, err
	}
	select {
	case block, open := <-q.Blocks:
		if !open {
			return block, io.EOF
		}
		q.lent = block
		return block, nil
	case <-ctx.Done():
		return daq.Block{}, ctx.Err()
	}
}
