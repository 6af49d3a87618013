package monitor

import (
	"math"
	"slices"

	"tsuji/daq"
)

// longestSilence, in seconds, is chosen: several times the gap that one lost conversion makes.
const longestSilence = 2

// A silence notices a sensor that stops giving a signal while its stream goes on, as
// when its cable is pulled. Its samples are then missing, or all the same.
type silence struct {
	channels [][]int // by sensor
	limit    int64   // longestSilence, in samples

	previous map[int]float64 // each channel's latest sample
	changed  []int64         // by sensor, the index at which a channel last changed
}

func newSilence(channels [][]int, rate float64) *silence {
	return &silence{
		channels: channels, limit: int64(longestSilence * rate),
		previous: map[int]float64{}, changed: slices.Repeat([]int64{-1}, len(channels)),
	}
}

// add takes the next block. It returns a sensor whose signal ended at or after the
// index from and has stayed away for too long, and where it ended.
func (s *silence) add(block daq.Block, from int64) (sensor int, since int64, found bool) {
	for i, channels := range s.channels {
		before := s.changed[i]
		resumed := block.End() // the index of its first change in this block
		for _, c := range channels {
			resumed = min(resumed, s.follow(i, c, block))
		}
		if !found && before >= from && resumed-before > s.limit {
			sensor, since, found = i, before, true
		}
	}
	return sensor, since, found
}

// follow notes where a sensor's channel changes, and returns the first such index, or the block's end.
func (s *silence) follow(sensor, channel int, block daq.Block) (first int64) {
	first = block.End()
	previous, known := s.previous[channel]
	for i, sample := range block.Samples[channel] {
		if math.IsNaN(sample) {
			continue
		}
		if index := block.Index + int64(i); known && sample != previous {
			first = min(first, index)
			s.changed[sensor] = max(s.changed[sensor], index)
		}
		previous = sample
		known = true
	}
	if known {
		s.previous[channel] = previous
	}
	return first
}
