package waveform

import (
	"cmp"
	"math"
	"slices"
)

// Join merges traces that continue one another and drops samples that are
// there twice. Channels stay in the order of their first appearance, each with
// its runs in order of time. Runs that overlap with different samples stay
// apart. The result may share memory with the argument.
func Join(traces []Trace) []Trace {
	rank := map[ID]int{}
	for _, t := range traces {
		if _, seen := rank[t.ID]; !seen {
			rank[t.ID] = len(rank)
		}
	}
	sorted := slices.Clone(traces)
	slices.SortStableFunc(sorted, func(a, b Trace) int {
		return cmp.Or(cmp.Compare(rank[a.ID], rank[b.ID]), a.Start.Compare(b.Start))
	})

	var joined []Trace
	open := -1 // of this channel's runs, the one that reaches furthest
	for _, t := range sorted {
		if len(t.Samples) == 0 {
			continue
		}
		if open >= 0 && joined[open].absorb(&t) {
			continue
		}
		// Clipping makes a later append copy, and leave the caller's slices alone.
		t.Samples, t.stamps = slices.Clip(t.Samples), slices.Clip(t.stamps)
		joined = append(joined, t)
		if open < 0 || joined[open].ID != t.ID || t.End().After(joined[open].End()) {
			open = len(joined) - 1
		}
	}
	return joined
}

// absorb takes in next if it continues t, repeats part of t, or does both.
func (t *Trace) absorb(next *Trace) bool {
	if t.Extend(next) {
		return true
	}
	overlap := math.Round(t.End().Sub(next.Start).Seconds() * t.Rate)
	if next.ID != t.ID || next.Scale != t.Scale || !sameRate(t.Rate, next.Rate) || overlap < 1 || overlap > float64(len(t.Samples)) {
		return false
	}
	tail := t.Samples[len(t.Samples)-int(overlap):]
	n := min(len(tail), len(next.Samples))
	if !slices.Equal(tail[:n], next.Samples[:n]) {
		return false
	}
	if n == len(next.Samples) {
		return true
	}
	rest := next.slice(n, len(next.Samples))
	return t.Extend(&rest)
}
