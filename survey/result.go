package survey

import (
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/internal/fileio"
	"tsuji/internal/version"
	"tsuji/waveform"
)

// A Result is the content of result.json.
type Result struct {
	Format int         `json:"format"`
	Array  ArrayResult `json:"array"`
	// HV has an entry for each three-component sensor.
	HV []HVResult `json:"hv"`
}

// Provenance says what an analysis was made of, and by which program.
type Provenance struct {
	Program   string    `json:"program"`
	Simulated bool      `json:"simulated"`
	Start     time.Time `json:"start"`    // the common start of the channels
	Duration  float64   `json:"duration"` // seconds analysed
}

// An ArrayResult is an array analysis and its provenance.
type ArrayResult struct {
	spac.Result
	Provenance
}

// An HVResult is an H/V analysis and its provenance.
type HVResult struct {
	hv.Result
	Provenance
}

// An origin is what is known of some samples before they are analysed.
type origin struct {
	simulated bool
	findings  analysis.Findings
}

// before returns the origin's findings, then those of an analysis.
func (o origin) before(findings analysis.Findings) analysis.Findings {
	all := analysis.Findings{}
	if o.simulated {
		all.Add("simulated", "These data are simulated. They describe no real site.")
	}
	return append(append(all, o.findings...), findings...)
}

func (o origin) array(r spac.Result, start time.Time, duration float64) ArrayResult {
	r.Findings = o.before(r.Findings)
	return ArrayResult{r, Provenance{version.String(), o.simulated, start.UTC(), duration}}
}

func (o origin) hv(r hv.Result, start time.Time, duration float64) HVResult {
	r.Findings = o.before(r.Findings)
	return HVResult{r, Provenance{version.String(), o.simulated, start.UTC(), duration}}
}

func (s *Survey) origin(setup Setup) origin {
	o := origin{simulated: s.Simulated, findings: slices.Clone(setup.Findings)}
	if s.State == Interrupted {
		o.findings.Add("interrupted", "The recording was interrupted. What it holds is analysed.")
	}
	return o
}

// An analyser runs every analysis of a set-up. Live and stored surveys both go through it.
type analyser struct {
	setup     Setup
	array     *spac.Analyser // nil without a layout of three verticals
	verticals []int          // channel numbers
	hv        []*hv.Analyser
	hvFirst   []int // number of each one's first channel
	end       int64
}

func newAnalyser(setup Setup) (*analyser, error) {
	a := &analyser{setup: setup}
	var layout analysis.Layout
	channel := 0
	for i, sensor := range setup.Sensors {
		if strings.HasPrefix(sensor.Components, "Z") && len(setup.Layout) > 0 {
			layout, a.verticals = append(layout, setup.Layout[i]), append(a.verticals, channel)
		}
		if isTriaxial(sensor.Components) {
			h, err := hv.New(sensor.Name, setup.Rate, hv.DefaultSettings())
			if err != nil {
				return nil, err
			}
			a.hv, a.hvFirst = append(a.hv, h), append(a.hvFirst, channel)
		}
		channel += len(sensor.Components)
	}
	if len(layout) < 3 {
		return a, nil
	}
	var err error
	a.array, err = spac.New(layout, setup.Rate, spac.DefaultSettings())
	return a, err
}

func isTriaxial(components string) bool { return components == "ZNE" || components == "Z12" }

func (a *analyser) add(index int64, block [][]float64) {
	if a.array != nil {
		verticals := make([][]float64, len(a.verticals))
		for i, channel := range a.verticals {
			verticals[i] = block[channel]
		}
		a.array.Add(index, verticals)
	}
	for i, h := range a.hv {
		h.Add(index, block[a.hvFirst[i]:][:3])
	}
	a.end = index + int64(len(block[0]))
}

func (a *analyser) result(o origin) *Result {
	array := spac.NoResult(spac.DefaultSettings(), analysis.Finding{
		Code: "no_array", Message: "C40 needs three or more vertical sensors and their layout.",
	})
	if a.array != nil {
		array = a.array.Result()
	}
	duration := float64(a.end) / a.setup.Rate
	r := &Result{Format: formatVersion, Array: o.array(array, a.setup.Start, duration), HV: []HVResult{}}
	for _, h := range a.hv {
		r.HV = append(r.HV, o.hv(h.Result(), a.setup.Start, duration))
	}
	return r
}

// blockLength is how many samples of stored data are aligned at a time.
const blockLength = 4096

// Analyse computes the survey's result from its recording. It stores nothing.
func (s *Survey) Analyse() (*Result, error) {
	setup := s.Setups[0]
	a, err := newAnalyser(setup)
	if err != nil {
		return nil, err
	}
	in, err := s.load()
	if err != nil {
		return nil, err
	}
	if len(in.Traces) > 0 {
		aligned, err := waveform.AlignFrom(in.Traces, setup.ids(), setup.Start)
		if err != nil {
			return nil, err
		}
		for index, block := range aligned.Blocks(0, aligned.Length, blockLength) {
			a.add(index, block)
		}
	}
	return a.result(in.origin), nil
}

// Result returns the stored result. If there is none that can be read, it
// computes one, and stores it if it can.
func (s *Survey) Result() (*Result, error) {
	if r := s.storedResult(); r != nil {
		return r, nil
	}
	r, err := s.Analyse()
	if err == nil && s.State != Recording {
		_ = s.saveResult(r) // the folder may be read-only, and the result is only a cache
	}
	return r, err
}

func (s *Survey) storedResult() *Result {
	r, err := fileio.Parse(filepath.Join(s.Dir, resultFile), func(reader io.Reader) (r *Result, err error) {
		err = json.NewDecoder(reader).Decode(&r)
		return r, err
	})
	if err != nil || r == nil || r.Format != formatVersion {
		return nil
	}
	return r
}

func (s *Survey) saveResult(r *Result) error {
	return fileio.WriteJSON(filepath.Join(s.Dir, resultFile), r)
}
