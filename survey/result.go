package survey

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/hv"
	"tsuji/internal/fileio"
)

// A Result is the content of result.json.
type Result struct {
	// Headline comes first in the file, so that a list need read no further.
	Headline Headline `json:"headline"`
	Format   int      `json:"format"`
	// Array merges all set-ups. Setups has each one's own, if there are several.
	Array  ArrayResult   `json:"array"`
	Setups []ArrayResult `json:"setups,omitempty"`
	// HV has an entry for each three-component sensor of the last set-up.
	HV []HVResult `json:"hv"`
	// Calibration is the outcome of a huddle.
	Calibration *Calibration `json:"calibration,omitempty"`
}

// A Headline is a result in brief.
type Headline struct {
	C40            *analysis.Estimate        `json:"c40"`
	Vs30           *analysis.Estimate        `json:"vs30"`
	SiteClass      *ground.Classes[string]   `json:"site_class"`
	SiteClassRange *ground.Classes[[]string] `json:"site_class_range"`
	Grade          analysis.Grade            `json:"grade"`
	// Peak is the H/V peak of the first sensor that has one.
	Peak *hv.Peak `json:"peak"`
	// Inputs is a digest of what the result was computed from.
	Inputs string `json:"inputs"`
}

// after returns the result of a survey whose last set-up gave r, and whose earlier ones gave these arrays.
func (r *Result) after(earlier []ArrayResult) *Result {
	if len(earlier) > 0 {
		r.Setups = slices.Concat(earlier, []ArrayResult{r.Array})
		r.Array = mergeArrays(r.Setups)
	}
	a := r.Array
	r.Headline = Headline{C40: a.C40, Vs30: a.Vs30, SiteClass: a.SiteClass, SiteClassRange: a.SiteClassRange, Grade: a.Grade}
	for _, h := range r.HV {
		if r.Headline.Peak == nil {
			r.Headline.Peak = h.Peak
		}
	}
	return r
}

// arrays returns each set-up's own array result.
func (r *Result) arrays() []ArrayResult {
	if len(r.Setups) > 0 {
		return r.Setups
	}
	return []ArrayResult{r.Array}
}

// inputs digests all that a result depends on, so that a stale one is never shown.
func (s *Survey) inputs() string {
	digest := sha256.New()
	for _, setup := range s.Setups {
		// These are finite numbers and text, and a digest cannot fail to take them.
		_ = json.NewEncoder(digest).Encode([]any{setup, s.fileSize(setup.File), s.Simulated, s.Huddle})
		if setup.Calibration != "" {
			content, _ := os.ReadFile(filepath.Join(s.Dir, setup.Calibration)) // a missing one digests as empty
			digest.Write(content)
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil)[:12])
}

// Analyse computes the survey's result from its recordings. It stores nothing.
func (s *Survey) Analyse() (*Result, error) {
	inputs := s.inputs()
	var result *Result
	var earlier []ArrayResult
	for _, setup := range s.Setups {
		r, err := s.analyse(setup)
		if err != nil {
			return nil, err
		}
		result = r.after(earlier)
		earlier = result.arrays()
	}
	result.Headline.Inputs = inputs
	return result, nil
}

func (s *Survey) analyse(setup Setup) (*Result, error) {
	in, err := s.input(setup)
	if err != nil {
		return nil, err
	}
	a, err := newAnalyser(s, setup, in.calibration)
	if err != nil {
		return nil, err
	}
	if in.tape != nil || len(in.traces) > 0 {
		sp, err := in.span(Selection{}, setup.ids(), nil)
		if err == nil {
			err = sp.feed(a.add)
		}
		if err != nil {
			return nil, err
		}
	}
	return a.result(in.origin), nil
}

// Result returns the stored result. If there is none that fits the survey as it
// now is, it computes one, and stores it if it can.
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

// Reanalyse computes the result with this program, and stores it.
func (s *Survey) Reanalyse() (*Result, error) {
	if s.State == Recording {
		return nil, ErrBusy
	}
	r, err := s.Analyse()
	if err != nil {
		return nil, err
	}
	return r, s.saveResult(r)
}

func (s *Survey) storedResult() *Result {
	r, err := fileio.Parse(filepath.Join(s.Dir, resultFile), func(reader io.Reader) (r Result, err error) {
		err = json.NewDecoder(reader).Decode(&r)
		return r, err
	})
	if err != nil || r.Format != formatVersion || r.Headline.Inputs != s.inputs() {
		return nil
	}
	return &r
}

// storedHeadline reads only the start of the stored result.
func (s *Survey) storedHeadline() (Headline, bool) {
	h, err := fileio.Parse(filepath.Join(s.Dir, resultFile), func(reader io.Reader) (h Headline, err error) {
		decoder := json.NewDecoder(reader)
		for range 2 { // the brace and the key
			if _, err := decoder.Token(); err != nil {
				return h, err
			}
		}
		err = decoder.Decode(&h)
		return h, err
	})
	return h, err == nil && h.Inputs == s.inputs()
}

func (s *Survey) saveResult(r *Result) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return fileio.Replace(filepath.Join(s.Dir, resultFile), data)
}
