// Package convert writes traces in another file format, and says what that format could not keep.
package convert

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/waveform"
	"tsuji/waveform/mseed"
	"tsuji/waveform/sac"
)

// Formats are the names of those that can be written, and their usual extensions.
var Formats = []string{"mseed", "sac", "saf", "csv"}

// A File is one that is yet to be written.
type File struct {
	// Name tells it from the others of its conversion. It is safe in a path, and has no extension.
	Name  string
	Write func(io.Writer) error
}

// Plan returns the files that hold the traces in a format. Samples with a scale
// are written scaled, since the ratios between channels depend on it.
func Plan(traces []waveform.Trace, format string) (files []File, notes analysis.Findings, err error) {
	traces = slices.Clone(traces)
	for i, t := range traces {
		if t.Scale != 0 && !notes.Has("scaled") {
			notes.Note(scaling(&t))
		}
		traces[i] = t.Scaled()
	}
	switch format {
	case "mseed":
		files = miniSEED(recode(traces, 2, 5, 3, &notes))
	case "sac":
		files = sacFiles(recode(traces, 8, 8, 8, &notes), &notes)
	case "saf":
		files, err = safFiles(traces, &notes)
	case "csv":
		files, err = csvFiles(traces, &notes)
	default:
		err = fmt.Errorf("the format %q is none of %s", format, strings.Join(Formats, ", "))
	}
	uses := map[string]int{}
	for i, f := range files {
		name := safe(f.Name)
		if uses[strings.ToLower(name)]++; uses[strings.ToLower(name)] > 1 {
			name += fmt.Sprintf("~%d", uses[strings.ToLower(name)])
		}
		files[i].Name = name
	}
	return files, notes, err
}

func scaling(t *waveform.Trace) catalogue.Wording {
	if t.Unit == "" {
		return catalogue.Scaled{Channel: t.String()}
	}
	return catalogue.ScaledToUnit{Channel: t.String(), Unit: t.Unit}
}

var unsafe = regexp.MustCompile(`^[^\pL\pN]|[^\pL\pN._-]`)

// safe keeps a name from being a path, a formula or several cells.
func safe(name string) string { return unsafe.ReplaceAllString(name, "_") }

func miniSEED(traces []waveform.Trace) []File {
	return []File{{Name: "recording", Write: func(w io.Writer) error {
		// Other programs expect one encoding throughout.
		kind := mseed.Counts
		if anySample(traces, func(v float64) bool { return float64(int32(v)) != v }) {
			kind = mseed.Floats
		}
		writer := mseed.NewWriter(w, kind)
		for _, t := range traces {
			if err := writer.Write(&t); err != nil {
				return err
			}
		}
		return nil
	}}}
}

func sacFiles(traces []waveform.Trace, notes *analysis.Findings) (files []File) {
	if anySample(traces, func(v float64) bool { return float64(float32(v)) != v }) {
		notes.Note(catalogue.SamplesRounded{})
	}
	for _, t := range traces {
		drift := t.End().Sub(t.Start).Seconds() - float64(len(t.Samples))/t.Rate
		if math.Abs(drift) > 2e-4 {
			notes.Note(catalogue.DriftDropped{Channel: t.String(), Milliseconds: 1000 * drift})
		}
		files = append(files, File{t.String(), func(w io.Writer) error { return sac.Write(w, &t) }})
	}
	return files
}

func anySample(traces []waveform.Trace, is func(float64) bool) bool {
	return slices.ContainsFunc(traces, func(t waveform.Trace) bool { return slices.ContainsFunc(t.Samples, is) })
}

var notCode = regexp.MustCompile(`[^!-~]`)

// recode gives the traces ASCII codes within the widths, of which the first is
// for network and location. A channel code that does not fit is left for the writer to refuse.
func recode(traces []waveform.Trace, networkWidth, stationWidth, channelWidth int, notes *analysis.Findings) []waveform.Trace {
	fits := func(code string, width int) bool { return len(code) <= width && !notCode.MatchString(code) }
	taken, codes := map[string]bool{}, map[string]string{}
	for _, t := range traces {
		taken[t.Station], taken[t.Network], taken[t.Location], taken[t.Channel] = true, true, true, true
	}
	shorten := func(code *string, width int) {
		if fits(*code, width) {
			return
		}
		key := fmt.Sprint(width, " ", *code)
		for n := 1; codes[key] == ""; n++ {
			if fresh := fmt.Sprintf("T%d", n); !taken[fresh] {
				codes[key], taken[fresh] = fresh, true
				notes.Note(catalogue.NameReplaced{Name: *code, Replacement: fresh})
			}
		}
		*code = codes[key]
	}
	for i := range traces {
		id := &traces[i].ID
		if network, station, ok := strings.Cut(id.Station, "_"); ok && id.Network == "" && len(network) <= 2 && !fits(id.Station, stationWidth) {
			id.Network, id.Station = network, station
		}
		if id.Station == "" && id.Component() == 0 && !fits(id.Channel, channelWidth) { // WIN's channel numbers
			id.Station, id.Channel = id.Channel, ""
		}
		shorten(&id.Station, stationWidth)
		shorten(&id.Network, networkWidth)
		shorten(&id.Location, networkWidth)
	}
	return traces
}
