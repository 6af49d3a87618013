package survey

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const scratchPrefix = ".delivery-"

// ErrBadFiles is returned for a Delivery that makes no survey.
var ErrBadFiles = errors.New("the files cannot be imported")

// A Delivery is recording files, and what a Unit needs to know to import them.
type Delivery struct {
	Paths     []string
	Reading   Reading
	Selection Selection
	Site      Site
}

// Import makes a survey of files that come from elsewhere, as [Input.Import]
// does, and returns the name of its folder. receive puts them into a scratch
// folder on the Unit's disk, which messages leave out of their names.
//
// Files are analysed in memory, so imports take turns, and none begins during a recording.
func (u *Unit) Import(ctx context.Context, receive func(scratch string) (Delivery, error)) (folder string, err error) {
	u.importing.Lock()
	defer u.importing.Unlock()
	if u.Recorder() != nil {
		return "", ErrBusy
	}
	entries, _ := os.ReadDir(u.dataDir) // the next step reports a fault
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), scratchPrefix) { // left by a power cut
			_ = os.RemoveAll(filepath.Join(u.dataDir, entry.Name()))
		}
	}
	scratch, err := os.MkdirTemp(u.dataDir, scratchPrefix)
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // or the next import removes it
	shorten := strings.NewReplacer(filepath.Clean(scratch)+string(filepath.Separator), "").Replace
	d, err := receive(scratch)
	if err != nil {
		return "", err
	}
	dir, result := NewDir(u.dataDir), (*Result)(nil)
	in, err := d.Reading.Load(d.Paths...)
	if err == nil {
		for i := range in.origin.findings {
			in.origin.findings[i].Message = shorten(in.origin.findings[i].Message)
		}
		_, result, err = in.Import(ctx, dir, d.Site, d.Selection)
	}
	switch _, ofDisk := errors.AsType[*fs.PathError](err); {
	case err == nil:
		u.changed(dir, result)
		return filepath.Base(dir), nil
	case ofDisk || errors.Is(err, ErrBadPlan):
		return "", err
	}
	return "", fmt.Errorf("%w: %s", ErrBadFiles, shorten(err.Error()))
}
