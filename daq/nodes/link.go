package nodes

import (
	"context"
	"io"
	"path/filepath"

	"tsuji/daq/internal/port"
	"tsuji/daq/nodes/internal/nodewire"
)

// A link is an open port.
type link struct {
	path    string
	scanner nodewire.Scanner
	// status is the latest, from whichever node is there.
	status nodewire.Status
	heard  bool
	// command is to be written, once the array is unlocked.
	command []byte
}

// openPorts opens whatever the configuration names that is not yet open.
func (s *stream) openPorts() {
	var refusals []error
	for _, pattern := range s.config.Ports {
		paths := s.hardware.find(pattern)
		if len(paths) == 0 {
			refusals = append(refusals, port.Missing(pattern))
		}
		for _, path := range paths {
			if err := s.openPort(path); err != nil {
				refusals = append(refusals, err)
			}
		}
	}
	s.with(func(a *array) { a.refusals = refusals })
}

func (s *stream) openPort(path string) error {
	// A port has several names, and two readers would each get half its bytes.
	device, err := filepath.EvalSymlinks(path)
	if err != nil {
		device = path
	}
	var open bool
	if s.with(func(a *array) { open = a.links[device] != nil }); open {
		return nil
	}
	p, err := s.hardware.open(path, s.config.Baud)
	if err != nil {
		return err
	}
	l := &link{path: path}
	s.with(func(a *array) { a.links[device] = l })
	s.running.Go(func() {
		s.read(l, p)
		s.with(func(a *array) { a.unplug(device, s.life.Err() == nil) })
	})
	return nil
}

// read feeds the array until the port fails or the stream ends. It writes only
// in answer to a node, so a port with something else on it is left undisturbed.
func (s *stream) read(l *link, p io.ReadWriteCloser) {
	failed, fail := context.WithCancel(s.life)
	defer fail()
	closed := make(chan struct{})
	context.AfterFunc(failed, func() {
		_ = p.Close() // wakes Read. The node goes on sending, which harms nothing.
		close(closed)
	})
	var now float64
	found := func(kind nodewire.Kind, payload []byte) { s.array.receive(l, kind, payload, now) }
	buffer := make([]byte, 4096)
	for failed.Err() == nil {
		n, err := p.Read(buffer)
		now = s.now()
		s.mu.Lock()
		l.scanner.Scan(buffer[:n], found)
		command := l.command
		l.command = nil
		s.mu.Unlock()
		if err == nil && command != nil {
			_, err = p.Write(command)
		}
		if err != nil {
			fail()
		}
	}
	<-closed
}
