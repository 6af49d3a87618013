package main

import (
	"io"

	"github.com/spf13/cobra"

	"tsuji/analysis/borehole"
	"tsuji/report"
	"tsuji/survey/vertical"
)

func transferCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "transfer (--model FILE --record 0=FILE --record DEPTH=FILE | EARTHQUAKE)",
		Short: "Find the vertical multiple reflection in an earthquake, and its transfer function by minimum AIC",
	}
	from, flags, s := newBoreholeFlags(cmd), cmd.Flags(), borehole.DefaultTransferSettings()
	flags.Float64Var(&s.Rate, "rate", 0, "resample to this rate in `hertz` (default 50, or what suits the depth)")
	flags.Float64Var(&s.Frame, "frame", 0, "the length of a frame in `seconds` (default ten round trips of a wave)")
	flags.Float64Var(&s.Step, "step", s.Step, "the `seconds` from one frame to the next")
	flags.IntVar(&s.BTolerance, "b-tolerance", s.BTolerance, "accept frames whose b is within this `number` of the predicted one; -1 is 8 %, and at least 1")
	flags.IntVar(&s.PTolerance, "p-tolerance", s.PTolerance, "accept frames whose p is within this `number` of the predicted one; -1 is a third, and at least 4")
	flags.IntVar(&s.MaxQ, "max-q", s.MaxQ, "the highest `order` of the noise; 0 keeps to model I")
	flags.BoolVar(&s.Whole, "whole", false, "fit everything from --from to --to, whatever the frames say")

	cmd.RunE = action(func(cmd *cobra.Command, args []string) error {
		if err := s.Validate(); err != nil {
			return usageError{err}
		}
		model, in, err := from.load(cmd, args)
		if err != nil {
			return err
		}
		result, err := in.Transfer(model, s)
		if err != nil {
			return err
		}
		if err := from.plot.save(func() report.Figure { return report.TransferFunction(result) }); err != nil {
			return err
		}
		return output(cmd, result, func(w io.Writer) { printTransferFunction(w, result) })
	})
	return cmd
}

func printTransferFunction(w io.Writer, t *vertical.TransferFunction) {
	const listed = 6
	accepted := 0
	for _, f := range t.Frames {
		if f.Accepted {
			accepted++
		}
	}
	fprintf(w, "Predicted\tb = %d, p = %d at %g Hz\n", t.Predicted.B, t.Predicted.P, t.Settings.Rate)
	fprintf(w, "Frames\t%d of %d accepted, each %.3g s long\n", accepted, len(t.Frames), t.Frames[0].To-t.Frames[0].From)
	if t.Interval != nil {
		fprintf(w, "Interval\t--from %.2f --to %.2f\n", t.Interval.From, t.Interval.To)
		fprintf(w, "Model I\tb = %d, p = %d, AIC %.1f\n", t.ModelI.B, len(t.ModelI.Alpha), t.ModelI.AIC)
		fprintf(w, "Model II\tb = %d, p = %d, q = %d, AIC %.1f\n", t.ModelII.B, len(t.ModelII.Alpha), len(t.ModelII.Beta), t.ModelII.AIC)
		fprintf(w, "\nPole\tFrequency ± σ (Hz)\tDamping ± σ\n")
	}
	for i, pole := range t.Poles[:min(listed, len(t.Poles))] {
		fprintf(w, "%d\t%.3f ± %.3f\t%.3f ± %.3f\n", i+1, pole.Frequency, pole.FrequencySD, pole.Damping, pole.DampingSD)
	}
	printFindings(w, t.Findings)
}
