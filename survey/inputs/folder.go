package inputs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/survey/format"
	"tsuji/waveform/columns"
	"tsuji/waveform/files"
)

// A Reading supplies what recording files may lack. Its zero value supplies nothing.
type Reading struct {
	// Rate, in hertz, is for columns of text that give none.
	Rate float64
	// Components says what the channels are, as [files.Name] describes.
	Components []string
}

// ErrNoRate is wrapped by the error for a file that needs Reading.Rate.
var ErrNoRate = columns.ErrNoRate

const (
	// maxFolderFiles is chosen to stop at a folder that is a whole disk.
	maxFolderFiles = 200_000
	// namedFaults is how many unreadable files of a folder are named.
	namedFaults = 10
)

// isSurvey reports whether a folder has a manifest, or has lost only that.
func isSurvey(dir string) bool {
	return slices.ContainsFunc([]string{format.Manifest, format.ManifestCopy}, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	})
}

// readFolder reads the recordings in and below a folder. Other files are passed
// over with a finding, as folders hold notes and photographs too.
func readFolder(dir string, rate float64, skipped *analysis.Findings) ([]files.File, error) {
	paths, err := listFiles(dir)
	if err != nil {
		return nil, err
	}
	var read []files.File
	var faults []error
	for _, path := range paths {
		if f, err := files.Open(path, rate); err != nil {
			faults = append(faults, err)
		} else {
			read = append(read, f)
		}
	}
	shown := faults[:min(len(faults), namedFaults)]
	if read == nil {
		return nil, errors.Join(fmt.Errorf("%s is not a survey folder, and holds no recording that can be read", dir), errors.Join(shown...))
	}
	for _, fault := range shown {
		skipped.Note(catalogue.FileSkipped{Cause: fault})
	}
	if more := len(faults) - len(shown); more > 0 {
		skipped.Note(catalogue.MoreFilesSkipped{Value: float64(more), Folder: dir})
	}
	return read, nil
}

// listFiles returns the files in and below a folder, but for hidden ones, in order of name.
func listFiles(dir string) (paths []string, err error) {
	root := dir + string(filepath.Separator) // which makes a link to a folder count as one
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch hidden := entry != nil && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "System Volume Information"); {
		case path == root:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || err != nil:
			return err
		case entry.IsDir() && isSurvey(path):
			return fmt.Errorf("%s is not a survey folder, but holds surveys such as %s: name the one that is meant", dir, entry.Name())
		case len(paths) == maxFolderFiles:
			return fmt.Errorf("%s holds more than the limit of %d files", dir, maxFolderFiles)
		}
		if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}
