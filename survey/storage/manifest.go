package storage

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"tsuji/internal/catalogue"
	"tsuji/internal/fileio"
	"tsuji/survey/format"
	"tsuji/survey/setups"
)

// Open reads the survey in a folder.
func Open(dir string) (*Survey, error) {
	for again := false; ; again = true {
		// Ask before reading too: a recorder lets go of the lock after its last write.
		running := isLocked(dir)
		s, err := readManifest(dir)
		if err != nil {
			return nil, err
		}
		// A short recording can begin and end between the two looks, so one that seems dead is read again.
		running = running || isLocked(dir)
		if running || s.State != Recording || again {
			s.reckonState(running)
			return s, nil
		}
	}
}

func readManifest(dir string) (*Survey, error) {
	s, err := fileio.Parse(filepath.Join(dir, format.Manifest), parseManifest)
	if errors.Is(err, fs.ErrNotExist) {
		if held, _ := Folders(dir); len(held) > 0 { // a folder that cannot be listed gets the plain error
			return nil, fmt.Errorf("%s is a folder of surveys: name one, such as %s (%w)", dir, held[0], err)
		}
		return nil, catalogue.Error(catalogue.NotASurvey{Folder: dir, Cause: err})
	}
	if err != nil && manifestIsCut(dir) {
		if s, err = fileio.Parse(filepath.Join(dir, format.ManifestCopy), parseManifest); err == nil {
			s.last().Interrupted = true
		}
	}
	if err != nil {
		return nil, err
	}
	s.Dir = dir
	return s, nil
}

// manifestIsCut tells a manifest that lost its end from one that was edited
// badly, for which the copy would silently undo the edit.
func manifestIsCut(dir string) bool {
	manifest, err := os.ReadFile(filepath.Join(dir, format.Manifest))
	whole, copyErr := os.ReadFile(filepath.Join(dir, format.ManifestCopy))
	return err == nil && copyErr == nil && bytes.HasPrefix(whole, manifest)
}

// reckonState marks the set-ups whose recorder died or whose file has lost its end.
func (s *Survey) reckonState(running bool) {
	if s.State == Recording && running {
		return
	}
	if s.State == Recording {
		s.last().Interrupted = true
	}
	for i, setup := range s.Setups {
		if s.fileSize(setup.File) < setup.Bytes {
			s.Setups[i].Interrupted = true
		}
	}
	if slices.ContainsFunc(s.Setups, func(setup setups.Setup) bool { return setup.Interrupted }) {
		s.State = Interrupted
	}
}

// fileSize returns 0 for a file that is not there.
func (s *Survey) fileSize(name string) int64 {
	info, err := os.Stat(filepath.Join(s.Dir, name))
	if err != nil {
		return 0
	}
	return info.Size()
}

func parseManifest(r io.Reader) (*Survey, error) {
	var s Survey
	err := format.Decode(r, &s, &s.Format)
	if err != nil {
		return nil, err
	}
	if len(s.Setups) == 0 {
		return nil, errors.New("it has no set-up")
	}
	for i, setup := range s.Setups {
		if err := setup.Validate(); err != nil {
			return nil, fmt.Errorf("set-up %d: %w", i+1, err)
		}
	}
	return &s, s.Site.Validate()
}

func (s *Survey) save() error {
	if err := fileio.WriteJSON(filepath.Join(s.Dir, format.Manifest), s); err != nil {
		return err
	}
	return fileio.WriteJSON(filepath.Join(s.Dir, format.ManifestCopy), s)
}
