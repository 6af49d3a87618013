package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/analysis/ground"
	"tsuji/internal/fileio"
	"tsuji/survey/inputs"
	"tsuji/survey/monitor"
	"tsuji/survey/vertical"
)

func init() { commands = append(commands, boreholeCommand) }

func boreholeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "borehole",
		Short: "Identify the ground from earthquakes recorded at the surface and in a borehole",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("choose identify or transfer") },
	}
	cmd.AddCommand(identifyCommand(), transferCommand())
	return cmd
}

// boreholeFlags say which records to analyse, and with which model.
type boreholeFlags struct {
	model    string
	files    []vertical.File
	azimuths map[float64]float64
	sel      vertical.Selection
	plot     plotFlag
}

func newBoreholeFlags(cmd *cobra.Command) *boreholeFlags {
	f, flags := &boreholeFlags{azimuths: map[float64]float64{}}, cmd.Flags()
	f.plot.register(cmd)
	flags.StringVar(&f.model, "model", "", "the `FILE` of the ground's layers")
	flags.Func("record", "a sensor's depth in metres and its file or pattern, as `DEPTH=FILE[#STATION]`; repeat it for each sensor, component and earthquake", f.addRecord)
	flags.Func("azimuth", "where a sensor's N or 1 component points, clockwise from north, as `DEPTH=DEGREES`", func(text string) error {
		v, err := parseNumbers(text, "=")
		if err != nil || len(v) != 2 {
			return errors.New("write DEPTH=DEGREES")
		}
		f.azimuths[v[0]] = v[1]
		return nil
	})
	flags.Func("direction", "use only the motion along this azimuth in `degrees` (default both horizontals)", func(text string) error {
		v, err := parseNumbers(text, "\n")
		if err == nil {
			f.sel.Direction = &v[0]
		}
		return err
	})
	flags.Float64Var(&f.sel.Span.From, "from", 0, "begin so many `seconds` after the common start")
	flags.Float64Var(&f.sel.Span.To, "to", 0, "end so many `seconds` after the common start")
	return f
}

func (f *boreholeFlags) addRecord(text string) error {
	number, path, _ := strings.Cut(text, "=")
	depth, err := parseNumbers(number, "=")
	if err != nil || path == "" || depth[0] < 0 {
		return errors.New("write DEPTH=FILE, with the depth in metres below the surface")
	}
	file, paths := vertical.File{Depth: depth[0]}, []string{path}
	if _, err := os.Stat(path); err != nil { // a name may itself hold # or *
		if i := strings.LastIndexByte(path, '#'); i > 0 {
			paths[0], file.Station = path[:i], path[i+1:]
		}
		if matches, _ := filepath.Glob(paths[0]); matches != nil { // or reading it says what is wrong
			paths = matches
		}
	}
	for _, file.Path = range paths {
		f.files = append(f.files, file)
	}
	return nil
}

// load reads the model and the records. An argument is a further DEPTH=FILE, or
// the folder of a monitored earthquake, which knows its depths and its model.
func (f *boreholeFlags) load(cmd *cobra.Command, args []string) (model ground.Model, in *vertical.Input, err error) {
	if err := checkSpan(cmd, inputs.Selection{From: f.sel.Span.From, To: f.sel.Span.To}); err != nil {
		return nil, nil, err
	}
	for _, arg := range args {
		if info, err := os.Stat(arg); err == nil && info.IsDir() {
			event, err := monitor.Read(arg)
			if err != nil {
				return nil, nil, fmt.Errorf("%w; give its sensors as --record DEPTH=FOLDER#SENSOR", err)
			}
			model, f.files = event.Model, append(f.files, event.Files(arg)...)
		} else if err := f.addRecord(arg); err != nil {
			return nil, nil, usagef("%q is not an earthquake's folder: %w", arg, err)
		}
	}
	if len(f.files) < 2 || f.model == "" && model == nil {
		return nil, nil, usagef("give --model, and --record for two or more depths")
	}
	if err := f.turn(); err != nil {
		return nil, nil, err
	}
	if f.model != "" {
		if model, err = fileio.Parse(f.model, ground.Read); err != nil {
			return nil, nil, err
		}
	}
	in, err = vertical.Load(f.files, f.sel)
	return model, in, err
}

// turn gives the files their azimuths.
func (f *boreholeFlags) turn() error {
	for depth := range f.azimuths {
		if !slices.ContainsFunc(f.files, func(file vertical.File) bool { return file.Depth == depth }) {
			return usagef("--azimuth names a depth of %g m, and no record is there", depth)
		}
	}
	for i, file := range f.files {
		if azimuth, given := f.azimuths[file.Depth]; given {
			f.files[i].Azimuth = &azimuth
		}
	}
	return nil
}
