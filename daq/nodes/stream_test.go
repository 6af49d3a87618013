package nodes

import (
	"math"
	"math/cmplx"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tsuji/daq"
	"tsuji/daq/nodes/internal/nodewire"
	"tsuji/internal/testkit"
)

// Swings of frequency that drift by at most 0.1 and 1 ppm a second.
const crystal, resonator = 5e-6, 50e-6

// benchCalendar dates by the bench's true time, as a receiver would that is behind by a lag.
type benchCalendar struct {
	*bench
	lag time.Duration
}

func (c benchCalendar) Date(monotonic time.Duration) (time.Time, daq.Clock) {
	return time.Now().Add(monotonic - c.host() - c.lag), daq.Clock{Source: "gnss", DateCertain: true}
}

func (benchCalendar) Location() *daq.Location { return &daq.Location{Latitude: 35, Source: "gnss"} }

type recording struct {
	daq.Report
	start    float64 // true time
	channels [][]float64
	latency  float64 // the longest from a sample to its block
}

// record runs a bench, which prepare may change, until the given true time.
func record(t *testing.T, swing, until float64, prepare func(*bench)) (r recording) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(swing)
		b.calendar = benchCalendar{bench: b}
		prepare(b)
		s, err := b.rig(t).Open(t.Context(), nil)
		testkit.Must(t, err)
		defer func() {
			testkit.Must(t, s.Close())
			r.Report = s.Report()
		}()
		r.start, r.channels = s.Start().Sub(b.began).Seconds(), make([][]float64, 3*len(b.components))
		for count := 0; r.time(count) < until; count += blockLength {
			block, err := s.Next(t.Context())
			testkit.Must(t, err)
			if block.Index != int64(count) {
				t.Fatalf("a block begins at %d, want %d", block.Index, count)
			}
			r.latency = max(r.latency, b.now()-r.time(count))
			for c := range r.channels {
				r.channels[c] = append(r.channels[c], block.Samples[c]...)
			}
		}
	})
	return r
}

func (r recording) time(index int) float64 { return r.start + float64(index)/rate }

// skew compares the phase of the common sine between channels, in every block.
func (r recording) skew() (worst float64) {
	for at := 0; at < len(r.channels[0]); at += blockLength {
		var phasors []complex128
		for _, x := range r.channels {
			// The least-squares sine, since a block is no whole number of periods.
			var ss, cc, sc, xs, xc float64
			for i, v := range x[at : at+blockLength] {
				sin, cos := math.Sincos(2 * math.Pi * frequency * float64(i) / rate)
				ss, cc, sc, xs, xc = ss+sin*sin, cc+cos*cos, sc+sin*cos, xs+v*sin, xc+v*cos
			}
			if p := complex(xs*cc-xc*sc, xc*ss-xs*sc); !cmplx.IsNaN(p) {
				for _, other := range phasors {
					worst = max(worst, math.Abs(cmplx.Phase(p/other))/(2*math.Pi*frequency))
				}
				phasors = append(phasors, p)
			}
		}
	}
	return worst
}

// gaps lists a channel's, in true time.
func (r recording) gaps(channel int) (gaps []interval) {
	x := r.channels[channel]
	for i, v := range x {
		if math.IsNaN(v) {
			if i == 0 || !math.IsNaN(x[i-1]) {
				gaps = append(gaps, interval{from: r.time(i)})
			}
			gaps[len(gaps)-1].to = r.time(i + 1)
		}
	}
	return gaps
}

// want checks the skew and the findings, and that only the given channels have gaps.
func (r recording) want(t *testing.T, skew float64, gapped []int, codes ...string) {
	t.Helper()
	measured := r.skew()
	t.Logf("skew %.1f µs, reported as %.1f µs", 1e6*measured, 1e6*r.Clock.Skew)
	if !(measured <= skew) || r.Clock.Skew < measured/2-1e-6 {
		t.Errorf("the skew is %.1f µs and reported as %.1f µs, want at most %.0f µs", 1e6*measured, 1e6*r.Clock.Skew, 1e6*skew)
	}
	for c := range r.channels {
		if gaps := r.gaps(c); slices.Contains(gapped, c) != (gaps != nil) {
			t.Errorf("channel %d has the gaps %v", c, gaps)
		}
	}
	var got []string
	for _, f := range r.Findings {
		got = append(got, f.Code)
		if strings.Contains(f.Message, "(sensor ") && !strings.Contains(f.Message, "(sensor "+f.Station+")") {
			t.Errorf("%+v does not repeat its sensor", f)
		}
	}
	if slices.Sort(got); !slices.Equal(slices.Compact(got), codes) {
		t.Errorf("the findings are %v, want %v", r.Findings, codes)
	}
}

// wantGap checks that a channel's one gap covers an interval, and little more.
func (r recording) wantGap(t *testing.T, channel int, lost interval, recovery float64) {
	t.Helper()
	gaps := r.gaps(channel)
	if len(gaps) != 1 || !(interval{lost.from - 0.35, lost.from}).holds(gaps[0].from) || !(interval{lost.to, lost.to + recovery}).holds(gaps[0].to) {
		t.Errorf("channel %d has the gaps %v, want one around %v", channel, gaps, lost)
	}
}

// long skips a test under the race detector, which makes it ten times slower and
// finds the same in the short ones.
func long(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("too long for the race detector")
	}
}

func withEachPulse(t *testing.T, test func(t *testing.T, pulse string)) {
	for _, pulse := range []string{pulsePPS, "GPIO18"} {
		t.Run(pulse, func(t *testing.T) { test(t, pulse) })
	}
}

func TestThirtyMinutesOfDriftingClocks(t *testing.T) {
	long(t)
	withEachPulse(t, func(t *testing.T, pulse string) {
		r := record(t, resonator, 1805, func(b *bench) { b.config.Pulse = pulse })
		r.want(t, 20e-6, nil)
		if r.latency > 0.4 {
			t.Errorf("a sample took %.2f s to reach the reader", r.latency)
		}
	})
}

func TestSamplesAreTheGroundAtTheirTime(t *testing.T) {
	r := record(t, crystal, 20, func(b *bench) {
		b.components, b.calendar = "ZNE", benchCalendar{b, 650 * time.Millisecond}
	})
	for c, x := range r.channels {
		for i, v := range x {
			// The tolerance is what 1 µs is worth.
			if want := ground(r.time(i)) / float64(c%3+1); v != math.Round(v) || math.Abs(v-want) > 600 {
				t.Fatalf("sample %d of channel %d is %v, want %.0f", i, c, v, want)
			}
		}
	}
	if r.start < 3 || r.start > 3.3 || r.Location == nil || !r.Clock.DateCertain {
		t.Errorf("the recording began at %v s, want just after the third pulse, and reports %+v", r.start, r.Report)
	}
}

func TestTenSecondsWithoutThePulse(t *testing.T) {
	long(t)
	withEachPulse(t, func(t *testing.T, pulse string) {
		for name, c := range map[string]struct {
			nodes int
			from  float64
		}{"all": {3, 40}, "one": {1, 40}, "all, just locked": {3, 5}, "one, just locked": {1, 5}} {
			t.Run(name, func(t *testing.T) {
				record(t, crystal, c.from+20, func(b *bench) {
					b.config.Pulse = pulse
					for _, n := range b.nodes[:c.nodes] {
						n.pulseless = interval{c.from, c.from + 10}
					}
				}).want(t, 100e-6, nil, "pulse_lost")
			})
		}
	})
}

func TestSkewBeyondTheLimitIsAFinding(t *testing.T) {
	long(t)
	for name, c := range map[string]struct {
		wander    float64
		pulseless interval
		limit     float64
		codes     []string
	}{
		"unsteady clock":      {20e-6, interval{}, 20e-6, []string{"clock_skew"}},
		"pulse comes back":    {3e-6, interval{20, 50}, 100e-6, []string{"clock_skew", "pulse_lost"}},
		"pulse does not come": {3e-6, interval{30, 99}, 100e-6, []string{"clock_skew", "pulse_lost"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := record(t, resonator, 60, func(b *bench) { b.nodes[1].wander, b.nodes[1].pulseless = c.wander, c.pulseless })
			if r.want(t, hopeless, nil, c.codes...); r.skew() < c.limit {
				t.Error("the case does not reach the limit")
			}
		})
	}
}

func TestSamplesThatCannotBeTimedAreAGap(t *testing.T) {
	long(t)
	r := record(t, crystal, 260, func(b *bench) { b.nodes[2].pulseless = interval{20, 250} })
	r.want(t, 100e-6, []int{2}, "pulse_lost")
	if gaps := r.gaps(2); len(gaps) != 1 || gaps[0].from < 120 || gaps[0].to > 251 {
		t.Errorf("the gaps are %v, want one from some minutes without the pulse until its return", gaps)
	}
}

func TestStrayEdgesAreIgnored(t *testing.T) {
	withEachPulse(t, func(t *testing.T, pulse string) {
		record(t, crystal, 60, func(b *bench) { b.config.Pulse, b.nodes[0].glitches = pulse, 1 }).want(t, 20e-6, nil)
	})
}

func TestReplugging(t *testing.T) {
	withEachPulse(t, func(t *testing.T, pulse string) {
		gone := interval{20.3, 31.7}
		r := record(t, resonator, 50, func(b *bench) { b.config.Pulse, b.nodes[1].unplugged = pulse, gone })
		r.want(t, 20e-6, []int{1}, "node_lost")
		r.wantGap(t, 1, gone, 4.5)
		testkit.Says(t, r.Findings[0].Message, "Node B", "first at 1")
	})
}

// While frames are late, their times of arrival point to the wrong pulse.
func TestLateFramesNeverSlipASecond(t *testing.T) {
	for name, late := range map[string][]int{"all": {0, 1, 2}, "the replugged": {1}, "the others": {0, 2}, "one other": {2}} {
		t.Run(name, func(t *testing.T) {
			r := record(t, crystal, 45, func(b *bench) {
				b.nodes[1].unplugged = interval{8.5, 15.5}
				for _, i := range late {
					b.nodes[i].lag = func(t float64) float64 { return max(0, min(0.8, (t-10)/3, (30-t)/3)) }
				}
			})
			if last := r.channels[1][len(r.channels[1])-1]; r.skew() > 20e-6 || math.IsNaN(last) {
				t.Errorf("the skew is %.0f µs, and the gaps are %v", 1e6*r.skew(), r.gaps(1))
			}
		})
	}
}

func TestAllNodesGoneAndBack(t *testing.T) {
	gone := interval{10.5, 25.5}
	r := record(t, crystal, 40, func(b *bench) {
		for _, n := range b.nodes {
			n.unplugged = gone
		}
	})
	r.want(t, 20e-6, []int{0, 1, 2}, "node_lost")
	r.wantGap(t, 0, gone, 4)
	if r.latency > 2 {
		t.Errorf("no block came for %.1f s, so a survey could not end", r.latency)
	}
}

func TestTroublesOfOneNode(t *testing.T) {
	brief := interval{12.3, 12.33}
	for name, c := range map[string]struct {
		spoil    func(*simulated)
		lost     interval
		recovery float64
		code     string
	}{
		"reboot":   {func(n *simulated) { n.rebootAt = brief.from }, brief, 4, "node_lost"},
		"noise":    {func(n *simulated) { n.noisy = brief }, brief, 0.2, "serial_errors"},
		"clipping": {func(n *simulated) { n.clipped = brief }, brief, 0.2, "converter_clipped"},
		"stall":    {func(n *simulated) { n.stalled = interval{12, 16} }, interval{12, 14.5}, 1.5, "node_lost"},
	} {
		t.Run(name, func(t *testing.T) {
			r := record(t, crystal, 25, func(b *bench) { c.spoil(b.nodes[2]) })
			r.want(t, 20e-6, []int{2}, c.code)
			r.wantGap(t, 2, c.lost, c.recovery)
		})
	}
}

func TestWhatANodeReportsDuringARecording(t *testing.T) {
	for code, alter := range map[string]func(*nodewire.Status){
		"converter_restarted": func(s *nodewire.Status) { s.Restarts = 2 },
		"self_test_failed":    func(s *nodewire.Status) { s.Test[0] = 0 },
	} {
		t.Run(code, func(t *testing.T) {
			record(t, crystal, 12, func(b *bench) {
				b.nodes[2].alter = func(s *nodewire.Status) {
					if b.now() > 8 {
						alter(s)
					}
				}
			}).want(t, 20e-6, nil, code)
		})
	}
}

// The timer runs on while the converter is dead, for more than half its range.
func TestConverterDeadForMinutes(t *testing.T) {
	long(t)
	dead := interval{10.5, 290.5}
	r := record(t, crystal, 300, func(b *bench) { b.nodes[0].mute = dead })
	r.want(t, 20e-6, []int{0}, "node_lost")
	r.wantGap(t, 0, dead, 4)
}

func TestStalledPortsCostNothing(t *testing.T) {
	record(t, crystal, 25, func(b *bench) { b.nodes[0].stalled = interval{10, 10.6} }).want(t, 20e-6, nil)
}

func TestStalledReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, err := newBench(crystal).rig(t).Open(t.Context(), nil)
		testkit.Must(t, err)
		defer func() { testkit.Must(t, s.Close()) }()
		time.Sleep(200 * time.Second)
		if findings := s.Report().Findings; findings != nil {
			t.Errorf("a stall of 200 s gives %v", findings)
		}
		time.Sleep(10 * time.Second)
		for i := range int64(queueLength + 1) {
			block, err := s.Next(t.Context())
			testkit.Must(t, err)
			if jumped := block.Index != i*blockLength; jumped != (i == queueLength) || math.IsNaN(block.Samples[0][0]) {
				t.Fatalf("block %d begins at %d with %v", i, block.Index, block.Samples[0][0])
			}
		}
		if findings := s.Report().Findings; !findings.Has("reader_too_slow") {
			t.Errorf("an overflow gives %v", findings)
		}
	})
}

func TestFramesAllocateNothing(t *testing.T) {
	plans, err := makePlans([]daq.Wiring{wiring("A", "ZNE")})
	testkit.Must(t, err)
	a, l := newArray(DefaultConfig(), plans), &link{}
	c := &connection{simulated: simulated{identity: "A"}}
	found := func(kind nodewire.Kind, payload []byte) { a.receive(l, kind, payload, c.time) }
	l.scanner.Scan(c.status().Append(nil), found)
	c.command = l.command
	c.obey()
	l.scanner.Scan(c.status().Append(nil), found)
	var frame []byte
	allocations := testing.AllocsPerRun(2000, func() {
		c.tick, c.time = c.tick+runLength*period, c.time+0.01
		frame = c.convert(1.0 / tickRate).Append(frame[:0])
		l.scanner.Scan(frame, found)
	})
	if held := a.nodes[0].track.length(); allocations != 0 || held < trackLength/2 {
		t.Errorf("a frame allocates %v times, and %d conversions are held", allocations, held)
	}
}
