package main

import (
	"slices"

	"github.com/spf13/cobra"

	"tsuji/report"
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
		export, err := exportNamed("report")
		if err != nil {
			return err
		}
		return writeEach(cmd, paths, out, export, report.Subject{Language: language})
	})
	return cmd
}
