// Package profile inverts a survey for its Vs profile, keeps the outcome in the
// survey's folder as profile.json, and does so in the background for the daemon.
package profile

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/analysis/invert"
	"tsuji/analysis/spac"
	"tsuji/internal/fileio"
	"tsuji/internal/version"
	"tsuji/survey"
)

const (
	formatVersion = 1
	fileName      = "profile.json"
)

// A Profile is the content of profile.json.
type Profile struct {
	Format  int    `json:"format"`
	Program string `json:"program"`
	// Inputs and AnalysedBy are the digest and the program of the result that was inverted, if it was a survey's.
	Inputs     string `json:"inputs,omitempty"`
	AnalysedBy string `json:"analysed_by,omitempty"`
	Simulated  bool   `json:"simulated"`
	invert.Result
}

// ErrNoCurve is returned for a survey that has too little of a dispersion curve to invert.
var ErrNoCurve = errors.New("the survey has no trusted dispersion curve to invert: see its findings")

// Possible reports whether [Compute] has anything to work on.
func Possible(r *survey.Result) bool { return len(r.Array.Dispersion) >= invert.MinDispersionPoints }

// Compute inverts a survey's result with no settings. It stores nothing.
func Compute(ctx context.Context, r *survey.Result, options invert.Options) (*Profile, error) {
	if !Possible(r) {
		return nil, ErrNoCurve
	}
	var c Curves
	c.SetArray(&r.Array)
	c.SetHV(r.HV...)
	p, err := c.Invert(ctx, invert.Settings{}, options)
	if err != nil {
		return nil, err
	}
	p.Inputs, p.AnalysedBy = r.Headline.Inputs, r.Array.Program
	return p, nil
}

// Invert inverts the curves, and adds to the findings what is known of their origin.
func (c *Curves) Invert(ctx context.Context, settings invert.Settings, options invert.Options) (*Profile, error) {
	result, err := invert.Run(ctx, c.Data, settings, options)
	if err != nil {
		return nil, err
	}
	findings := analysis.Findings{}
	if c.Simulated {
		findings.Add("simulated", "These data are simulated. They describe no real site.")
	}
	if c.doubtful {
		findings.Add("doubtful_curve", "The array's result is not graded good, and the profile is no better than its curve. See the array's findings.")
		if result.Grade == spac.Good {
			result.Grade = spac.Doubtful
		}
	}
	findings = append(findings, result.Findings...)
	result.Findings = findings
	return &Profile{Format: formatVersion, Program: version.String(), Simulated: c.Simulated, Result: *result}, nil
}

// Save keeps a profile from [Compute] in its survey's folder.
func (p *Profile) Save(dir string) error {
	data, err := json.Marshal(p)
	if err != nil {
		return err
	}
	return fileio.Replace(filepath.Join(dir, fileName), data)
}

// Stored returns the profile in a survey's folder if it is that of the survey's
// present result. If it is missing, damaged or stale it returns nil: a profile can always be computed again.
func Stored(dir string, r *survey.Result) *Profile {
	p, err := fileio.Parse(filepath.Join(dir, fileName), read)
	if err != nil || p.Inputs == "" || p.Inputs != r.Headline.Inputs || p.AnalysedBy != r.Array.Program {
		return nil
	}
	return p
}

func read(r io.Reader) (*Profile, error) {
	var p Profile
	if err := json.NewDecoder(r).Decode(&p); err != nil {
		return nil, err
	}
	if p.Format != formatVersion || len(p.Range) == 0 {
		return nil, fmt.Errorf("it is no profile of format version %d", formatVersion)
	}
	return &p, p.Model.Validate()
}
