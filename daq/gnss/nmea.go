package gnss

import (
	"math"
	"strconv"
	"strings"
	"time"

	"tsuji/daq"
)

// longestLine is well over the standard's 82 characters, which receivers exceed.
const longestLine = 256

// fields checks a line's checksum and splits it. The first field is the
// sentence's type without its talker, such as "RMC".
func fields(line string) ([]string, bool) {
	body, digits, ok := strings.Cut(strings.TrimRight(line, "\r\n"), "*")
	want, err := strconv.ParseUint(digits, 16, 8)
	if !ok || err != nil || len(digits) != 2 || len(body) < 3 || body[0] != '$' {
		return nil, false
	}
	for _, b := range []byte(body[1:]) {
		want ^= uint64(b)
	}
	if body[1] == 'P' { // proprietary: PGRMC is no RMC
		return []string{body[1:]}, want == 0
	}
	return strings.Split(body[3:], ","), want == 0
}

// A fix is the content of a valid RMC sentence.
type fix struct {
	time     time.Time
	location daq.Location
}

// parseRMC reports false without a fix, when the receiver's time is only its own guess.
func parseRMC(f []string) (fix, bool) {
	if len(f) < 10 || f[2] != "A" || len(f[9]) != 6 {
		return fix{}, false
	}
	// These modes are estimated, manual, not valid and simulated.
	if len(f) > 12 && strings.ContainsAny(f[12], "EMNS") {
		return fix{}, false
	}
	// A leap second does not parse, and is passed over.
	t, err := time.Parse("0201 2006 150405", f[9][:4]+" 20"+f[9][4:]+" "+f[1])
	latitude, okLatitude := degrees(f[3], f[4], "N", "S", 90)
	longitude, okLongitude := degrees(f[5], f[6], "E", "W", 180)
	return fix{t, daq.Location{Latitude: latitude, Longitude: longitude, Source: "gnss"}}, err == nil && okLatitude && okLongitude
}

// degrees converts dddmm.mmmm and its hemisphere.
func degrees(text, side, positive, negative string, limit float64) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	minutes := math.Mod(v, 100)
	angle := math.Floor(v/100) + minutes/60
	ok := err == nil && v >= 0 && minutes < 60 && angle <= limit
	if side == negative {
		return -angle, ok
	}
	return angle, ok && side == positive
}
