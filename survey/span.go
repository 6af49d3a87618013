package survey

import (
	"fmt"
	"math"
	"slices"

	"tsuji/analysis"
	"tsuji/waveform"
)

// A span is a stretch of aligned channels.
type span struct {
	*waveform.Aligned
	from, to int64
	origin   origin
}

func (in *Input) span(sel Selection, ids []waveform.ID, notes analysis.Findings) (sp span, err error) {
	if in.setup != nil {
		sp.Aligned, err = waveform.AlignFrom(in.Traces, ids, in.setup.Start)
	} else {
		sp.Aligned, err = waveform.Align(in.Traces, ids)
	}
	if err != nil {
		return sp, err
	}
	whole := float64(sp.Length) / sp.Rate
	to := whole
	if sel.To != 0 {
		to = min(sel.To, whole)
	}
	if !(sel.From >= 0 && sel.From < to) {
		return sp, fmt.Errorf("there is nothing from %g to %g s: the records share %g s", sel.From, to, whole)
	}
	sp.from, sp.to = int64(math.Round(sel.From*sp.Rate)), int64(math.Round(to*sp.Rate))

	if short, lost := shortest(in.Traces, ids, sp.Aligned); lost > 2.5/sp.Rate && in.setup == nil {
		notes.Add("trimmed", "The records start or end at different times, and are trimmed to the %.6g s that they share. That of %s is the shortest.",
			whole, short.Station).Station = short.Station
	}
	sp.origin = in.origin
	sp.origin.findings = slices.Concat(in.origin.findings, notes)
	return sp, nil
}

func (sp span) duration() float64 { return float64(sp.to-sp.from) / sp.Rate }

func (sp span) feed(add func(int64, [][]float64)) {
	for index, block := range sp.Blocks(sp.from, sp.to, blockLength) {
		add(index, block)
	}
}

// shortest returns the channel that spans the least time, and the most seconds
// that any has outside the aligned span.
func shortest(traces []waveform.Trace, ids []waveform.ID, a *waveform.Aligned) (short waveform.ID, lost float64) {
	least := math.Inf(1)
	for _, id := range ids {
		var before, after float64
		for _, t := range traces {
			if t.ID == id {
				before = max(before, a.Start.Sub(t.Start).Seconds())
				after = max(after, t.End().Sub(a.Start).Seconds()-float64(a.Length)/a.Rate)
			}
		}
		if lost = max(lost, before, after); before+after < least {
			short, least = id, before+after
		}
	}
	return short, lost
}
