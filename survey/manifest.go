package survey

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"tsuji/internal/fileio"
	"tsuji/internal/table"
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
		if running = running || isLocked(dir); running || s.State != Recording || again {
			s.reckonState(running)
			return s, nil
		}
	}
}

func readManifest(dir string) (*Survey, error) {
	s, err := fileio.Parse(filepath.Join(dir, manifestFile), parseManifest)
	if errors.Is(err, fs.ErrNotExist) {
		if held, _ := Folders(dir); len(held) > 0 { // a folder that cannot be listed gets the plain error
			return nil, fmt.Errorf("%s is a folder of surveys: name one, such as %s (%w)", dir, held[0], err)
		}
		return nil, fmt.Errorf("%s is not a survey folder: %w", dir, err)
	}
	if err != nil && manifestIsCut(dir) {
		if s, err = fileio.Parse(filepath.Join(dir, manifestCopy), parseManifest); err == nil {
			s.Setups[len(s.Setups)-1].Interrupted = true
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
	manifest, err := os.ReadFile(filepath.Join(dir, manifestFile))
	whole, copyErr := os.ReadFile(filepath.Join(dir, manifestCopy))
	return err == nil && copyErr == nil && bytes.HasPrefix(whole, manifest)
}

// reckonState marks the set-ups whose recorder died or whose file has lost its end.
func (s *Survey) reckonState(running bool) {
	if s.State == Recording && running {
		return
	}
	if last := &s.Setups[len(s.Setups)-1]; s.State == Recording {
		last.Interrupted = true
	}
	for i, setup := range s.Setups {
		if s.fileSize(setup.File) < setup.Bytes {
			s.Setups[i].Interrupted = true
		}
	}
	if slices.ContainsFunc(s.Setups, func(setup Setup) bool { return setup.Interrupted }) {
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
	err := parseJSON(r, &s, &s.Format)
	if err != nil {
		return nil, err
	}
	if len(s.Setups) == 0 {
		return nil, errors.New("it has no set-up")
	}
	for i, setup := range s.Setups {
		if err := setup.validate(); err != nil {
			return nil, fmt.Errorf("set-up %d: %w", i+1, err)
		}
	}
	return &s, s.Site.validate()
}

// parseJSON reads one of the project's JSON files into v, of which format is a field.
func parseJSON(r io.Reader, v any, format *int) error {
	text, err := table.ReadText(r)
	if err != nil {
		return err
	}
	err = json.Unmarshal([]byte(text), v)
	var syntax *json.SyntaxError
	switch {
	case *format > formatVersion:
		return fmt.Errorf("it has format version %d, and this program reads up to %d: use a newer tsuji", *format, formatVersion)
	case errors.As(err, &syntax):
		return fmt.Errorf("byte %d: %w", syntax.Offset, err)
	case err == nil && *format < 1:
		return errors.New("it has no format version")
	}
	return err
}

func (s Setup) validate() error {
	if !filepath.IsLocal(s.File) || s.Calibration != "" && !filepath.IsLocal(s.Calibration) {
		return fmt.Errorf("a file of %q and %q is not inside the folder", s.File, s.Calibration)
	}
	if len(s.Sensors) == 0 || len(s.Layout) > 0 && len(s.Layout) != len(s.Sensors) {
		return fmt.Errorf("it has %d sensors and %d places", len(s.Sensors), len(s.Layout))
	}
	for _, sensor := range s.Sensors {
		if len(sensor.Channels) == 0 || len(sensor.Channels) != len(sensor.Components) {
			return fmt.Errorf("%s has %d channels for the components %q", sensor.Name, len(sensor.Channels), sensor.Components)
		}
	}
	return s.Layout.Validate()
}

func (s *Survey) save() error {
	if err := fileio.WriteJSON(filepath.Join(s.Dir, manifestFile), s); err != nil {
		return err
	}
	return fileio.WriteJSON(filepath.Join(s.Dir, manifestCopy), s)
}
