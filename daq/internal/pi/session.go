package pi

import (
	"errors"
	"io"
	"slices"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"tsuji/analysis"
	"tsuji/internal/board"
	"tsuji/internal/catalogue"
)

// Finding turns what stopped a converter into a finding of a check.
func Finding(err error) analysis.Finding {
	return analysis.Finding(catalogue.OfFault(catalogue.DeviceFault{Cause: err}))
}

// A Session holds the ports and lines of one recording or check, to let go of them together.
type Session struct {
	board.Board
	ports map[string]spi.Conn
	held  []io.Closer
}

// NewSession returns a Session that holds nothing yet.
func NewSession(b board.Board) *Session { return &Session{Board: b, ports: map[string]spi.Conn{}} }

// Connect opens a port in SPI mode 1, or returns the connection that it has already.
func (s *Session) Connect(path string, speed physic.Frequency) (spi.Conn, error) {
	if conn, ok := s.ports[path]; ok {
		return conn, nil
	}
	port, err := s.SPI(path)
	if err != nil {
		return nil, err
	}
	s.held = append(s.held, port)
	conn, err := port.Connect(speed, spi.Mode1, 8)
	if err != nil {
		return nil, catalogue.Error(catalogue.SPIModeRefused{Path: path, Speed: speed.String(), Cause: err})
	}
	s.ports[path] = conn
	return conn, nil
}

// Drive takes a line and drives it high.
func (s *Session) Drive(name string) (board.Output, error) {
	line, err := s.Output(name)
	if err == nil {
		s.held = append(s.held, line)
	}
	return line, err
}

// Watch takes a line and queues its falling edges.
func (s *Session) Watch(name string) (board.Edges, error) {
	line, err := s.Falling(name)
	if err == nil {
		s.held = append(s.held, line)
	}
	return line, err
}

// Close lets go of everything.
func (s *Session) Close() (err error) {
	for _, c := range slices.Backward(s.held) {
		err = errors.Join(err, c.Close())
	}
	s.held = nil
	return err
}

// Discard empties a queue of edges.
func Discard(edges board.Edges) {
	for more := true; more; {
		_, more = edges.Next(0)
	}
}

// Undriven reports whether bytes are all 00 or all FF, as from a bus that no chip drives.
func Undriven(b []byte) bool {
	return (b[0] == 0 || b[0] == 0xFF) && !slices.ContainsFunc(b, func(v byte) bool { return v != b[0] })
}

// Int24 decodes a big-endian sample in two's complement.
func Int24(b []byte) int32 { return int32(int8(b[0]))<<16 | int32(b[1])<<8 | int32(b[2]) }
