package board

import (
	"encoding/binary"
	"errors"
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// EventLength is the size of the kernel's gpio_v2_line_event, which begins with its time stamp.
const EventLength = 48

// A queue reads a line's events in the goroutine that wants them. Passing each
// through a second goroutine would cost several times the processor time of all
// the rest of a recording, and delay the read by a second wake-up.
type queue struct {
	fd int
	// keep is set if the goroutine keeps its processor in Go's scheduler while it
	// waits. Handing it back and taking another wakes two more threads for each edge.
	keep   bool
	buffer [16 * EventLength]byte
	unread []byte
}

// NewQueue returns the edges that come from the descriptor of a requested line, and takes it over.
func NewQueue(fd int) (Edges, error) {
	if err := unix.SetNonblock(fd, true); err != nil {
		return nil, errors.Join(err, unix.Close(fd))
	}
	return &queue{fd: fd, keep: runtime.GOMAXPROCS(0) > 1}, nil
}

func (q *queue) Next(timeout time.Duration) (time.Duration, bool) {
	if len(q.unread) < EventLength {
		if timeout > 0 {
			q.wait(timeout)
		}
		// This never blocks, so the scheduler need not know. A line that has failed is silent, which the drivers report.
		n, _, errno := unix.RawSyscall(unix.SYS_READ, uintptr(q.fd), uintptr(unsafe.Pointer(&q.buffer)), uintptr(len(q.buffer)))
		if errno != 0 || n < EventLength {
			return 0, false
		}
		q.unread = q.buffer[:n]
	}
	stamp := binary.NativeEndian.Uint64(q.unread)
	q.unread = q.unread[EventLength:]
	return time.Duration(stamp), true
}

// wait returns when there is something to read, or the time is up. The signal by which
// Go stops a goroutine ends a ppoll, so one that keeps its processor holds up no collection.
func (q *queue) wait(timeout time.Duration) {
	watched, left := unix.PollFd{Fd: int32(q.fd), Events: unix.POLLIN}, unix.NsecToTimespec(int64(timeout))
	for errno := unix.EINTR; errno == unix.EINTR; { // the kernel counts left down
		if q.keep {
			errno = pollAndKeep(&watched, &left)
		} else {
			_, _, errno = unix.Syscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(&watched)), 1, uintptr(unsafe.Pointer(&left)), 0, 0, 0)
		}
	}
}

// pollAndKeep is not inlined, so that its entry is a point at which the goroutine can be stopped.
//
//go:noinline
func pollAndKeep(watched *unix.PollFd, left *unix.Timespec) unix.Errno {
	_, _, errno := unix.RawSyscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(watched)), 1, uintptr(unsafe.Pointer(left)), 0, 0, 0)
	return errno
}

func (q *queue) Close() error { return unix.Close(q.fd) }
