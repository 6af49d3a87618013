package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"tsuji/survey/results"
	"tsuji/survey/storage"
)

func init() { commands = append(commands, reanalyseCommand) }

func reanalyseCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "reanalyse FOLDER...",
		Aliases: []string{"reanalyze"},
		Short:   "Analyse surveys, or whole folders of them, again with this program",
		Args:    cobra.MinimumNArgs(1),
		RunE: action(func(cmd *cobra.Command, paths []string) error {
			dirs, err := surveyFolders(paths)
			if err != nil {
				return err
			}
			ctx, stop := untilInterrupted(cmd)
			defer stop()
			var outcome struct {
				Surveys []storage.Revision `json:"surveys"`
			}
			var faults []error
			for i, dir := range dirs {
				if ctx.Err() != nil {
					return fmt.Errorf("interrupted after %d of %d surveys, whose results are stored", i, len(dirs))
				}
				revision := storage.Revise(dir)
				if outcome.Surveys = append(outcome.Surveys, revision); revision.Error != "" {
					faults = append(faults, fmt.Errorf("%s: %s", revision.Folder, revision.Error))
				}
				fprintf(cmd.ErrOrStderr(), "%d/%d %s\n", i+1, len(dirs), revision.Folder)
				if losesProfile(revision) {
					fprintf(cmd.ErrOrStderr(), "warning: the profile of %s is that of the earlier result: tsuji invert computes it again\n", revision.Folder)
				}
			}
			return errors.Join(output(cmd, outcome, func(w io.Writer) {
				fprintf(w, "Survey\tVs30 before\tVs30 now\n")
				for _, r := range outcome.Surveys {
					fprintf(w, "%s%s\t%s\t%s\n", r.Folder, map[bool]string{true: " (simulated)"}[r.Simulated], formatHeadline(r.Before), formatHeadline(r.After))
				}
			}), errors.Join(faults...))
		}),
	}
}

func losesProfile(r storage.Revision) bool {
	return r.Before != nil && r.After != nil && r.Before.Vs30From == results.FromProfile && r.After.Vs30From != results.FromProfile
}

func formatHeadline(h *results.Headline) string {
	switch {
	case h == nil:
		return "no result"
	case h.Vs30 == nil:
		return "none"
	}
	return fmt.Sprintf("from %s: %.0f m/s, %s", vs30Origins[h.Vs30From], h.Vs30.Value, h.Grade)
}
