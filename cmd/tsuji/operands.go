package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/survey/format"
	"tsuji/survey/storage"
)

// operands returns the paths that a command's arguments stand for.
func operands(cmd *cobra.Command, args []string) ([]string, error) {
	for _, arg := range args {
		if _, err := strconv.ParseFloat(arg, 64); err == nil && !exists(arg) {
			return nil, usagef("there is no file %s: if it belongs to a flag, join the values with commas and no spaces, as in 10,12", arg)
		}
	}
	paths, err := expandPatterns(args)
	if err != nil {
		return nil, err
	}
	if err := cmd.ValidateArgs(paths); err != nil {
		return nil, usageError{err}
	}
	return paths, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// expandPatterns does what the shells of Windows leave to a program. Like the
// others, it matches no hidden file unless the pattern begins with a dot.
func expandPatterns(args []string) (paths []string, err error) {
	isHidden := func(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }
	for _, arg := range args {
		if !strings.ContainsAny(arg, "*?") || exists(arg) {
			paths = append(paths, arg)
			continue
		}
		matches, _ := filepath.Glob(arg) // a malformed pattern matches nothing
		if !isHidden(arg) {
			matches = slices.DeleteFunc(matches, isHidden)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %s", arg)
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

// checkDataFolder refuses one survey for --data: it would list as empty, and hide what was put into it.
func checkDataFolder(cmd *cobra.Command) error {
	if data, _ := cmd.Flags().GetString("data"); data != "" && exists(filepath.Join(data, format.Manifest)) {
		return fmt.Errorf("%s is one survey: give --data the folder that holds it", data)
	}
	return nil
}

// surveyFolders returns the surveys among the paths and directly under them, each once.
func surveyFolders(paths []string) (dirs []string, err error) {
	seen := map[string]bool{}
	for _, path := range paths {
		found := []string{path}
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return nil, fmt.Errorf("%s is a file, and not a survey's folder; tsuji import makes a survey of recordings", path)
		}
		if !storage.IsFolder(path) {
			if found, err = storage.Folders(path); err != nil {
				return nil, err
			}
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s is not a survey's folder, and holds none; tsuji import makes a survey of recordings", path)
		}
		for _, dir := range found {
			if dir, err = filepath.Abs(dir); err != nil {
				return nil, err
			}
			if !seen[dir] {
				dirs, seen[dir] = append(dirs, dir), true
			}
		}
	}
	return dirs, nil
}
