package upload

import (
	"os"

	"golang.org/x/sys/unix"
)

// bypassCache makes the next reads come from the medium, so that a checksum
// tests the stick and not the kernel's memory of it. It is only advice.
func bypassCache(f *os.File) { _ = unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED) }
