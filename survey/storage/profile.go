package storage

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/survey/format"
	"tsuji/survey/internal/methods"
)

// A profileBrief holds the keys of profile.json that the headline needs. Package profile writes that file.
type profileBrief struct {
	Format     int                `json:"format"`
	Program    string             `json:"program"`
	Method     int                `json:"method"`
	Inputs     string             `json:"inputs"`
	AnalysedBy string             `json:"analysed_by"`
	Grade      analysis.Grade     `json:"grade"`
	Vs30       *analysis.Estimate `json:"vs30"`
	Findings   analysis.Findings  `json:"findings"`
}

// profileOf returns the folder's profile if it was made of these inputs, by a method that may give the headline.
// Otherwise, and if it is missing or damaged, it returns nil: a profile can always be computed again.
func (s *Survey) profileOf(inputs string) *profileBrief {
	f, err := os.Open(filepath.Join(s.Dir, format.Profile))
	if err != nil {
		return nil
	}
	defer func() { _ = f.Close() }() // it was only read
	p := briefFromStart(f)
	if p == nil {
		p = briefFromWhole(f)
	}
	if p == nil || p.Method < methods.ProfileMethod || inputs == "" || p.Inputs != inputs {
		return nil
	}
	return p
}

// briefBytes is chosen: it holds the keys before the layers, with a dozen findings.
const briefBytes = 4096

// briefFromStart spares a list the models and curves, which are nearly all of a profile.
// It returns nil unless the file is laid out as the program writes it, and has its end.
func briefFromStart(f *os.File) *profileBrief {
	start := make([]byte, briefBytes)
	n, _ := f.ReadAt(start, 0) // a file that is shorter, or fails, gives less
	keys, _, found := bytes.Cut(start[:n], []byte(`,"layers":`))
	if !found || !endsAnObject(f) {
		return nil
	}
	var p profileBrief
	if err := json.Unmarshal(append(keys, '}'), &p); err != nil || !p.sound() {
		return nil
	}
	return &p
}

func endsAnObject(f *os.File) bool {
	info, err := f.Stat()
	if err != nil {
		return false
	}
	var last [1]byte
	_, err = f.ReadAt(last[:], info.Size()-1)
	return err == nil && last[0] == '}'
}

func briefFromWhole(r io.Reader) *profileBrief {
	var p profileBrief
	if err := format.Decode(r, &p, &p.Format); err != nil || !p.sound() {
		return nil
	}
	return &p
}

// sound reports whether the brief has all its parts, in a format that this program knows.
func (p *profileBrief) sound() bool {
	if format.Check(p.Format, format.Version) != nil || p.Program == "" || p.Findings == nil {
		return false
	}
	switch e := p.Vs30; p.Grade {
	case analysis.Good, analysis.Doubtful:
		return e != nil && e.Low > 0 && e.Low <= e.Value && e.Value <= e.High
	default:
		return p.Grade == analysis.None
	}
}
