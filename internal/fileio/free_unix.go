//go:build unix

package fileio

import "golang.org/x/sys/unix"

// FreeBytes returns how much an ordinary user may still write on the disk that holds path.
func FreeBytes(path string) (int64, error) {
	var s unix.Statfs_t
	err := unix.Statfs(path, &s)
	return int64(s.Bavail) * int64(s.Bsize), err //nolint:unconvert // the types differ between systems
}
