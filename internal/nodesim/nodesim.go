//go:build acceptance

// Package nodesim runs the nodes' firmware in simavr, for the acceptance tests.
package nodesim

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// ClockErrors are those of the simulated nodes A, B and C, in ppm. They are chosen.
var ClockErrors = []float64{5000, -5000, 1300}

// A Simulator runs the images that make flash would write.
type Simulator struct {
	// Folder has each node's port and log, as port-0 and log-0.
	Folder string

	t        *testing.T
	cmd      *exec.Cmd
	commands io.WriteCloser
}

// Make makes targets in the firmware's folder.
func Make(t *testing.T, firmware string, targets ...string) {
	t.Helper()
	if out, err := exec.Command("make", append([]string{"-C", firmware}, targets...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}

// Start builds up to three nodes from the firmware's folder, and runs them until the test ends.
func Start(t *testing.T, firmware string, count int) *Simulator {
	s := &Simulator{t: t, Folder: t.TempDir()}
	s.cmd = exec.Command(filepath.Join(firmware, "build/simulator"), s.Folder)
	for i, ppm := range ClockErrors[:count] {
		image := fmt.Sprintf("build/%c.hex", 'A'+i)
		Make(t, firmware, "simulator", image)
		s.cmd.Args = append(s.cmd.Args, filepath.Join(firmware, image), fmt.Sprint(ppm))
	}
	s.cmd.Stderr = os.Stderr
	out, err := s.cmd.StdoutPipe()
	s.must(err)
	s.commands, err = s.cmd.StdinPipe()
	s.must(err)
	s.must(s.cmd.Start())
	t.Cleanup(s.Stop)
	for lines := bufio.NewScanner(out); lines.Text() != "ready"; {
		if !lines.Scan() {
			t.Fatal("the simulator did not start")
		}
	}
	return s
}

// Do sends a command, such as "unplug 1".
func (s *Simulator) Do(command string) {
	_, err := fmt.Fprintln(s.commands, command)
	s.must(err)
}

// Stop ends the simulation, which completes the logs.
func (s *Simulator) Stop() {
	if s.cmd.ProcessState == nil {
		s.must(s.commands.Close())
		s.must(s.cmd.Wait())
	}
}

func (s *Simulator) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}
