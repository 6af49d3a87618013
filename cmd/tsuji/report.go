package main

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"tsuji/report"
	"tsuji/survey"
)

func init() { commands = append(commands, reportCommand) }

func reportCommand() *cobra.Command {
	var out, language string
	cmd := &cobra.Command{
		Use:   "report FOLDER...",
		Short: "Write a one-page printable report for each survey",
		Args:  cobra.MinimumNArgs(1),
	}
	outFlag(cmd, &out)
	cmd.Flags().StringVar(&language, "language", "en", "the report's `language`: en or ja")
	cmd.RunE = action(func(cmd *cobra.Command, paths []string) error {
		if !slices.Contains([]string{"en", "ja"}, language) {
			return usagef("the language %q is unknown: use en or ja", language)
		}
		if fileExtension(out) == ".pdf" {
			return usagef("a report is HTML: write it to a .html file, and print that to PDF from a browser")
		}
		return writeEach(cmd, paths, out, func(s *survey.Survey) ([]document, error) {
			r, err := s.Result()
			return []document{{report.FileName(s, "report.html"), func(w io.Writer) error { return report.HTML(w, s, r, language) }}}, err
		})
	})
	return cmd
}
