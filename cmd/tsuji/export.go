package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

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
				return usagef("%s names no format: end it in .csv (for a spreadsheet), .geojson, .hv, .txt, .model or .zip, give --format, or end a folder's name with /", out)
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
