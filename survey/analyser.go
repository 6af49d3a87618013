package survey

import (
	"fmt"
	"strings"

	"tsuji/analysis"
	"tsuji/analysis/huddle"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
)

// An analyser runs every analysis of a set-up. Live and stored surveys both go through it.
type analyser struct {
	setup     Setup
	array     *spac.Analyser // nil without a layout of three verticals
	verticals []int          // channel numbers
	block     [][]float64    // scratch, for those channels
	hv        []*hv.Analyser
	hvFirst   []int            // number of each one's first channel
	huddle    *huddle.Analyser // nil unless the survey is one
	source    string
	end       int64
}

func newAnalyser(s *Survey, setup Setup, calibration *Calibration) (a *analyser, err error) {
	a = &analyser{setup: setup, source: s.Source}
	arraySettings, hvSettings := spac.DefaultSettings(), hv.DefaultSettings()
	arraySettings.Exclude, hvSettings.Exclude = setup.Exclude, setup.Exclude
	var layout analysis.Layout
	var members []huddle.Member
	channel := 0
	for i, sensor := range setup.Sensors {
		members = append(members, huddle.Member{Name: sensor.Name, Components: sensor.Components})
		if strings.HasPrefix(sensor.Components, "Z") && len(setup.Layout) > 0 {
			layout, a.verticals = append(layout, setup.Layout[i]), append(a.verticals, channel)
		}
		if isTriaxial(sensor.Components) {
			h, err := newHV(sensor.Name, sensor.Components, setup.Rate, hvSettings, calibration)
			if err != nil {
				return nil, err
			}
			a.hv, a.hvFirst = append(a.hv, h), append(a.hvFirst, channel)
		}
		channel += len(sensor.Components)
	}
	if s.Huddle {
		a.huddle, err = huddle.New(members, setup.Rate)
	} else if len(layout) >= 3 {
		a.array, err = newArray(layout, setup.Rate, arraySettings, calibration)
	}
	return a, err
}

func isTriaxial(components string) bool { return components == "ZNE" || components == "Z12" }

func newArray(layout analysis.Layout, rate float64, settings spac.Settings, c *Calibration) (*spac.Analyser, error) {
	a, err := spac.New(layout, rate, settings)
	if err != nil || c.empty() {
		return a, err
	}
	responses := make([]analysis.Response, len(layout))
	for i, p := range layout {
		if responses[i] = c.Response(p.Name, 'Z'); responses[i] == nil {
			return nil, fmt.Errorf("the calibration has no vertical channel of station %s", p.Name)
		}
	}
	a.Calibrate(responses)
	return a, nil
}

func newHV(name, components string, rate float64, settings hv.Settings, c *Calibration) (*hv.Analyser, error) {
	a, err := hv.New(name, rate, settings)
	if err != nil || c.empty() {
		return a, err
	}
	var responses [3]analysis.Response
	for i := range responses {
		responses[i] = c.Response(name, components[i])
	}
	a.Calibrate(responses)
	return a, nil
}

func (a *analyser) add(index int64, block [][]float64) {
	if a.array != nil {
		a.block = a.block[:0]
		for _, channel := range a.verticals {
			a.block = append(a.block, block[channel])
		}
		a.array.Add(index, a.block)
	}
	for i, h := range a.hv {
		h.Add(index, block[a.hvFirst[i]:][:3])
	}
	if a.huddle != nil {
		a.huddle.Add(index, block)
	}
	a.end = index + int64(len(block[0]))
}

func (a *analyser) result(o origin) *Result {
	r := &Result{Format: formatVersion, HV: []HVResult{}}
	array := spac.NoResult(spac.DefaultSettings())
	switch {
	case a.array != nil:
		array = a.array.Result()
	case a.huddle != nil:
		r.Calibration = newCalibration(a.huddle.Result(), a.source, a.setup, o.simulated)
	default:
		array.Findings.Add("no_array", "C40 needs three or more vertical sensors and their layout.")
	}
	duration := float64(a.end) / a.setup.Rate
	r.Array = o.array(array, a.setup.Start, duration)
	for _, h := range a.hv {
		r.HV = append(r.HV, o.hv(h.Result(), a.setup.Start, duration))
	}
	return r
}
