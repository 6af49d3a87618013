package main

import (
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"tsuji/cmd/internal/config"
	"tsuji/survey/recording"
	"tsuji/survey/storage"
)

func init() { commands = append(commands, simulateCommand) }

func simulateCommand() *cobra.Command {
	var (
		sim      = config.DefaultSim()
		geometry geometryFlags
		out      string
		plan     = recording.Plan{Site: storage.Site{Name: "Simulated ground"}}
	)
	cmd := &cobra.Command{
		Use:   "simulate --out DIR",
		Short: "Write a survey of simulated microtremor, and give its true C40",
		Args:  cobra.NoArgs,
	}
	simFlags(cmd, &sim)
	geometry.register(cmd)
	cmd.Flags().StringVar(&out, "out", "", "write the survey to this `DIR`")
	cmd.Flags().Float64Var(&plan.Duration, "duration", recording.DefaultDuration, "the length of the record in `seconds`")
	cmd.MarkFlagsOneRequired("out")

	cmd.RunE = action(func(cmd *cobra.Command, _ []string) (err error) {
		if !(plan.Duration > 0) {
			return usagef("--duration must be positive")
		}
		if held, _ := storage.Folders(out); len(held) > 0 { // they would pass for parts of the new one
			return fmt.Errorf("%s holds surveys: give --out a new folder, such as %s", out, filepath.Join(out, "simulated"))
		}
		if plan.Legs, err = geometry.l(cmd); err != nil {
			return err
		}
		// With a fixed date, a seed always gives the same miniSEED file.
		sim.Layout, sim.Speed, sim.Start = geometry.layout, 0, time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
		model, err := sim.Ground()
		if err != nil {
			return err
		}
		source, err := withStreet(cmd, sim).NewSource()
		if err != nil {
			return err
		}
		ctx, stop := untilInterrupted(cmd)
		defer stop()
		s, _, err := record(ctx, cmd, recording.Options.Record, source, out, plan)
		if err != nil {
			return err
		}
		truth := map[string]any{
			"simulated": true, "folder": s.Dir, "files": []string{filepath.Join(s.Dir, s.Setups[0].File)},
			"c40": nil, "vs30": model.Vs30(), "model": model, "layout": s.Setups[0].Layout, "seed": sim.Seed,
		}
		if s.TrueC40 > 0 {
			truth["c40"] = s.TrueC40
		}
		return output(cmd, truth, func(w io.Writer) {
			fprintf(w, "Simulated survey\t%s\nTrue Vs30\t%.1f m/s\n", s.Dir, model.Vs30())
			if s.TrueC40 > 0 {
				fprintf(w, "True C40\t%.1f m/s\n", s.TrueC40)
			} else {
				fprintf(w, "True C40\tnone: the model has no Rayleigh mode at 40 m\n")
			}
		})
	})
	return cmd
}
