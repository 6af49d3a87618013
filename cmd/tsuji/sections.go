package main

import (
	"io"

	"github.com/spf13/cobra"

	"tsuji/analysis"
	"tsuji/cmd/internal/config"
	"tsuji/report"
	"tsuji/survey/inputs"
	"tsuji/survey/results"
)

// Each analysis that gives a section has a command, with no file of its own here.
func init() {
	for _, a := range inputs.Analyses() {
		commands = append(commands, func() *cobra.Command { return sectionCommand(a) })
	}
}

func sectionCommand(a inputs.Analysis) *cobra.Command {
	var (
		sel      inputs.Selection
		geometry geometryFlags
		exclude  []analysis.Span
		plot     plotFlag
	)
	cmd := &cobra.Command{Use: a.Name + " FILE...", Short: a.Summary, Args: cobra.MinimumNArgs(1), GroupID: analysesTopic}
	if a.Places {
		geometry.register(cmd)
	}
	selectionFlags(cmd, &sel, &exclude)
	cmd.Flags().Lookup("calibration").Hidden = !a.Calibrated
	plot.register(cmd)
	cmd.Flags().StringSliceVar(&sel.Stations, "stations", nil, "use only these `STATIONS`, with commas between them")

	cmd.RunE = action(func(cmd *cobra.Command, paths []string) (err error) {
		if err := checkSpan(cmd, sel); err != nil {
			return err
		}
		if !a.Calibrated && cmd.Flags().Changed("calibration") {
			return usagef("%s uses no calibration", a.Name)
		}
		if sel.Legs, err = geometry.l(cmd); err != nil {
			return err
		}
		if sel.Layout, err = config.ReadLayout(geometry.layout); err != nil {
			return err
		}
		in, err := loadInput(cmd, &sel, paths)
		if err != nil {
			return err
		}
		section, err := in.Section(a.Name, sel, exclude...)
		if err != nil {
			return nameLayout(err, geometry.layout)
		}
		if err := plot.save(func() report.Figure { return report.Section(section) }); err != nil {
			return err
		}
		return output(cmd, section, func(w io.Writer) { printSection(w, section) })
	})
	return cmd
}

func printSection(w io.Writer, s *results.Section) {
	fprintf(w, "%s\nGrade\t%s\n", s.Title.English, s.Grade)
	for _, fact := range s.Facts {
		fprintf(w, "%s\t%s\n", fact.Label.English, fact)
	}
	fprintf(w, "Record\t%.0f s\n", s.Duration)
	printFindings(w, s.Findings)
}
