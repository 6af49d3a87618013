package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"tsuji/analysis"
	"tsuji/survey"
)

func init() { commands = append(commands, editCommand) }

func editCommand() *cobra.Command {
	var (
		edit     survey.Edit
		site     survey.Site
		geometry geometryFlags
		exclude  []analysis.Span
	)
	cmd := &cobra.Command{
		Use:   "edit SURVEY",
		Short: "Correct a survey's site or legs, or leave out a stretch, and analyse it again",
		Args:  cobra.ExactArgs(1),
	}
	flags := cmd.Flags()
	siteFlags(cmd, &site)
	geometry.registerLegs(cmd)
	excludeFlag(cmd, &exclude)
	flags.Bool("include-all", false, "forget the stretches that were left out before")
	flags.IntVar(&edit.Setup, "setup", 0, "the `number` of the set-up to change (default the last)")

	cmd.RunE = action(func(cmd *cobra.Command, args []string) (err error) {
		if edit.Legs, err = geometry.l(cmd); err != nil {
			return err
		}
		s, err := survey.Open(args[0])
		if err != nil {
			return err
		}
		edit.Site = &s.Site
		if flags.Changed("site") {
			s.Site.Name = site.Name
		}
		if flags.Changed("notes") {
			s.Site.Notes = site.Notes
		}
		if site.Location != nil {
			s.Site.Location = site.Location
		}
		if n := cmp.Or(edit.Setup, len(s.Setups)); !flags.Changed("include-all") && n >= 1 && n <= len(s.Setups) {
			exclude = append(s.Setups[n-1].Exclude, exclude...)
		}
		edit.Exclude = &exclude
		s, result, err := edit.Apply(args[0])
		if err != nil {
			return asUsage(err)
		}
		return printSurvey(cmd, s, result)
	})
	return cmd
}
