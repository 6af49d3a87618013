package profile

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// yield gives the calling goroutine a thread of its own, which runs only when no other wants the core.
// The thread stays locked, so that it ends with the goroutine and nothing else inherits its priority.
// (Should it be the main thread, Go parks it for good instead.)
func yield() {
	runtime.LockOSThread()
	// Either is enough, and a sandbox that refuses both costs only the priority.
	_ = unix.Setpriority(unix.PRIO_PROCESS, unix.Gettid(), 19)
	_ = unix.SchedSetAttr(0, &unix.SchedAttr{Policy: unix.SCHED_IDLE, Nice: 19}, 0)
}
