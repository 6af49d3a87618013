package gnss

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"tsuji/daq"
	"tsuji/daq/internal/edge"
	"tsuji/daq/internal/port"
	"tsuji/internal/testkit"
)

// fromReceiver is a real receiver's.
const fromReceiver = "$GNRMC,070000.00,A,5742.76987,N,01201.36420,E,0.034,,280723,,,A*60"

func sentence(body string) string {
	var sum byte
	for _, b := range []byte(body) {
		sum ^= b
	}
	return fmt.Sprintf("$%s*%02X\r\n", body, sum)
}

func parse(line string) (fix, bool) {
	if f, ok := fields(line); ok && f[0] == "RMC" {
		return parseRMC(f)
	}
	return fix{}, false
}

func TestSentences(t *testing.T) {
	f, ok := parse(fromReceiver)
	if !ok || !f.time.Equal(time.Date(2023, 7, 28, 7, 0, 0, 0, time.UTC)) {
		t.Errorf("the fix is %v, %v", f, ok)
	}
	testkit.Near(t, "the latitude", f.location.Latitude, 57.7128312, 1e-8)
	testkit.Near(t, "the longitude", f.location.Longitude, 12.0227367, 1e-8)
	f, ok = parse(sentence("GPRMC,235959.5,A,3330.0,S,07045.0,W,,,311279,,"))
	if !ok || f.time.Format(time.RFC3339Nano) != "2079-12-31T23:59:59.5Z" || f.location.Latitude != -33.5 || f.location.Longitude != -70.75 {
		t.Errorf("the fix is %v, %v", f, ok)
	}
	body := fromReceiver[1 : len(fromReceiver)-3]
	for _, change := range [][2]string{
		{",A,", ",V,"}, {",,,A", ",,,S"}, {"280723", ""}, {"280723", "310223"}, {"070000", "235960"}, {"GN", "PG"},
		{"5742", "5762"}, {"5742", "9142"}, {"5742.76987", "NaN"}, {"5742.76987", ""}, {",E,", ",N,"},
	} {
		if f, ok := parse(sentence(strings.Replace(body, change[0], change[1], 1))); ok {
			t.Errorf("with %q there is the fix %v", change, f)
		}
	}
}

func TestDamageNeverChangesAFix(t *testing.T) {
	want, _ := parse(fromReceiver)
	testkit.Check(t, func(t *rapid.T) {
		line := []byte(fromReceiver)
		at := rapid.IntRange(0, len(line)-1).Draw(t, "place")
		line[at] = rapid.Byte().Draw(t, "byte")
		for _, damaged := range []string{string(line), string(line[:at]), sentence(fromReceiver[1:min(at+1, 50)])} {
			if got, ok := parse(damaged); ok && got != want {
				t.Fatalf("%q gives %v", damaged, got)
			}
		}
	})
}

// A sky is a simulated receiver, for use in a synctest bubble, whose clock starts in 2000.
type sky struct {
	began, utc time.Time
	unplugged  atomic.Bool
	edges      chan edge.Event
	lineErr    error
	// say returns a second's sentences. They come 100 to 400 ms after its pulse.
	say func(second time.Time) string
}

func withFix(second time.Time) string {
	rmc := "RMC," + second.Format("150405.00") + ",A,3541.4,N,13941.4,E,0,," + second.Format("020106") + ",,,A"
	return "\xb5\x62\x01$\x00" + sentence("GN"+rmc) + sentence("GP"+rmc) + sentence("GNGGA,,,,,,1,09,1.0")
}

func (s *sky) now() time.Duration { return time.Since(s.began) + time.Hour }

func (s *sky) Events() <-chan edge.Event { return s.edges }

func (s *sky) Close() error { return nil }

func (s *sky) open(path string, _ int) (io.ReadWriteCloser, error) {
	if s.unplugged.Load() {
		return nil, port.Missing(path)
	}
	r, w := io.Pipe()
	go func() {
		defer func() { _ = w.Close() }()
		for random := rand.New(rand.NewPCG(1, 1)); !s.unplugged.Load(); {
			time.Sleep(time.Second - time.Since(s.began)%time.Second)
			second := s.utc.Add(time.Since(s.began))
			select {
			case s.edges <- edge.Event{Time: s.now()}:
			default:
			}
			time.Sleep(time.Duration(100+random.IntN(300)) * time.Millisecond)
			if _, err := io.WriteString(w, s.say(second)); err != nil {
				return
			}
		}
	}()
	return struct {
		io.ReadCloser
		io.Writer
	}{r, nil}, nil
}

func under(t *testing.T, pps string, prepare func(*sky), test func(*testing.T, *sky, *Receiver)) {
	synctest.Test(t, func(t *testing.T) {
		s := &sky{began: time.Now(), utc: time.Date(2027, 2, 28, 23, 59, 58, 0, time.UTC), edges: make(chan edge.Event, 1), say: withFix}
		prepare(s)
		r, err := start(Config{Port: "/dev/gps", Baud: 9600, PPS: pps}, hardware{s.now, s.open, func(string, edge.Direction) (edge.Line, error) { return s, s.lineErr }})
		testkit.Must(t, err)
		defer time.Sleep(2 * time.Second) // for the sky to notice
		defer func() { testkit.Must(t, r.Close()) }()
		test(t, s, r)
	})
}

// wantDate checks that the date is the receiver's, and no further behind than lag.
func wantDate(t *testing.T, s *sky, r *Receiver, lag time.Duration) {
	t.Helper()
	date, clock := r.Date(time.Hour)
	if behind := s.utc.Sub(date); behind < 0 || behind > lag || clock != (daq.Clock{Source: "gnss", DateCertain: true}) {
		t.Errorf("the date is %v by %+v, want %v", date, clock, s.utc)
	}
}

func TestDateAndPlace(t *testing.T) {
	for pps, lag := range map[string]time.Duration{"GPIO4": 0, "": 400 * time.Millisecond} {
		under(t, pps, func(*sky) {}, func(t *testing.T, s *sky, r *Receiver) {
			wantDate(t, s, r, lag)
			testkit.Near(t, "the longitude", r.Location().Longitude, 139.69, 1e-12)
			if d := r.Check(t.Context()); d.Faults != nil || d.Notes != nil || d.Found != "NMEA receiver, 9 satellites" || strings.Contains(d.Clock, "PPS") != (lag == 0) {
				t.Errorf("the device is %+v", d)
			}
		})
	}
}

func TestOneWrongSecondIsNotBelieved(t *testing.T) {
	under(t, "GPIO4", func(s *sky) {
		s.say = func(second time.Time) string {
			if second.Second() == 8 {
				second = second.Add(time.Second)
			}
			return withFix(second)
		}
	}, func(t *testing.T, s *sky, r *Receiver) {
		for range 30 {
			wantDate(t, s, r, 0)
			time.Sleep(time.Second / 2)
		}
	})
}

func TestReplugging(t *testing.T) {
	under(t, "GPIO4", func(s *sky) { s.unplugged.Store(true) }, func(t *testing.T, s *sky, r *Receiver) {
		for round := range 2 {
			s.unplugged.Store(true)
			time.Sleep(15 * time.Second)
			// The date outlives the fix, and the place does not.
			if _, clock := r.Date(s.now()); clock.Source != []string{"system", "gnss"}[round] || r.Location() != nil {
				t.Errorf("unplugged, the clock is %+v and the place %v", clock, r.Location())
			}
			s.unplugged.Store(false)
			time.Sleep(6 * time.Second)
			if wantDate(t, s, r, 0); r.Location() == nil {
				t.Error("plugged in, there is no place")
			}
		}
	})
}

func TestCheckNamesTheRemedy(t *testing.T) {
	saying := func(text string) func(*sky) { return func(s *sky) { s.say = func(time.Time) string { return text } } }
	for code, c := range map[string]struct {
		spoil        func(*sky)
		says, source string
		fault        bool
	}{
		"port_unavailable": {func(s *sky) { s.unplugged.Store(true) }, "there is no /dev/gps", "system", true},
		"port_silent":      {saying(""), "TX pin", "system", true},
		"port_garbled":     {saying(strings.Repeat("\x80\xfe$", 900)), "gnss.baud", "system", true},
		"gnss_no_rmc":      {saying(sentence("GPGGA,,,,,,0,,")), "RMC", "system", true},
		"gnss_no_fix":      {saying(sentence("GPRMC,,V,,,,,,,,,,N")), "open sky", "system", false},
		"gnss_wrong_date":  {func(s *sky) { s.utc = s.utc.AddDate(0, 0, -7*1024) }, "firmware", "system", false},
		"gnss_no_pps":      {func(s *sky) { s.edges = nil }, "GPIO4", "gnss", false},
		"pulse_line":       {func(s *sky) { s.lineErr = errors.New("GPIO4 is in use") }, "GPIO4 is in use", "gnss", true},
	} {
		t.Run(code, func(t *testing.T) {
			under(t, "GPIO4", c.spoil, func(t *testing.T, s *sky, r *Receiver) {
				d := r.Check(t.Context())
				all := slices.Concat(d.Faults, d.Notes)
				if _, clock := r.Date(s.now()); len(all) != 1 || !all.Has(code) || c.fault != (d.Faults != nil) || clock.Source != c.source {
					t.Fatalf("the device is %+v, and the clock %+v", d, clock)
				}
				testkit.Says(t, all[0].Message, c.says)
			})
		})
	}
}

func TestSettings(t *testing.T) {
	_, err := New(DefaultConfig())
	testkit.Fails(t, err, "gnss.port", "/dev/serial0")
	_, err = New(Config{Port: "p"})
	testkit.Fails(t, err, "gnss.baud", "9600")
	testkit.Says(t, fmt.Sprint(Config{Port: "p", PPS: "GPIO4"}.Claims()), "[{gnss.port p} {gnss.pps GPIO4}]")
}
