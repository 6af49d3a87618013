package survey

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// lock claims a folder for writing, and returns the function that lets go. It
// fails with ErrBusy if someone else has the folder.
func lock(dir string) (release func(), err error) {
	l := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o644))
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	// Readers probe the lock for an instant, so it is worth a few tries. Any
	// other fault is a file system without locks, which must not stop a recording.
	if _, err := l.TryLockContext(ctx, 10*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return nil, ErrBusy
	}
	return func() {
		// If the file stays behind, it is unlocked and harmless.
		_ = l.Close()
		_ = os.Remove(l.Path())
	}, nil
}

func isLocked(dir string) bool {
	l := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_RDONLY))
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
