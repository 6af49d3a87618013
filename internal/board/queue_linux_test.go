package board

import (
	"encoding/binary"
	"runtime"
	"testing"
	"time"
	"unsafe"

	"github.com/warthog618/go-gpiocdev/uapi"
	"golang.org/x/sys/unix"

	"tsuji/internal/testkit"
)

// line returns a queue on a pipe, and a function that stamps an edge as the kernel does.
func line(t *testing.T, keep bool) (Edges, func(stamp uint64)) {
	var ends [2]int
	testkit.Must(t, unix.Pipe(ends[:]))
	edges, err := NewQueue(ends[0])
	testkit.Must(t, err)
	edges.(*queue).keep = keep
	t.Cleanup(func() { _, _ = edges.Close(), unix.Close(ends[1]) })
	event := uapi.LineEvent{ID: uapi.LineEventFallingEdge, Offset: 17}
	return edges, func(stamp uint64) {
		event.Timestamp = stamp
		_, _ = unix.Write(ends[1], unsafe.Slice((*byte)(unsafe.Pointer(&event)), unsafe.Sizeof(event)))
	}
}

func TestEdgesComeInOrderAndThenTimeOut(t *testing.T) {
	if size := binary.Size(uapi.LineEvent{}); size != EventLength {
		t.Fatalf("an event has %d bytes", size)
	}
	for _, keep := range []bool{false, true} {
		edges, stamp := line(t, keep)
		go func() {
			runtime.GC() // which stops the waiting goroutine, and must neither hang nor end its wait
			for i := range uint64(40) {
				stamp(1<<40 + i)
			}
		}()
		for i := range time.Duration(40) {
			if got, ok := edges.Next(time.Hour); !ok || got != 1<<40+i {
				t.Fatalf("edge %d is %d, %v", i, got, ok)
			}
		}
		for _, timeout := range []time.Duration{0, time.Millisecond} {
			if _, ok := edges.Next(timeout); ok {
				t.Error("an empty queue gives an edge")
			}
		}
	}
}

func TestAnEdgeAllocatesNothing(t *testing.T) {
	for _, keep := range []bool{false, true} {
		edges, stamp := line(t, keep)
		if n := testing.AllocsPerRun(100, func() {
			stamp(1)
			edges.Next(time.Hour)
			edges.Next(0)
		}); n > 0 {
			t.Errorf("%g allocations", n)
		}
	}
}
