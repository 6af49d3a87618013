package storage

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"

	"tsuji/survey/format"
)

// lock claims a folder for writing, and returns the function that lets go. It
// fails with ErrBusy if someone else has the folder.
func lock(dir string) (release func(), err error) {
	l, err := claim(dir)
	if err != nil {
		return nil, err
	}
	return func() { letGo(l, dir) }, nil
}

func claim(dir string) (*flock.Flock, error) {
	l := flock.New(filepath.Join(dir, format.Lock), flock.SetPermissions(0o644))
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	for {
		// Readers probe the lock for an instant, so it is worth a few tries. Any
		// other fault is a file system without locks, which must not stop a recording.
		_, err := l.TryLockContext(ctx, 10*time.Millisecond)
		if errors.Is(err, context.DeadlineExceeded) {
			return nil, ErrBusy
		}
		if err != nil || !isOrphan(l) {
			return l, nil
		}
		_ = l.Close() // it guards nothing
	}
}

// isOrphan reports whether the last holder removed the file between our opening and locking it.
func isOrphan(l *flock.Flock) bool {
	held, err := l.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(l.Path())
	return errors.Is(err, fs.ErrNotExist) || err == nil && !os.SameFile(held, named)
}

// letGo removes the file while it is still ours: a moment later it may be the next
// holder's. If the file stays behind, it is unlocked and harmless.
func letGo(l *flock.Flock, dir string) {
	path := filepath.Join(dir, format.Lock)
	err := os.Remove(path)
	_ = l.Close()                                // which lets go, whatever it returns
	if err != nil && runtime.GOOS == "windows" { // which removes no file that anyone has open
		_ = os.Remove(path)
	}
}

func isLocked(dir string) bool {
	l := flock.New(filepath.Join(dir, format.Lock), flock.SetFlag(os.O_RDONLY))
	free, err := l.TryRLock()
	_ = l.Close() // it was only a probe
	return err == nil && !free
}

// openLocked claims a folder and reads its survey.
func openLocked(dir string) (*Survey, func(), error) {
	release, err := lock(dir)
	if err != nil {
		return nil, nil, err
	}
	s, err := readManifest(dir)
	if err != nil {
		release()
		return nil, nil, err
	}
	s.reckonState(false)
	return s, release, nil
}
