package files

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"tsuji/waveform"
)

const leaveOut = "-"

// CheckComponents reports a list that [Name] could not use for any files.
func CheckComponents(components []string) error {
	for _, entry := range components {
		if strings.Contains(entry, "=") != strings.Contains(components[0], "=") {
			return errors.New("give the components either all in order, as Z,N,E, or all by name, as ch1=Z,ch2=N")
		}
		target := entry[strings.LastIndex(entry, "=")+1:]
		if _, channel := splitTarget(target); target != leaveOut && (waveform.ID{Channel: channel}).Component() == 0 {
			return fmt.Errorf("%q is not a component such as Z, N, E, 1, 2 or S1.Z, nor %s", target, leaveOut)
		}
	}
	return nil
}

func splitTarget(target string) (station, channel string) {
	dot := strings.LastIndex(target, ".")
	return target[:max(dot, 0)], strings.ToUpper(target[dot+1:])
}

func mapComponents(recordings []File, components []string) error {
	if err := CheckComponents(components); err != nil || len(components) == 0 {
		return err
	}
	assign := inOrder
	if strings.Contains(components[0], "=") {
		assign = byName
	}
	targets, err := assign(recordings, components)
	for i := 0; err == nil && i < len(recordings); i++ {
		err = recordings[i].retarget(targets[i])
	}
	return err
}

// byName returns what each file's channels are to become.
func byName(recordings []File, components []string) ([]map[waveform.ID]string, error) {
	targets := make([]map[waveform.ID]string, len(recordings))
	for i := range targets {
		targets[i] = map[waveform.ID]string{}
	}
	for _, entry := range components {
		at := strings.LastIndex(entry, "=")
		name, found := entry[:at], false
		for i, f := range recordings {
			for _, id := range f.ids() {
				if strings.EqualFold(name, cmp.Or(id.Channel, id.Station)) || strings.EqualFold(name, id.String()) {
					targets[i][id], found = entry[at+1:], true
				}
			}
		}
		if !found {
			return nil, fmt.Errorf("there is no channel %q: %s has %v", name, recordings[0].Path, recordings[0].ids())
		}
	}
	return targets, nil
}

// inOrder is like byName. It only supplies what the files lack, and contradicts none.
func inOrder(recordings []File, components []string) (targets []map[waveform.ID]string, err error) {
	total := 0
	for _, f := range recordings {
		total += len(f.ids())
	}
	rest := components
	for _, f := range recordings {
		ids, target := f.ids(), map[waveform.ID]string{}
		if total != len(components) {
			if rest = components; len(ids) != len(components) {
				return nil, fmt.Errorf("%d components are given, and %s has %d channels: %v", len(components), f.Path, len(ids), ids)
			}
		}
		for i, id := range ids {
			_, channel := splitTarget(rest[i])
			if own := id.Component(); own > '2' && rest[i] != leaveOut && own != (waveform.ID{Channel: channel}).Component() {
				return nil, fmt.Errorf("%s says that its channel %d is %s, not %s; if it is wrong, write %[3]s=%[4]s", f.Path, i+1, id.Channel, rest[i])
			}
			target[id] = rest[i]
		}
		targets, rest = append(targets, target), rest[len(ids):]
	}
	return targets, nil
}

func (f *File) retarget(targets map[waveform.ID]string) error {
	ids, renamed, taken := f.ids(), map[waveform.ID]waveform.ID{}, map[waveform.ID]bool{}
	for _, old := range ids {
		id := old
		if target, ok := targets[old]; target == leaveOut {
			continue
		} else if ok {
			if id.Channel == "" && len(ids) > 1 { // its station is only the label of a column or trace
				id.Station = ""
			}
			station, channel := splitTarget(target)
			id.Station, id.Channel = cmp.Or(station, id.Station), channel
		}
		if taken[id] {
			return fmt.Errorf("two channels of %s would be %v: give their stations too, as in S1.Z,S2.Z", f.Path, id)
		}
		renamed[old], taken[id] = id, true
	}
	f.Traces = slices.DeleteFunc(f.Traces, func(t waveform.Trace) bool { return targets[t.ID] == leaveOut })
	f.rename(func(id *waveform.ID) { *id = renamed[*id] })
	return nil
}
