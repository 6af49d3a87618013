package gnss

import (
	"strconv"
	"time"

	"tsuji/daq"
)

const (
	// warmUp is long enough for a receiver with a fix to give the agreeing seconds.
	warmUp = 5 * time.Second
	// fresh is the age up to which something that comes each second is still coming.
	fresh        = 3 * time.Second
	locationLife = 10 * time.Second
	// agreeing is how many seconds in a row must give the same date.
	agreeing = 3

	// A pulse dates better than a sentence until the host's clock, at 50 ppm, has
	// drifted by a sentence's delay. After a day it has drifted by seconds.
	pulseLife    = time.Hour
	sentenceLife = 24 * time.Hour

	pulseAgreement    = 2 * time.Millisecond
	sentenceAgreement = 400 * time.Millisecond
)

// earliest is before any true date. A receiver whose week number has rolled over
// is 19.6 years behind.
var earliest = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

// A moment is when something last happened, by the monotonic clock.
type moment struct {
	at   time.Duration
	ever bool
}

func (m *moment) mark(at time.Duration) { *m = moment{at, true} }

func (m moment) within(now, age time.Duration) bool { return m.ever && now-m.at <= age }

// A tie is a moment with its date.
type tie struct {
	moment
	utc  time.Time
	life time.Duration
}

func (t tie) date(monotonic time.Duration) time.Time { return t.utc.Add(monotonic - t.at) }

// A witness believes a tie once several in a row agree.
type witness struct {
	agreed, latest tie
	count          int
}

func (w *witness) hear(t tie, tolerance time.Duration) {
	if w.count++; !w.latest.ever || !t.utc.After(w.latest.utc) || w.latest.date(t.at).Sub(t.utc).Abs() > tolerance {
		w.count = 1
	}
	if w.latest = t; w.count >= agreeing {
		w.agreed = t
	}
}

// state is what has been heard.
type state struct {
	portErr, lineErr         error
	bytes, valid, rmc, fixed moment
	pulse, rolledOver        moment
	location                 daq.Location
	satellites               int
	bySentence, byPulse      witness
}

// sentence takes a line that began to arrive at the given time.
func (s *state) sentence(line string, at time.Duration) {
	f, ok := fields(line)
	if !ok {
		return
	}
	s.valid.mark(at)
	switch {
	case f[0] == "GGA" && len(f) > 7:
		s.satellites, _ = strconv.Atoi(f[7]) // an empty field is none
	case f[0] == "RMC":
		s.rmc.mark(at)
		if fix, ok := parseRMC(f); ok {
			s.fix(fix, at)
		}
	}
}

func (s *state) fix(f fix, at time.Duration) {
	s.fixed.mark(at)
	s.location = f.location
	if f.time.Before(earliest) {
		s.rolledOver.mark(at)
		return
	}
	if f.time.Equal(s.bySentence.latest.utc) { // again, from another talker
		return
	}
	s.bySentence.hear(tie{moment{at, true}, f.time, sentenceLife}, sentenceAgreement)
	// The pulse comes first, and the sentence names the second that it began.
	if f.time.Nanosecond() == 0 && s.pulse.within(at, time.Second) && s.pulse.at <= at {
		s.byPulse.hear(tie{s.pulse, f.time, pulseLife}, pulseAgreement)
	}
}
