package reading

import "golang.org/x/sys/unix"

func adviseLargePages(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // a refusal costs only time
}
