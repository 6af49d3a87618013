package waveform

import (
	"fmt"
	"slices"
	"strings"
)

// The network codes that the FDSN reserves for synthetic data, and for
// stations that belong to no network.
const (
	SimulatedNetwork = "SY"
	LocalNetwork     = "XX"
)

// A Station is one sensor and the channels that analysis takes from it.
type Station struct {
	// Name is the station code, with the network and location where it takes
	// them to tell stations apart.
	Name string
	// Channels are the vertical, if there is one, then any horizontals.
	Channels []ID
	// Components has a letter for each of the Channels: Z, then N and E, or 1 and 2.
	Components string
}

// Is reports whether name means this station. STN20, UT_STN20 and ut.stn20 all
// mean station STN20 of network UT, also if the file knows no network.
func (s Station) Is(name string) bool {
	split := func(text string) []string {
		return strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return r == '.' || r == '_' })
	}
	site := s.Channels[0]
	asked, code, network, location := split(name), split(site.Station), split(site.Network), split(site.Location)
	if site.Network == LocalNetwork || site.Network == SimulatedNetwork {
		network = nil // which stands in for any
	}
	if slices.Equal(asked, split(s.Name)) {
		return true
	}
	if len(network) == 0 && len(code) == 2 && len(code[0]) <= 2 { // SAC has "UT_STN20" in one field
		network, code = code[:1], code[1:]
	} else if len(network) == 0 && len(asked) > len(code) && len(asked[0]) <= 2 {
		network = asked[:1]
	}
	forms := [][]string{code, slices.Concat(network, code), slices.Concat(code, location), slices.Concat(network, code, location)}
	return slices.ContainsFunc(forms, func(form []string) bool { return slices.Equal(form, asked) })
}

// Stations groups channels by sensor, in order of first appearance. Of several
// instruments at a station it takes the one sampled fastest, among those whose
// channel codes begin with prefix. Channels that are no component are ignored.
func Stations(traces []Trace, prefix string) ([]Station, error) {
	var sites []ID
	bySite := map[ID][]*Trace{}
	for i, t := range traces {
		site := ID{Network: t.Network, Station: t.Station, Location: t.Location}
		if _, letter := component(t.Channel); letter == 0 || !strings.HasPrefix(strings.ToUpper(t.Channel), strings.ToUpper(prefix)) {
			continue
		}
		if bySite[site] == nil {
			sites = append(sites, site)
		}
		bySite[site] = append(bySite[site], &traces[i])
	}
	stations := make([]Station, len(sites))
	for i, site := range sites {
		s := Station{Name: site.Station}
		if s.Name == "" || slices.ContainsFunc(sites, func(other ID) bool { return other != site && other.Station == site.Station }) {
			s.Name = site.String()
		}
		if err := s.pickChannels(bySite[site]); err != nil {
			return nil, err
		}
		stations[i] = s
	}
	return stations, nil
}

func (s *Station) pickChannels(traces []*Trace) error {
	fastest := traces[0]
	for _, t := range traces {
		if t.Rate > fastest.Rate {
			fastest = t
		}
	}
	wanted, _ := component(fastest.Channel)
	found := map[byte]ID{}
	for _, t := range traces {
		instrument, letter := component(t.Channel)
		other, taken := found[letter]
		switch {
		case instrument != wanted && sameRate(t.Rate, fastest.Rate):
			return fmt.Errorf("%s has channels of two instruments, %s and %s: choose one by the start of its channel code", s.Name, fastest.Channel, t.Channel)
		case instrument != wanted:
		case taken && other != t.ID:
			return fmt.Errorf("%s has the same component twice, as %s and %s", s.Name, other.Channel, t.Channel)
		default:
			found[letter] = t.ID
		}
	}
	for _, letter := range []byte("ZNE12") {
		if id, ok := found[letter]; ok && len(s.Channels) < 3 {
			s.Channels, s.Components = append(s.Channels, id), s.Components+string(letter)
		}
	}
	return nil
}

// Component returns the channel's direction, which is one of Z, N, E, 1 and 2,
// or 0 if its code names no component of motion.
func (id ID) Component() byte {
	_, letter := component(id.Channel)
	return letter
}

// component splits a channel code into its instrument and its direction, which
// is one of Z, N, E, 1 and 2, or 0 if the channel is no component of motion.
func component(channel string) (instrument string, letter byte) {
	channel = strings.ToUpper(channel)
	if letter, ok := directions[channel]; ok {
		return "", letter
	}
	n := len(channel)
	if n == 3 && slices.Contains([]string{"UD", "NS", "EW"}, channel[:2]) && channel[2] >= '0' && channel[2] <= '9' { // KiK-net numbers its sensors
		_, letter = component(channel[:2])
		return channel[2:], letter
	}
	if n > 3 && !strings.ContainsRune("._- ", rune(channel[n-2])) { // a word, or the number of a WIN channel
		return "", 0
	}
	// WIN tables have the like of wU and VX, and some loggers HHX and HHY.
	if n == 2 && strings.ContainsRune("UVXY", rune(channel[1])) || n == 3 && strings.ContainsRune("HLNP", rune(channel[1])) && strings.ContainsRune("XY", rune(channel[2])) {
		return channel[:n-1], directions[channel[n-1:]]
	}
	// In a SEED code, the middle letter tells seismometers from health channels such as VMZ.
	if n == 0 || !strings.ContainsRune("ZNE12", rune(channel[n-1])) || n == 3 && !strings.ContainsRune("HLNPGX", rune(channel[1])) {
		return "", 0
	}
	return channel[:n-1], channel[n-1]
}

var directions = map[string]byte{
	"V": 'Z', "U": 'Z', "UD": 'Z', "U-D": 'Z', "UP": 'Z', "VERT": 'Z', "VERTICAL": 'Z',
	"NS": 'N', "N-S": 'N', "NORTH": 'N', "Y": 'N',
	"EW": 'E', "E-W": 'E', "EAST": 'E', "X": 'E',
}
