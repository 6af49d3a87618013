package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"tsuji/internal/board"
)

// dirVariable tells this program that it is the daemon's process, and where it works.
const dirVariable = "TSUJI_BENCH_DAEMON"

// A process is the daemon, apart from its browsers and its clock so that they are not counted.
type process struct {
	cmd     *exec.Cmd
	input   io.WriteCloser
	output  io.Reader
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
	if err := errors.Join(outputErr, inputErr, takeOneCore(), p.cmd.Start()); err != nil {
		return nil, err
	}
	go p.tick(pipe[1])
	p.input, p.output = input, output
	_, err := fmt.Fscanln(output, &p.address)
	return p, err
}

// takeOneCore confines this process and those that it starts, as a Pi Zero would. On a
// virtual machine, waking a second core also adds to the cost of the first.
func takeOneCore() error {
	var cores unix.CPUSet
	if err := unix.SchedGetaffinity(0, &cores); err != nil || os.Getenv("BENCH_ALL_CORES") == "1" {
		return err
	}
	for core := 0; cores.Count() > 1; core++ {
		cores.Clear(core)
	}
	threads, err := os.ReadDir("/proc/self/task")
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name()) // they are all numbers
		err = errors.Join(err, unix.SchedSetaffinity(id, &cores))
	}
	return err
}

// tick sends an edge for each conversion. Like a line's, those that nobody reads are dropped. It stands in
// for an interrupt, so it keeps a processor of its own, and Go's scheduler wakes no other threads for it.
func (p *process) tick(pipe int) {
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)
	var due unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &due) // fails only for an unknown clock
	for event := make([]byte, board.EventLength); !p.ended.Load(); {
		due = unix.NsecToTimespec(due.Nano() + int64(time.Second)/int64(chipRate))
		for sleepUntil(&due) == unix.EINTR {
			continue
		}
		_, _, _ = unix.RawSyscall(unix.SYS_WRITE, uintptr(pipe), uintptr(unsafe.Pointer(&event[0])), uintptr(len(event)))
	}
}

//go:noinline
func sleepUntil(due *unix.Timespec) unix.Errno {
	_, _, errno := unix.RawSyscall6(unix.SYS_CLOCK_NANOSLEEP, unix.CLOCK_MONOTONIC, unix.TIMER_ABSTIME, uintptr(unsafe.Pointer(due)), 0, 0, 0)
	return errno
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
	// model is the part of processor that went to the chip models.
	elapsed, processor, model time.Duration
	// resident is the peak in MB of a million bytes, with the program's own pages.
	resident float64
}

func (c cost) share(part time.Duration) float64 { return part.Seconds() / c.elapsed.Seconds() }

func (p *process) modelTime() (spent time.Duration, err error) {
	if _, err = fmt.Fprintln(p.input); err == nil {
		_, err = fmt.Fscanln(p.output, &spent)
	}
	return spent, err
}

func (p *process) measure(work func() error) (c cost, err error) {
	pid := p.cmd.Process.Pid
	if err := os.WriteFile(fmt.Sprintf("/proc/%d/clear_refs", pid), []byte("5"), 0); err != nil { // which resets the peak
		return c, err
	}
	began, before := time.Now(), processorTime(pid)
	modelBefore, beforeErr := p.modelTime()
	workErr := work()
	modelAfter, afterErr := p.modelTime()
	if err := errors.Join(beforeErr, workErr, afterErr); err != nil {
		return c, err
	}
	c.elapsed, c.processor, c.model = time.Since(began), processorTime(pid)-before, modelAfter-modelBefore
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return c, err
	}
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(peak, &c.resident)
	c.resident *= 1024 / 1e6
	return c, err
}
