package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/survey/internal/tape"
	"tsuji/waveform"
)

// blockLength is how many samples of stored data are aligned at a time.
const blockLength = 4096

// A span is a stretch of some channels on one time grid.
type span struct {
	start    time.Time // of index 0
	rate     float64
	from, to int64
	origin   origin
	channels []waveform.ID
	// The samples are either aligned in memory, or on a tape.
	aligned *waveform.Aligned
	tape    *tape.Tape
}

// wholeSpan returns all that the channels have in common.
func (in *Input) wholeSpan(ids []waveform.ID) (sp span, err error) {
	switch {
	case in.tape != nil:
		sp = span{start: in.setup.Start, rate: in.setup.Rate, to: in.tape.Length(ids), tape: in.tape}
		if sp.to == 0 {
			err = errors.New("there are no samples")
		}
		return sp, err
	case in.setup != nil:
		sp.aligned, err = waveform.AlignFrom(in.traces, ids, in.setup.Start)
	default:
		sp.aligned, err = waveform.Align(in.traces, ids)
	}
	if err == nil {
		sp.start, sp.rate, sp.to = sp.aligned.Start, sp.aligned.Rate, sp.aligned.Length
	}
	return sp, err
}

func (in *Input) span(sel Selection, ids []waveform.ID, notes analysis.Findings) (span, error) {
	sp, err := in.wholeSpan(ids)
	if err != nil {
		return sp, err
	}
	sp.channels = ids
	whole := sp.duration()
	to := whole
	if sel.To != 0 {
		to = min(sel.To, whole)
	}
	if !(sel.From >= 0 && sel.From < to) {
		return sp, fmt.Errorf("there is nothing from %g to %g s: the records share %g s", sel.From, to, whole)
	}
	sp.from, sp.to = int64(math.Round(sel.From*sp.rate)), int64(math.Round(to*sp.rate))

	if in.setup == nil {
		if short, lost := shortest(in.traces, ids, sp.aligned); lost > 2.5/sp.rate {
			notes.Add("trimmed", "The records start or end at different times, and are trimmed to the %.6g s that they share. That of %s is the shortest.",
				whole, short.Station).Station = short.Station
		}
	}
	sp.origin = in.origin
	sp.origin.findings = slices.Concat(in.origin.findings, notes)
	return sp, nil
}

func (sp span) duration() float64 { return float64(sp.to-sp.from) / sp.rate }

func (sp span) feed(add func(int64, [][]float64)) (err error) {
	if sp.tape != nil {
		err = sp.tape.Play(sp.channels, sp.from, sp.to, blockLength, add)
	} else {
		for index, block := range sp.aligned.Blocks(sp.from, sp.to, blockLength) {
			add(index, block)
		}
	}
	add(sp.to, make([][]float64, len(sp.channels))) // the span may end in a gap, which the blocks jump over
	return err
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
