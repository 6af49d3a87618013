package main

import (
	"io"
	"math"
	"strings"

	"tsuji/analysis/modes"
	"tsuji/internal/catalogue"
	"tsuji/internal/fileio"
	"tsuji/internal/table"
)

type modesFit struct {
	Deviation []float64 `json:"vs_sd"`
	Misfit    float64   `json:"misfit"`
}

// The limits beyond which a fit gets a finding. Both are chosen.
const (
	poorModeMisfit    = 2   // standard deviations
	unresolvedVsError = 0.2 // a layer's relative standard error
)

// fitTo replaces the model with one whose Vs fits the curves in a file.
func (r *modesResult) fitTo(path string, wave modes.Wave) error {
	fit, err := fileio.Parse(path, func(file io.Reader) (modes.Fit, error) {
		observations, err := readObservations(file, wave)
		if err != nil {
			return modes.Fit{}, err
		}
		return modes.FitVs(r.Model, observations)
	})
	if err != nil {
		return err
	}
	r.Model = fit.Model
	r.Fit = &modesFit{fit.Deviation, fit.Misfit}
	r.judge(fit)
	return nil
}

func (r *modesResult) judge(fit modes.Fit) {
	if !fit.Converged || fit.Misfit > poorModeMisfit || fit.Absent > 0 {
		r.Findings.Note(catalogue.PoorModeFit{Misfit: fit.Misfit, Absent: fit.Absent})
	}
	for i, l := range fit.Model {
		if fit.Deviation[i] > unresolvedVsError*l.Vs {
			r.Findings.Note(catalogue.UnresolvedVsOfModes{Value: i + 1})
		}
	}
}

// readObservations reads frequency and velocity, then sd and mode: those that a header names, or in that order.
func readObservations(r io.Reader, wave modes.Wave) (list []modes.Observation, err error) {
	t, err := table.Read(r)
	if err != nil {
		return nil, err
	}
	columns := []table.Column{{Name: "frequency", Aliases: []string{"f", "frequency (hz)"}}, {Name: "velocity", Aliases: []string{"value", "phase_velocity"}}}
	_, bare := table.Number(t[0].Cells[0])
	deviation := table.Column{Name: "sd", Aliases: []string{"std", "stdev", "stddev", "velstd", "sigma", "deviation", "error", "uncertainty", "phase_velocity_sd"}}
	for i, column := range []table.Column{deviation, {Name: "mode"}} {
		if bare && len(t[0].Cells) > 2+i || t.Names([]table.Column{column}) {
			columns = append(columns, column)
		}
	}
	rows, err := t.Select(columns)
	for _, row := range rows {
		numbers, err := row.Numbers(columns, 0)
		if err != nil {
			return nil, err
		}
		v := map[string]float64{}
		for i, column := range columns {
			v[column.Name] = numbers[i]
		}
		switch mode := v["mode"]; {
		case mode != math.Trunc(mode) || mode < 0 || mode >= maxModes:
			return nil, row.Errorf("the mode is %g; it must be a whole number from 0 to %d", mode, maxModes-1)
		case v["frequency"] < 1e-4 || v["frequency"] > 1000 || v["velocity"] < 10 || v["sd"] < 0:
			return nil, row.Errorf("%q: give a frequency in Hz, a velocity in m/s, and an sd that is not negative", strings.Join(row.Cells, " "))
		}
		list = append(list, modes.Observation{Wave: wave, Mode: int(v["mode"]), Frequency: v["frequency"], Velocity: v["velocity"], Deviation: v["sd"]})
	}
	return list, err
}
