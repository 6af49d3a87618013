package win

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"tsuji/internal/table"
	"tsuji/waveform"
)

// A Table says what each channel is, by its number as four hexadecimal digits in lower case.
type Table map[string]Channel

// A Channel is a row of a channel table.
type Channel struct {
	Station, Component string
	// Scale is the ground motion per count in Unit, or 0 if the row does not say.
	Scale float64
	Unit  string
}

// A row begins with the channel's number, a flag, a delay, the station and the component.
var tableRow = regexp.MustCompile(`^\s*[0-9A-Fa-f]{1,4}\s+[01]\s+-?\d+\s+\S+\s+[A-Za-z]`)

// RecogniseTable reports whether data begin like a channel table.
func RecogniseTable(data []byte) bool {
	for line := range strings.Lines(table.Head(data)) {
		if !isRemark(line) {
			return tableRow.MatchString(line)
		}
	}
	return false
}

func isRemark(line string) bool { return strings.TrimSpace(line) == "" || table.IsComment(line) }

// DecodeTable reads a channel table.
func DecodeTable(data []byte) (Table, error) {
	text, err := table.Decode(data)
	if err != nil {
		return nil, err
	}
	t, number := Table{}, 0
	for line := range strings.Lines(text) {
		if number++; isRemark(line) {
			continue
		}
		if !tableRow.MatchString(line) {
			return nil, fmt.Errorf("line %d: a row of a channel table begins with the channel, a flag, a delay, the station and the component", number)
		}
		fields := strings.Fields(line)
		key, c := strings.ToLower(fmt.Sprintf("%04s", fields[0])), parseChannel(fields)
		if other, listed := t[key]; listed && other != c {
			return nil, fmt.Errorf("line %d: channel %s is listed twice, and differently", number, key)
		}
		t[key] = c
	}
	return t, nil
}

func parseChannel(fields []string) Channel {
	fields = append(fields, make([]string, 13)...) // the later columns may be missing
	c := Channel{Station: fields[3], Component: fields[4]}
	sensitivity, _ := table.Number(fields[7]) // volts per unit
	decibels, _ := table.Number(fields[11])
	volts, _ := table.Number(fields[12]) // per count
	if scale := volts / (sensitivity * math.Pow(10, decibels/20)); math.Abs(scale) > 0 && !math.IsInf(scale, 0) {
		c.Scale, c.Unit = scale, fields[8]
	}
	return c
}

// Apply gives the traces that the table lists their station, component and scale.
func (t Table) Apply(traces []waveform.Trace) {
	for i, trace := range traces {
		if c, ok := t[trace.Channel]; ok && trace.Station == "" {
			traces[i].Station, traces[i].Channel, traces[i].Scale, traces[i].Unit = c.Station, c.Component, c.Scale, c.Unit
		}
	}
}
