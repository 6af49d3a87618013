package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/internal/fileio"
	"tsuji/report"
	"tsuji/survey"
	"tsuji/survey/profile"
)

func init() { commands = append(commands, exportCommand) }

// formatByExtension gives the format when only the file is named.
var formatByExtension = map[string]string{".csv": "csv", ".geojson": "geojson", ".json": "geojson", ".hv": "hv", ".txt": "dispersion", ".model": "model", ".zip": "zip"}

func exportCommand() *cobra.Command {
	var out, format, station string
	cmd := &cobra.Command{
		Use:   "export FOLDER... [--format csv|geojson|hv|dispersion|model|zip]",
		Short: "Export surveys for spreadsheets, QGIS or Geopsy, or as zip archives",
		Args:  cobra.MinimumNArgs(1),
	}
	outFlag(cmd, &out)
	cmd.Flags().StringVar(&format, "format", "", "csv or geojson (one table of all), or hv, dispersion, model or zip (files for each); by default that of --out, or csv")
	cmd.Flags().StringVar(&station, "station", "", "export the H/V of only the sensor with this `NAME`")
	cmd.RunE = action(func(cmd *cobra.Command, paths []string) error {
		if extension := fileExtension(out); format == "" && extension != "" {
			if format = formatByExtension[extension]; format == "" {
				return usagef("%s names no format: give --format, or end a folder's name with /", out)
			}
		}
		format = cmp.Or(format, "csv")
		if station != "" && format != "hv" {
			return usagef("--station goes with --format hv")
		}
		switch format {
		case "csv":
			return writeTable(cmd, paths, out, ".csv", report.CSV)
		case "geojson":
			return writeTable(cmd, paths, out, ".geojson", report.GeoJSON)
		case "hv":
			return writeEach(cmd, paths, out, func(s *survey.Survey) ([]document, error) { return hvDocuments(s, station) })
		case "dispersion":
			return writeEach(cmd, paths, out, func(s *survey.Survey) ([]document, error) {
				r, err := s.Result()
				return []document{{report.FileName(s, "dispersion.txt"), func(w io.Writer) error { return report.GeopsyDispersion(w, &r.Array) }}}, err
			})
		case "model":
			return writeEach(cmd, paths, out, func(s *survey.Survey) ([]document, error) { return modelDocuments(cmd, s) })
		case "zip":
			return writeEach(cmd, paths, out, func(s *survey.Survey) ([]document, error) {
				return []document{{report.FileName(s, ".zip"), func(w io.Writer) error { return report.Zip(w, s) }}}, nil
			})
		}
		return usagef("the format %q is unknown: use csv, geojson, hv, dispersion, model or zip", format)
	})
	return cmd
}

func hvDocuments(s *survey.Survey, station string) (documents []document, err error) {
	r, err := s.Result()
	if err != nil {
		return nil, err
	}
	for _, h := range r.HV {
		if len(h.Curve) > 0 && (station == "" || h.Station == station) {
			documents = append(documents, document{report.FileName(s, h.Station+".hv"), func(w io.Writer) error { return report.GeopsyHV(w, &h) }})
		}
	}
	if documents == nil {
		return nil, report.ErrNoCurve
	}
	return documents, nil
}

// modelDocuments inverts the survey first, unless its folder holds the profile.
func modelDocuments(cmd *cobra.Command, s *survey.Survey) ([]document, error) {
	r, err := s.Result()
	if err != nil {
		return nil, err
	}
	if !profile.Possible(r) {
		return nil, report.ErrNoCurve
	}
	p := profile.Stored(s.Dir, r)
	if p == nil {
		if p, err = invertSurvey(cmd, s.Dir); err != nil {
			return nil, err
		}
	}
	return []document{{report.FileName(s, "vs.model"), func(w io.Writer) error { return report.GeopsyModels(w, p) }}}, nil
}

// surveyFolders returns the surveys among the paths and directly under them, each once.
func surveyFolders(paths []string) (dirs []string, err error) {
	seen := map[string]bool{}
	for _, path := range paths {
		found := []string{path}
		if !survey.IsFolder(path) {
			if found, err = survey.Folders(path); err != nil {
				return nil, err
			}
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s is not a survey's folder, and holds none", path)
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

// writeTable exports all surveys as one file. One that cannot be read has a row that says why.
func writeTable(cmd *cobra.Command, paths []string, out, extension string, write func(io.Writer, []survey.Summary) error) error {
	dirs, err := surveyFolders(paths)
	if err != nil {
		return err
	}
	list := make([]survey.Summary, len(dirs))
	for i, dir := range dirs {
		if list[i], err = survey.Summarise(dir); err != nil {
			list[i].Error = err.Error()
			fprintf(cmd.ErrOrStderr(), "warning: %v\n", err)
		}
	}
	if !slices.ContainsFunc(list, func(s survey.Summary) bool { return s.Error == "" }) {
		return errors.New("no survey could be read")
	}
	slices.SortStableFunc(list, func(a, b survey.Summary) int { return b.Created.Compare(a.Created) })
	o := newOutbox(cmd, out)
	if err := o.put(document{"surveys" + extension, func(w io.Writer) error { return write(w, list) }}); err != nil {
		return err
	}
	return o.close()
}

// writeEach exports each survey by itself. One that fails does not stop the rest.
func writeEach(cmd *cobra.Command, paths []string, out string, documents func(*survey.Survey) ([]document, error)) error {
	dirs, err := surveyFolders(paths)
	if err != nil {
		return err
	}
	o := newOutbox(cmd, out)
	export := func(dir string) error {
		s, err := survey.Open(dir)
		if err != nil {
			return err
		}
		list, err := documents(s)
		if err == nil && o.single && len(dirs)*len(list) > 1 {
			return usagef("there are several files to write: give --out a folder, ending in /, or choose one survey and with hv one --station")
		}
		for i := 0; i < len(list) && err == nil; i++ {
			err = o.put(list[i])
		}
		if err != nil {
			return fmt.Errorf("%s: %w", dir, err)
		}
		return nil
	}
	var faults []error
	for _, dir := range dirs {
		switch err := export(dir); {
		case errors.As(err, new(usageError)):
			return err
		case errors.Is(err, report.ErrNoCurve) && len(dirs) > 1:
			fprintf(cmd.ErrOrStderr(), "warning: %v\n", err)
		default:
			faults = append(faults, err)
		}
	}
	if o.Files == nil && out != "-" {
		return cmp.Or(errors.Join(faults...), report.ErrNoCurve)
	}
	return errors.Join(append(faults, o.close())...)
}

// A document is a file that is yet to be written, and the name that it would like.
type document struct {
	name  string
	write func(io.Writer) error
}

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
func (o *outbox) put(d document) error {
	var buffer bytes.Buffer
	if err := d.write(&buffer); err != nil {
		return err
	}
	if o.out == "-" {
		_, err := buffer.WriteTo(o.cmd.OutOrStdout())
		return err
	}
	path := o.out
	if !o.single {
		// Two versions of one survey want the same name.
		path = filepath.Join(o.out, d.name)
		for n, extension := 2, filepath.Ext(d.name); slices.Contains(o.Files, path); n++ {
			path = filepath.Join(o.out, fmt.Sprintf("%s-%d%s", strings.TrimSuffix(d.name, extension), n, extension))
		}
	}
	if survey.IsFolder(filepath.Dir(path)) && filepath.Ext(path) == ".json" {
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

// close prints the names of the files.
func (o *outbox) close() error {
	if o.out == "-" {
		return nil
	}
	return output(o.cmd, o, func(w io.Writer) { fprintf(w, "%s\n", strings.Join(o.Files, "\n")) })
}
