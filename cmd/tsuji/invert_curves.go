package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/invert"
	"tsuji/dsp"
	"tsuji/internal/fileio"
	"tsuji/internal/table"
	"tsuji/survey/profile"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

// curveFlags say where the curves to invert come from.
type curveFlags struct {
	survey, dispersion, hv string
	horizontal             hv.Horizontal
	smoothing              dsp.Smoothing
	band                   [2]float64
}

// noCurve, in place of a file, leaves out the survey's curve.
const noCurve = "none"

func (c *curveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&c.dispersion, "dispersion", "", "the Rayleigh dispersion curve: a `FILE`, which may be the output of array --json, or none to leave out the survey's")
	flags.StringVar(&c.hv, "hv", "", "the H/V curve: a `FILE`, which may be the output of hv --json, or none to leave out the survey's")
	flags.StringVar((*string)(&c.horizontal), "horizontal", "", "the H/V file's `convention`, unless it says: squared, geometric or vector")
	flags.Func("smooth", "the H/V file's `smoothing`, to give the model's curve too: parzen:HZ or ko:NUMBER", func(text string) error {
		return c.smoothing.UnmarshalText([]byte(text))
	})
	flags.Func("hv-band", "fit H/V only from `LOW:HIGH` in Hz", func(text string) error {
		v, err := parseNumbers(text, ":")
		if err != nil || len(v) != 2 || !(v[0] >= 0 && v[0] < v[1]) {
			return errors.New("write LOW:HIGH, with LOW below HIGH")
		}
		c.band = [2]float64(v)
		return nil
	})
}

func isFile(flag string) bool { return flag != "" && flag != noCurve }

func (c *curveFlags) check() error {
	switch {
	case c.survey == "" && !isFile(c.dispersion) && !isFile(c.hv) || c.dispersion == noCurve && c.hv == noCurve:
		return usagef("give a survey, --dispersion or --hv")
	case !slices.Contains([]hv.Horizontal{"", hv.Squared, hv.Geometric, hv.Vector}, c.horizontal):
		return usagef("--horizontal is squared, geometric or vector, not %q", c.horizontal)
	case c.smoothing.Valid() && !isFile(c.hv):
		return usagef("--smooth goes with --hv FILE")
	}
	return nil
}

func surveyResult(dir string) (*results.Result, error) {
	s, err := storage.Open(dir)
	if err != nil {
		return nil, err
	}
	return s.Result()
}

func (c *curveFlags) read() (*profile.Curves, error) {
	curves := new(profile.Curves)
	if c.survey != "" {
		r, err := surveyResult(c.survey)
		if err != nil {
			return nil, err
		}
		if c.dispersion == "" && !profile.Possible(r) {
			return nil, fmt.Errorf("%s: %w, or give --dispersion none for H/V alone", c.survey, profile.ErrNoCurve)
		}
		if c.dispersion == "" {
			curves.SetArray(&r.Array)
		}
		if c.hv == "" {
			curves.SetHV(r.HV...)
		}
	}
	if err := cmp.Or(readCurveFile(c.dispersion, curves, readDispersion), readCurveFile(c.hv, curves, c.readHV)); err != nil {
		return nil, err
	}
	if len(curves.HV.Points) > 0 && c.horizontal != "" && c.horizontal != curves.Horizontal {
		return nil, fmt.Errorf("%s: its H/V is in the %s convention, and --horizontal says %s", cmp.Or(c.hv, c.survey), curves.Horizontal, c.horizontal)
	}
	if c.band[1] > 0 {
		curves.HV.Points = slices.DeleteFunc(curves.HV.Points, func(p analysis.CurvePoint) bool { return p.Frequency < c.band[0] || p.Frequency > c.band[1] })
		if n := len(curves.HV.Points); n < invert.MinHVPoints {
			return nil, fmt.Errorf("--hv-band leaves %d points of H/V, too few: it needs at least %d", n, invert.MinHVPoints)
		}
	}
	return curves, nil
}

// readCurveFile hands a file's content to a reader, and checks what that has added to the curves.
func readCurveFile(path string, curves *profile.Curves, read func([]byte, *profile.Curves) error) error {
	if !isFile(path) {
		return nil
	}
	_, err := fileio.Parse(path, func(r io.Reader) (*profile.Curves, error) {
		const largest = 64 << 20
		content, err := io.ReadAll(io.LimitReader(r, largest+1))
		if err != nil {
			return nil, err
		}
		if len(content) > largest {
			return nil, errors.New("it is too large to be a curve")
		}
		if err := read(content, curves); err != nil {
			return nil, err
		}
		return curves, curves.Validate()
	})
	return err
}

// asJSON decodes the content if it is a JSON object, and reports whether it is.
func asJSON(content []byte, v any) (bool, error) {
	text, _ := table.ReadText(bytes.NewReader(content)) // what is no text is no JSON
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return false, nil
	}
	return true, json.Unmarshal([]byte(text), v)
}

// exportedDoubt is how a dispersion curve that tsuji exported says that its grade is not good.
var exportedDoubt = regexp.MustCompile(`# Rayleigh dispersion.* grade (doubtful|none)`)

// readPlain reads a curve file. One that tsuji exported says so if it is simulated or doubtful.
func readPlain(content []byte, curves *profile.Curves) (analysis.Curve, error) {
	text, _ := table.ReadText(bytes.NewReader(content)) // what is no text has no remarks
	curves.Simulated = curves.Simulated || strings.Contains(text, "# SIMULATED DATA")
	curves.Doubtful = curves.Doubtful || exportedDoubt.MatchString(text)
	return analysis.ReadCurve(bytes.NewReader(content))
}

func readDispersion(content []byte, curves *profile.Curves) error {
	var r results.ArrayResult
	if is, err := asJSON(content, &r); is {
		if curves.SetArray(&r); err == nil && len(r.Dispersion) == 0 {
			return errors.New("it holds no trusted dispersion curve")
		}
		return err
	}
	curve, err := readPlain(content, curves)
	if err != nil {
		return err
	}
	if curve.Wave == "love" || curve.Mode != 0 || curve.Group {
		return errors.New("only the phase velocity of the fundamental Rayleigh mode can be inverted; tsuji modes --fit takes other modes")
	}
	curves.Dispersion.Points, err = curve.Velocities()
	return err
}

func (c *curveFlags) readHV(content []byte, curves *profile.Curves) error {
	var r results.HVResult
	if is, err := asJSON(content, &r); is {
		if curves.SetHV(r); err == nil && len(curves.HV.Points) == 0 {
			return errors.New("it holds no usable H/V curve")
		}
		return err
	}
	curve, err := readPlain(content, curves)
	if err != nil {
		return err
	}
	if curve.Kind != "" && curve.Kind != analysis.HVCurve {
		return errors.New("this is a dispersion curve, not an H/V curve")
	}
	curves.HV.Points, curves.Horizontal, curves.Smoothing = curve.Points, cmp.Or(hv.Horizontal(curve.Horizontal), c.horizontal), c.smoothing
	if curves.Horizontal == "" {
		return usagef("it does not say how the horizontals were combined, which changes H/V by √2: give --horizontal squared, geometric or vector")
	}
	return nil
}
