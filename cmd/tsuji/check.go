package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"tsuji/daq/check"
)

func init() { commands = append(commands, checkCommand) }

func checkCommand() *cobra.Command {
	var path string
	var seconds float64
	cmd := &cobra.Command{
		Use:   "check --config FILE",
		Short: "Test the wiring, clocks and sensors; the exit status is 1 if there is a fault",
		Args:  cobra.NoArgs,
	}
	cmd.Flags().StringVar(&path, "config", "", "the unit's TOML `FILE`")
	cmd.Flags().Float64Var(&seconds, "duration", 3, "listen to the sensors for so many `seconds`")
	cmd.MarkFlagsOneRequired("config")
	cmd.RunE = action(func(cmd *cobra.Command, _ []string) error {
		if !(seconds >= 0.5 && seconds <= 600) {
			return usagef("--duration must be from 0.5 to 600 s")
		}
		_, source, err := configuredSource(path)
		if err != nil {
			return err
		}
		defer closeSource(source)
		ctx, stop := untilInterrupted(cmd)
		defer stop()
		report := check.Run(ctx, source, seconds)
		if err := output(cmd, report, func(w io.Writer) { printCheck(w, report) }); err != nil || report.OK {
			return err
		}
		return errors.New("the unit has a fault: " + report.Findings[0].Message)
	})
	return cmd
}

func printCheck(w io.Writer, r check.Report) {
	fprintf(w, "Source\t%s%s\n", r.Source, map[bool]string{true: " (simulated data)"}[r.Simulated])
	if c := r.Clock; c != nil {
		fprintf(w, "Clock\tdated by %s, %s; skew at most %.0f µs\n", c.Source, map[bool]string{true: "certain", false: "uncertain"}[c.DateCertain], 1e6*c.Skew)
	}
	for _, d := range r.Devices {
		fprintf(w, "\n%s\n  found\t%s\n", d.Name, cmp.Or(d.Found, "nothing"))
		if d.Rate > 0 {
			fprintf(w, "  rate\t%.2f Hz\n", d.Rate)
		}
		if d.Clock != "" {
			fprintf(w, "  clock\t%s\n", d.Clock)
		}
		for _, test := range d.SelfTest {
			fprintf(w, "  self-test of input %d\t%s: %.0f counts, expected %.0f\n", test.Input, passOrFail(test.Pass), test.Measured, test.Expected)
		}
	}
	if len(r.Channels) > 0 {
		fprintf(w, "\nChannel\tState\tRate (Hz)\tSamples\tOffset (counts)\tNoise (counts)\tNoise (µm/s)\n")
	}
	for _, c := range r.Channels {
		fprintf(w, "%s %s\t%s\t%g\t%d\t%.0f\t%.1f\t", c.Sensor, c.Component, c.State, c.Rate, c.Samples, c.Offset, c.Noise)
		if c.Velocity > 0 {
			fprintf(w, "%.3g", 1e6*c.Velocity)
		}
		fprintf(w, "\n")
	}
	printFindings(w, r.Findings)
}
