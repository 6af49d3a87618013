package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/internal/fileio"
	"tsuji/report"
	"tsuji/survey/format"
	"tsuji/survey/storage"
)

func outFlag(cmd *cobra.Command, out *string) {
	cmd.Flags().StringVarP(out, "out", "o", ".", "write into this folder, or to a file if the `PATH` has an extension, or to stdout if it is -")
}

// An outbox puts documents where --out says.
type outbox struct {
	Files []string `json:"files"`

	cmd    *cobra.Command
	out    string
	single bool
}

func newOutbox(cmd *cobra.Command, out string) *outbox {
	info, err := os.Stat(out)
	return &outbox{cmd: cmd, out: out, single: out == "-" || fileExtension(out) != "" || err == nil && !info.IsDir()}
}

// fileExtension returns a path's extension in lower case, or nothing for a folder.
func fileExtension(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return ""
	}
	return strings.ToLower(filepath.Ext(path))
}

// put makes the whole document first, so that a fault leaves no half of it.
func (o *outbox) put(d report.Document) error {
	var buffer bytes.Buffer
	if err := d.Write(&buffer); err != nil {
		return err
	}
	if o.out == "-" {
		_, err := buffer.WriteTo(o.cmd.OutOrStdout())
		return err
	}
	path := o.out
	if !o.single {
		// Two versions of one survey want the same name.
		path = filepath.Join(o.out, d.Name)
		for n, extension := 2, filepath.Ext(d.Name); slices.Contains(o.Files, path); n++ {
			path = filepath.Join(o.out, fmt.Sprintf("%s-%d%s", strings.TrimSuffix(d.Name, extension), n, extension))
		}
	}
	if isPartOfSurvey(path) {
		return fmt.Errorf("%s could replace a part of a survey: write it elsewhere", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	write := fileio.Replace
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		// A device, a pipe or a link is written to, not replaced.
		write = func(path string, data []byte) error { return os.WriteFile(path, data, 0o644) }
	}
	err := write(path, buffer.Bytes())
	if err == nil {
		o.Files = append(o.Files, path)
	}
	return err
}

// isPartOfSurvey reports whether a path could be one of a survey's own files.
func isPartOfSurvey(path string) bool {
	path, _ = filepath.Abs(path) // it fails only without a working folder, where writing fails too
	if storage.IsFolder(filepath.Dir(path)) {
		return slices.Contains([]string{".json", ".mseed"}, fileExtension(path))
	}
	separator := string(filepath.Separator)
	dir, _, inside := strings.Cut(path, separator+format.Originals+separator)
	return inside && storage.IsFolder(dir)
}

// close prints the names of the files.
func (o *outbox) close() error {
	if o.out == "-" {
		return nil
	}
	return output(o.cmd, o, func(w io.Writer) { fprintf(w, "%s\n", strings.Join(o.Files, "\n")) })
}
