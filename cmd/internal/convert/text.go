package convert

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/waveform"
	"tsuji/waveform/saf"
)

const blockLength = 4096

// align puts channels on the one grid that rows need, and notes if that changes samples.
func align(traces []waveform.Trace, ids []waveform.ID, start time.Time, notes *analysis.Findings) (*waveform.Aligned, error) {
	a, err := waveform.AlignFrom(traces, ids, start)
	if err != nil {
		return nil, err
	}
	for _, t := range traces {
		offset := t.Start.Sub(a.Start).Seconds() * a.Rate
		onGrid := t.Rate == a.Rate && math.Abs(offset-math.Round(offset))/a.Rate <= 2.5e-6 && len(t.Pieces()) == 1
		if !onGrid && slices.Contains(ids, t.ID) && !notes.Has("resampled") {
			notes.Note(catalogue.Resampled{Channel: t.String(), Rate: a.Rate})
		}
	}
	return a, nil
}

func byStart(a, b waveform.Trace) int { return a.Start.Compare(b.Start) }

// csvFiles makes one table of all channels, with empty cells where one has no sample.
func csvFiles(traces []waveform.Trace, notes *analysis.Findings) ([]File, error) {
	var ids []waveform.ID
	headings := []string{"time (s)"}
	for _, t := range traces {
		if slices.Contains(ids, t.ID) {
			continue
		}
		label := waveform.ID{Network: t.Network, Station: strings.ReplaceAll(t.Station, ".", "_"), Location: t.Location, Channel: t.Channel}
		if t.Network == "" && t.Location != "" {
			label.Station, label.Location = label.Station+"_"+t.Location, ""
		}
		ids, headings = append(ids, t.ID), append(headings, safe(label.String()))
	}
	a, err := align(traces, ids, slices.MinFunc(traces, byStart).Start, notes)
	if err != nil {
		return nil, err
	}
	return []File{{Name: "recording", Write: func(w io.Writer) error { return writeCSV(w, a, headings) }}}, nil
}

func writeCSV(w io.Writer, a *waveform.Aligned, headings []string) error {
	buffered := bufio.NewWriter(w)
	b := fmt.Appendf(nil, "# Start time: %s\n# Sampling rate: %v Hz\n%s\n", a.Start.UTC().Format(time.RFC3339Nano), a.Rate, strings.Join(headings, ","))
	for at, block := range a.Blocks(0, a.Length, blockLength) {
		for i := range block[0] {
			b = strconv.AppendFloat(b, math.Round(float64(at+int64(i))/a.Rate*1e9)/1e9, 'f', -1, 64)
			for _, channel := range block {
				if b = append(b, ','); !math.IsNaN(channel[i]) {
					b = strconv.AppendFloat(b, channel[i], 'f', -1, 64)
				}
			}
			b = append(b, '\n')
		}
		if _, err := buffered.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	return buffered.Flush()
}

// safFiles makes a file of each stretch in which a station has all three components.
func safFiles(traces []waveform.Trace, notes *analysis.Findings) (files []File, err error) {
	stations, err := waveform.Stations(traces, "")
	if err != nil {
		return nil, err
	}
	var kept []waveform.ID
	for _, s := range stations {
		if s.Components != "ZNE" && s.Components != "Z12" {
			continue
		}
		common, err := waveform.Align(traces, s.Channels)
		if err != nil {
			return nil, err
		}
		a, err := align(traces, s.Channels, common.Start, notes)
		if err != nil {
			return nil, err
		}
		model := traces[slices.IndexFunc(traces, func(t waveform.Trace) bool { return t.ID == s.Channels[0] })]
		runs := wholeRuns(a, waveform.Trace{ID: waveform.ID{Network: model.Network, Station: model.Station}, Unit: model.Unit})
		lost := 0.0
		for _, t := range traces {
			if slices.Contains(s.Channels, t.ID) {
				lost += float64(len(t.Samples)) / t.Rate
			}
		}
		for _, run := range runs {
			files = append(files, File{s.Name, func(w io.Writer) error { return saf.Write(w, run) }})
			lost -= 3 * float64(len(run[0].Samples)) / a.Rate
		}
		if lost > 0.5/a.Rate {
			notes.Note(catalogue.TrimmedForSAF{Station: s.Name})
		}
		if s.Components == "Z12" {
			notes.Note(catalogue.ComponentsRenamed{Station: s.Name})
		}
		kept = append(kept, s.Channels...)
	}
	if files == nil {
		return nil, errors.New("SAF holds a vertical and two horizontal components, and no station here has them: choose another format, or give the components")
	}
	if i := slices.IndexFunc(traces, func(t waveform.Trace) bool { return !slices.Contains(kept, t.ID) }); i >= 0 {
		notes.Note(catalogue.ChannelsLeftOut{Channel: traces[i].String()})
	}
	return files, nil
}

// wholeRuns returns the stretches of three channels that have no gap in any, named like the model.
func wholeRuns(a *waveform.Aligned, model waveform.Trace) (runs [][3]waveform.Trace) {
	next := int64(-1) // the index that would continue the last run
	for at, block := range a.Blocks(0, a.Length, blockLength) {
		for i := range block[0] {
			index := at + int64(i)
			if math.IsNaN(block[0][i] + block[1][i] + block[2][i]) {
				continue
			}
			if index != next {
				model.Start, model.Rate = a.Start.Add(waveform.Seconds(float64(index)/a.Rate)), a.Rate
				runs = append(runs, [3]waveform.Trace{model, model, model})
			}
			for c := range block {
				t := &runs[len(runs)-1][c]
				t.Samples = append(t.Samples, block[c][i])
			}
			next = index + 1
		}
	}
	return runs
}
