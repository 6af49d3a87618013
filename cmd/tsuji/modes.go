package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/catalogue"
	"tsuji/internal/fileio"
	"tsuji/report"
)

const maxModes = 200

type modesOptions struct {
	wave                modes.Wave
	count               int
	frequencies, depths []float64
	kernels             bool
	scatter             float64
	fit                 string
}

type modesResult struct {
	Wave     string            `json:"wave"`
	Modes    []modeCurve       `json:"modes"`
	Fit      *modesFit         `json:"fit,omitempty"`
	Model    ground.Model      `json:"model"`
	Findings analysis.Findings `json:"findings"`
}

type modeCurve struct {
	Mode   int         `json:"mode"`
	Points []modePoint `json:"points"`
}

type modePoint struct {
	Frequency      float64  `json:"frequency"`
	PhaseVelocity  float64  `json:"phase_velocity"`
	Deviation      float64  `json:"phase_velocity_sd,omitempty"`
	GroupVelocity  float64  `json:"group_velocity"`
	MediumResponse float64  `json:"medium_response"`
	Ellipticity    *float64 `json:"ellipticity"`
	Prograde       bool     `json:"prograde,omitempty"`

	Energy           *modes.Energy    `json:"energy,omitempty"`
	PhaseDerivatives []modes.Partials `json:"phase_derivatives,omitempty"`
	GroupDerivatives []modes.Partials `json:"group_derivatives,omitempty"`
	Kernels          []modeAtDepth    `json:"kernels,omitempty"`
}

type modeAtDepth struct {
	Depth float64        `json:"depth"`
	Phase modes.Partials `json:"phase"`
	Group modes.Partials `json:"group"`
	modes.Motion
}

func init() { commands = append(commands, modesCommand) }

func modesCommand() *cobra.Command {
	var (
		plot plotFlag
		o    modesOptions
	)
	cmd := &cobra.Command{
		Use:   "modes MODEL",
		Short: "Find a layered model's Rayleigh or Love modes, and their sensitivity to the ground",
		Args:  cobra.ExactArgs(1),
	}
	plot.register(cmd)
	o.register(cmd)
	cmd.RunE = action(func(cmd *cobra.Command, paths []string) error {
		if err := o.check(); err != nil {
			return err
		}
		model, err := fileio.Parse(paths[0], ground.Read)
		if err != nil {
			return err
		}
		result := modesResult{Wave: strings.ToLower(o.wave.String()), Model: model, Findings: analysis.Findings{}}
		if o.fit != "" {
			if err := result.fitTo(o.fit, o.wave); err != nil {
				return err
			}
		}
		if o.kernels && o.depths == nil {
			o.depths = floats.Span(make([]float64, 41), 0, cmp.Or(1.25*model.Depth(), 30))
		}
		if err := result.solve(o); err != nil {
			return err
		}
		if err := plot.save(func() report.Figure { return report.Modes(result.Model, o.wave, o.count, o.frequencies, o.depths) }); err != nil {
			return err
		}
		return output(cmd, result, result.print)
	})
	return cmd
}

func (o *modesOptions) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	frequencyFlag(cmd, &o.frequencies, "the frequencies (default 1:50:30)")
	flags.Func("wave", "the `kind` of wave: rayleigh or love (default rayleigh)", func(text string) error {
		for _, o.wave = range []modes.Wave{modes.RayleighWave, modes.LoveWave} {
			if strings.EqualFold(text, o.wave.String()) {
				return nil
			}
		}
		return errors.New("write rayleigh or love")
	})
	flags.IntVar(&o.count, "modes", 1, "how many modes to find, from the fundamental up")
	flags.BoolVar(&o.kernels, "kernels", false, "add energies, derivatives by layer, and kernels and motion over depth")
	flags.Func("depths", "the kernels' depths in metres, as a `LIST` with commas (default 41, into the half-space)", func(text string) (err error) {
		if o.depths, err = parseNumbers(text, ","); err == nil && slices.Min(o.depths) < 0 {
			return errors.New("depths must not be negative")
		}
		slices.Sort(o.depths)
		return err
	})
	flags.Float64Var(&o.scatter, "scatter", 0, "add the standard deviation of phase velocity if each layer's Vs is uncertain by this `fraction`")
	flags.StringVar(&o.fit, "fit", "", "first adjust Vs to the curves in this `FILE`: frequency, velocity, and optionally sd and mode")
}

func (o *modesOptions) check() (err error) {
	if o.count < 1 || o.count > maxModes {
		return usagef("--modes must be from 1 to %d", maxModes)
	}
	if !(o.scatter >= 0 && o.scatter < 1) {
		return usagef("--scatter is a fraction, from 0 to below 1")
	}
	o.frequencies, err = modelFrequencies(o.frequencies, "1:50:30")
	return err
}

func (r *modesResult) solve(o modesOptions) error {
	for n := range o.count {
		r.Modes = append(r.Modes, modeCurve{n, []modePoint{}})
	}
	var backward []catalogue.BackwardMode
	for _, f := range o.frequencies {
		for n, mode := range modes.At(r.Model, o.wave, o.count, f) {
			point, err := o.describe(r.Model, &mode)
			if err != nil {
				return err
			}
			r.Modes[n].Points = append(r.Modes[n].Points, point)
			if mode.GroupVelocity < 0 {
				backward = append(backward, catalogue.BackwardMode{Mode: n, Frequency: f})
			}
		}
	}
	switch absent := len(o.frequencies) - len(r.Modes[0].Points); {
	case absent == 0:
	case o.wave == modes.LoveWave:
		r.Findings.Note(catalogue.NoLoveMode{Count: absent})
	default:
		r.Findings.Note(catalogue.NoRayleighMode{Count: absent})
	}
	if len(backward) > 0 {
		r.Findings.Note(backward[0])
	}
	return nil
}

func (o modesOptions) describe(model ground.Model, mode *modes.Mode) (modePoint, error) {
	p := modePoint{Frequency: mode.Frequency, PhaseVelocity: mode.PhaseVelocity, GroupVelocity: mode.GroupVelocity, MediumResponse: mode.MediumResponse}
	if o.wave == modes.RayleighWave {
		p.Ellipticity, p.Prograde = new(math.Abs(mode.Ellipticity)), mode.Ellipticity < 0
	}
	phase, group := mode.Derivatives()
	if o.depths != nil {
		p.Energy, p.PhaseDerivatives, p.GroupDerivatives = new(mode.Energy()), phase, group
	}
	for _, depth := range o.depths {
		c, u := mode.Kernels(depth)
		p.Kernels = append(p.Kernels, modeAtDepth{depth, c, u, mode.Motion(depth)})
	}
	if o.scatter == 0 {
		return p, nil
	}
	var variances []float64
	for _, l := range model {
		variances = append(variances, 0, 0, o.scatter*l.Vs*o.scatter*l.Vs, 0)
	}
	variance, err := modes.Variance(phase, mat.NewDiagDense(len(variances), variances))
	p.Deviation = math.Sqrt(variance)
	return p, err
}

func (r *modesResult) print(w io.Writer) {
	if r.Fit != nil {
		fprintf(w, "Layer\tThickness (m)\tFitted Vs (m/s)\n")
		for i, l := range r.Model {
			fprintf(w, "%d\t%g\t%.1f ± %.1f\n", i+1, l.Thickness, l.Vs, r.Fit.Deviation[i])
		}
		fprintf(w, "Misfit %.3g standard deviations\n\n", r.Fit.Misfit)
	}
	fprintf(w, "Mode\tFrequency (Hz)\tPhase (m/s)\tGroup (m/s)\tResponse (m/N)\tEllipticity\n")
	for _, curve := range r.Modes {
		for _, p := range curve.Points {
			phase, ellipticity := fmt.Sprintf("%.2f", p.PhaseVelocity), "-"
			if p.Deviation > 0 {
				phase += fmt.Sprintf(" ± %.2f", p.Deviation)
			}
			if p.Ellipticity != nil {
				ellipticity = fmt.Sprintf("%.4g", *p.Ellipticity)
			}
			fprintf(w, "%d\t%.5g\t%s\t%.2f\t%.3e\t%s\n", curve.Mode, p.Frequency, phase, p.GroupVelocity, p.MediumResponse, ellipticity)
		}
	}
	for _, curve := range r.Modes {
		for _, p := range curve.Points {
			if p.PhaseDerivatives != nil {
				fprintf(w, "\nDerivatives of phase velocity, mode %d at %.5g Hz\n", curve.Mode, p.Frequency)
				printPartials(w, p.PhaseDerivatives)
			}
		}
	}
	printFindings(w, r.Findings)
}
