package recording

import (
	"path/filepath"

	"tsuji/daq"
	"tsuji/internal/fileio"
	"tsuji/survey/internal/recorded"
)

const (
	// reserveBytes is kept free, so that a survey can be closed and its result stored.
	reserveBytes = 8 << 20
	// lowHours is a day in the field.
	lowHours = 8
	// The bytes that a sample takes at worst, derived from Steim-2 and from 64-bit floats with their records' headers.
	countBytes, floatBytes = 4.0, 9.0
)

// Space says how much more can be recorded.
type Space struct {
	// Free is in bytes, or -1 if it is unknown.
	Free  int64   `json:"free"`
	Hours float64 `json:"hours"`
	// Low is the warning. Once Full, a recording stops and none starts.
	Low  bool `json:"low"`
	Full bool `json:"full"`
}

// SpaceIn says how much of a source fits the disk that holds a path, or would hold it.
func SpaceIn(path string, d daq.Description) Space {
	for path = filepath.Clean(path); ; path = filepath.Dir(path) {
		if free, err := fileio.FreeBytes(path); err == nil {
			return newSpace(free, d)
		} else if path == filepath.Dir(path) {
			return Space{Free: -1}
		}
	}
}

func newSpace(free int64, d daq.Description) Space {
	perSample := countBytes
	if d.Fractional {
		perSample = floatBytes
	}
	var perSecond float64
	for _, s := range d.Sensors {
		perSecond += float64(len(s.Components)) * (recorded.RecordLength/2 + perSample*d.Rate)
	}
	space := Space{Free: free, Full: free < reserveBytes}
	if perSecond > 0 { // or there is nothing to record
		space.Hours = float64(max(0, free-reserveBytes)) / perSecond / 3600
		space.Low = space.Hours < lowHours
	}
	return space
}
