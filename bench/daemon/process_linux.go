package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"tsuji/internal/board"
)

// dirVariable tells this program that it is the daemon's process, and where it works.
const dirVariable = "TSUJI_BENCH_DAEMON"

// A process is the daemon, apart from its browsers and its clock so that they are not counted.
type process struct {
	cmd     *exec.Cmd
	input   io.Closer
	address string
	ended   atomic.Bool
}

func startProcess(dir string) (*process, error) {
	var pipe [2]int
	if err := unix.Pipe2(pipe[:], unix.O_CLOEXEC|unix.O_NONBLOCK); err != nil {
		return nil, err
	}
	p := &process{cmd: exec.Command("/proc/self/exe")}
	p.cmd.Env, p.cmd.Stderr = append(os.Environ(), dirVariable+"="+dir), os.Stderr
	p.cmd.ExtraFiles = []*os.File{os.NewFile(uintptr(pipe[0]), "edges")}
	output, outputErr := p.cmd.StdoutPipe()
	input, inputErr := p.cmd.StdinPipe()
	if err := errors.Join(outputErr, inputErr, p.cmd.Start()); err != nil {
		return nil, err
	}
	p.input = input
	go p.tick(pipe[1])
	_, err := fmt.Fscanln(output, &p.address)
	return p, err
}

// tick sends an edge for each conversion. Like a line's, those that nobody reads are dropped.
func (p *process) tick(pipe int) {
	var due unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &due) // fails only for an unknown clock
	for event := make([]byte, board.EventLength); !p.ended.Load(); {
		due = unix.NsecToTimespec(due.Nano() + int64(time.Second)/int64(chipRate))
		for errors.Is(unix.ClockNanosleep(unix.CLOCK_MONOTONIC, unix.TIMER_ABSTIME, &due, nil), unix.EINTR) {
			continue
		}
		_, _ = unix.Write(pipe, event)
	}
}

func (p *process) stop() error {
	defer p.ended.Store(true)
	return errors.Join(p.input.Close(), p.cmd.Wait())
}

// processorTime is that of all a process's threads, in the kernel too.
func processorTime(pid int) time.Duration {
	var t unix.Timespec
	_ = unix.ClockGettime(int32(^pid<<3|2), &t) // the clock that clock_getcpuclockid names
	return time.Duration(t.Nano())
}

// A cost is what the daemon took during some work.
type cost struct {
	elapsed, processor time.Duration
	// resident is the peak in MB of a million bytes, with the program's own pages.
	resident float64
}

func (c cost) share() float64 { return c.processor.Seconds() / c.elapsed.Seconds() }

func (p *process) measure(work func() error) (c cost, err error) {
	pid := p.cmd.Process.Pid
	if err := os.WriteFile(fmt.Sprintf("/proc/%d/clear_refs", pid), []byte("5"), 0); err != nil { // which resets the peak
		return c, err
	}
	began, before := time.Now(), processorTime(pid)
	if err := work(); err != nil {
		return c, err
	}
	c.elapsed, c.processor = time.Since(began), processorTime(pid)-before
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return c, err
	}
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(peak, &c.resident)
	c.resident *= 1024 / 1e6
	return c, err
}
