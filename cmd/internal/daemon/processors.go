package daemon

import (
	"runtime"
	"sync"
)

// acquisitionProcessors is chosen: one for the thread that waits on the converter, and one for decimation.
const acquisitionProcessors = 2

var reserved sync.Once

// ReserveProcessors gives Go's scheduler more processors than there are cores, so that it is the
// kernel that decides who runs. With none to spare, a conversion would wait for 10 ms behind an
// analysis or a reply, where the kernel lets a thread that has slept go first.
//
// The usual number is doubled, because the workers of an inversion take up to half of all and hold
// them at the lowest priority. Call it before a rig is opened. Further calls do nothing.
func ReserveProcessors() {
	reserved.Do(func() { runtime.GOMAXPROCS(2*runtime.GOMAXPROCS(0) + acquisitionProcessors) })
}
