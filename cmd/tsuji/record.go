package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"tsuji/daq"
	"tsuji/internal/config"
	"tsuji/survey"
)

func init() { commands = append(commands, recordCommand) }

func recordCommand() *cobra.Command {
	var (
		virtual          = virtualFlags{sim: config.DefaultSim(), speed: 1}
		configPath, data string
		plan             survey.Plan
	)
	cmd := &cobra.Command{
		Use:   "record (--config FILE | --sim | --replay FILE...) --data DIR",
		Short: "Record one survey in real time, without the page",
	}
	virtual.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&configPath, "config", "", "record the source that this TOML `FILE` describes")
	flags.Bool("sim", false, "record simulated ground")
	flags.StringVar(&data, "data", "", "make the survey's folder in this `DIR`")
	flags.Float64Var(&plan.Duration, "duration", 0, "record so many `seconds`; 0 is until Ctrl-C (default 328, or all of a replay)")
	flags.StringVar(&plan.Site.Name, "site", "", "the `NAME` of the site")
	cmd.MarkFlagsOneRequired("config", "sim", "replay")
	cmd.MarkFlagsMutuallyExclusive("config", "sim", "replay")
	cmd.MarkFlagsOneRequired("config", "data")
	for _, name := range []string{"layout", "speed", "stations", "model", "vs30", "seed"} {
		cmd.MarkFlagsMutuallyExclusive("config", name)
	}

	cmd.RunE = action(func(cmd *cobra.Command, files []string) (err error) {
		if len(files) > 0 && virtual.replay.Files == nil {
			return usagef("%q is unexpected: files go with --replay", files[0])
		}
		if plan.Legs, err = virtual.geometry.l(cmd); err != nil {
			return err
		}
		var source daq.Source
		if configPath == "" {
			source, err = virtual.source(files, plan.Legs, virtual.speed)
		} else {
			var c *config.Config
			if c, source, err = configuredSource(configPath); err == nil && data == "" {
				data = c.Data
			}
		}
		if err != nil {
			return err
		}
		defer closeSource(source)
		if !flags.Changed("duration") {
			plan.Duration = defaultDuration(source)
		}
		ctx, stop := untilInterrupted(cmd)
		defer stop()
		s, result, err := record(ctx, cmd, source, survey.NewDir(data), plan)
		if err != nil {
			return err
		}
		return output(cmd, map[string]any{"folder": s.Dir, "survey": s, "result": result}, func(w io.Writer) {
			fprintf(w, "Folder\t%s\n", s.Dir)
			printArray(w, &result.Array)
		})
	})
	return cmd
}

// record runs a survey to its end, and reports its progress.
func record(ctx context.Context, cmd *cobra.Command, source daq.Source, dir string, plan survey.Plan) (*survey.Survey, *survey.Result, error) {
	recorder, err := survey.Record(ctx, source, dir, plan)
	if errors.Is(err, survey.ErrBadPlan) {
		return nil, nil, usageError{err}
	} else if err != nil {
		return nil, nil, err
	}
	fprintf(cmd.ErrOrStderr(), "Recording to %s\n", dir)
	ticker := time.NewTicker(10 * time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			_, live := recorder.Live()
			fprintf(cmd.ErrOrStderr(), "%5.0f s  C40 %s\n", recorder.Elapsed(), formatVelocity(live.Array.C40))
		case <-recorder.Done():
			s, result, err := recorder.Wait()
			if err != nil {
				err = fmt.Errorf("%w; what was recorded is in %s", err, dir)
			}
			return s, result, err
		}
	}
}
