package survey

import (
	"fmt"

	"tsuji/analysis"
)

// An Edit corrects what was said about a survey. The recording is never changed.
// What is nil stays as it is.
type Edit struct {
	Site *Site `json:"site"`
	// Setup is the one that Legs and Exclude are for, counted from 1. 0 is the last.
	Setup int   `json:"setup"`
	Legs  *Legs `json:"legs"`
	// Exclude replaces the list of stretches to leave out.
	Exclude *[]analysis.Span `json:"exclude"`
}

// Apply makes the edit to the survey in dir and analyses it again. If that
// fails, the folder is left as it was.
func (e Edit) Apply(dir string) (*Survey, *Result, error) {
	s, release, err := openLocked(dir)
	if err != nil {
		return nil, nil, err
	}
	defer release()
	if err := e.change(s); err != nil {
		return nil, nil, fmt.Errorf("%w: %w", ErrBadPlan, err)
	}
	result, err := s.Analyse()
	if err != nil {
		return nil, nil, err
	}
	if err := s.save(); err != nil {
		return nil, nil, err
	}
	return s, result, s.saveResult(result)
}

func (e Edit) change(s *Survey) error {
	if e.Site != nil {
		s.Site = *e.Site
	}
	if e.Setup < 0 || e.Setup > len(s.Setups) {
		return fmt.Errorf("there is no set-up %d: they run from 1 to %d", e.Setup, len(s.Setups))
	}
	setup := s.last()
	if e.Setup > 0 {
		setup = &s.Setups[e.Setup-1]
	}
	if e.Legs != nil {
		layout, err := e.Legs.Layout(setup.names())
		if err != nil {
			return err
		}
		if setup.RecordedLayout == nil {
			setup.RecordedLayout = setup.Layout
		}
		setup.Layout = layout
	}
	if e.Exclude != nil {
		setup.Exclude = *e.Exclude
	}
	if _, err := newAnalyser(s, *setup, nil); err != nil {
		return err
	}
	return s.Site.validate()
}
