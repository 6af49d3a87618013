package main

import (
	"sync/atomic"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"tsuji/internal/board"
	"tsuji/internal/chipmodel"
)

// longestCall is several times what a call into the model takes with cold caches. A longer one
// was interrupted by other work, and is not set aside at all.
const longestCall = 25 * time.Microsecond

// A pacedBoard holds the model to real time, and times the calls into it. Before each conversion the driver
// sleeps and is woken as on a Raspberry Pi, by the same code, with a pipe in place of the GPIO line.
type pacedBoard struct {
	*chipmodel.Board
	ticks board.Edges
	began time.Time
	spent atomic.Int64 // ns
}

func (b *pacedBoard) enter() time.Duration { return time.Since(b.began) }

func (b *pacedBoard) leave(entered time.Duration) {
	if took := time.Since(b.began) - entered; took < longestCall {
		b.spent.Add(int64(took))
	}
}

func (b *pacedBoard) Falling(name string) (board.Edges, error) {
	for stale := true; stale; {
		_, stale = b.ticks.Next(0)
	}
	edges, err := b.Board.Falling(name)
	return &pacedEdges{Edges: edges, board: b}, err
}

type pacedEdges struct {
	board.Edges
	board *pacedBoard
	// owed counts the conversions that a busy machine has made late. The model catches up with them.
	owed int
}

func (e *pacedEdges) Next(timeout time.Duration) (time.Duration, bool) {
	if timeout == 0 || e.owed == 0 {
		if _, ok := e.board.ticks.Next(timeout); ok {
			e.owed++
		}
	}
	if timeout > 0 {
		e.owed = max(0, e.owed-1)
	}
	defer e.board.leave(e.board.enter())
	return e.Edges.Next(timeout)
}

func (b *pacedBoard) Output(name string) (board.Output, error) {
	line, err := b.Board.Output(name)
	return &timedOutput{line, b}, err
}

type timedOutput struct {
	board.Output
	board *pacedBoard
}

func (o *timedOutput) Out(level gpio.Level) error {
	defer o.board.leave(o.board.enter())
	return o.Output.Out(level)
}

func (b *pacedBoard) SPI(path string) (spi.PortCloser, error) {
	port, err := b.Board.SPI(path)
	return &timedPort{port, b}, err
}

type timedPort struct {
	spi.PortCloser
	board *pacedBoard
}

func (p *timedPort) Connect(f physic.Frequency, mode spi.Mode, bits int) (spi.Conn, error) {
	conn, err := p.PortCloser.Connect(f, mode, bits)
	return &timedConn{conn, p.board}, err
}

type timedConn struct {
	spi.Conn
	board *pacedBoard
}

func (c *timedConn) Tx(w, r []byte) error {
	defer c.board.leave(c.board.enter())
	return c.Conn.Tx(w, r)
}
