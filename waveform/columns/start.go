package columns

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"tsuji/waveform/internal/reading"
)

var (
	// startEntry matches a label, perhaps a zone, and a value.
	startEntry = regexp.MustCompile(`(?i)` + lineStart + `((?:(?:record(?:ing)?|measurement|acquisition)[ _])?` +
		`(?:start(?:ing|ed)?(?:[ _]?(?:date|time|recording))?|initial time|date(?:[ /_]?time)?|time)|(?:測定)?開始日?時刻?)` +
		`(?:[ _]?(utc)| ?[(\[]([^)\]\n]*)[)\]])?"?[ \t]*[:=,;][ \t,;"]*([^\n;"]*)`)
	zoneEntry = regexp.MustCompile(`(?i)` + lineStart + `(?:time[ _-]?zone|tz|(?:utc|gmt)[ _]offset|タイムゾーン)"?[ \t]*[:=,;\t][ \t,;"]*([^\n;"]*)`)
	clockLike = regexp.MustCompile(`\d:\d\d`)
	dateLike  = regexp.MustCompile(`\b(19|20)\d\d(\d{4})?(\b|T|年)|\d[-/]\w+[-/]\d`)
)

func entryValue(text string) string {
	return strings.Join(strings.Fields(strings.TrimRight(text, ", \t")), " ")
}

// findStart takes the first date and the first time of day, from one entry or two, and their zone.
func (p *preamble) findStart(text string, l logger) {
	var date, clock, unreadDate, unreadClock string
	for _, m := range startEntry.FindAllStringSubmatch(text, -1) {
		value := entryValue(m[4])
		switch t, _, ok := reading.Time(value); {
		case !ok && clockLike.MatchString(value):
			unreadClock = cmp.Or(unreadClock, value)
		case !ok && dateLike.MatchString(value) && !strings.HasSuffix(strings.ToLower(m[1]), "time"): // which may be a duration
			unreadDate = cmp.Or(unreadDate, value)
		case !ok || strings.Contains(date, ":"):
		case strings.Contains(value, ":") && isTimeOfDay(t):
			if clock == "" {
				clock, p.zone = value, cmp.Or(reading.ZoneOf(value), reading.Zone(m[2]+m[3]), p.zone)
			}
		case date == "" || clock == "" && strings.Contains(value, ":"):
			date, p.zone = value, cmp.Or(reading.ZoneOf(value), reading.Zone(m[2]+m[3]), p.zone)
		}
	}
	if date == "" && unreadDate != "" || unreadClock != "" && (date == "" || !strings.Contains(date+clock, ":")) {
		p.warnf("its start, %.60q, is not understood and is not used; write the like of 2024-03-01 09:00:00+01:00", cmp.Or(unreadClock, unreadDate))
	}
	for _, value := range [...]string{date + " " + clock, date} {
		if t, ambiguous, ok := reading.Time(value); ok {
			if p.start = t.In(cmp.Or(reading.ZoneOf(value), time.UTC)); ambiguous && l == anyLogger {
				p.doubtDate(p.start)
			}
			p.start = reading.InZone(p.start, time.UTC)
			return
		}
	}
}

// findZone takes a line of its own for the zone, unless the start has one.
func (p *preamble) findZone(text string) {
	m := zoneEntry.FindStringSubmatch(text)
	if m == nil || p.zone != nil || entryValue(m[1]) == "" {
		return
	}
	if p.zone = reading.Zone(entryValue(m[1])); p.zone == nil {
		p.warnf("its time zone, %.60q, is not understood, and times without one are taken as UTC; write the like of +01:00", entryValue(m[1]))
	}
}

func (p *preamble) doubtDate(t time.Time) {
	p.warnf("its date is read as %s, though the month could come first; write the year first to be sure", t.Format("2 January 2006"))
}

func (p *preamble) warnf(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

// start returns the time of the first row, in UTC, as far as dates and times of day say it.
func (c clock) start(p *preamble) time.Time {
	start := cmp.Or(p.start, reading.Undated)
	switch {
	case c.origin.IsZero() && p.start.IsZero():
		return start
	case c.origin.IsZero():
	case isTimeOfDay(c.origin):
		start = start.Truncate(24 * time.Hour).Add(c.origin.Sub(reading.Undated))
	default:
		start = c.origin
	}
	if c.zoned || p.zone == nil {
		return start
	}
	return reading.InZone(start, p.zone)
}

// isTimeOfDay reports whether a time was read without a date. Its zone may put it into 1969.
func isTimeOfDay(t time.Time) bool { return t.Sub(reading.Undated).Abs() < 48*time.Hour }
