package waveshare_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"tsuji/daq"
	"tsuji/daq/internal/rigtest"
	"tsuji/daq/waveshare"
	"tsuji/internal/chipmodel"
	"tsuji/internal/testkit"
)

const (
	volts = 0.07 // of the 78 mV at a gain of 64
	// perSecond is the error of a sample for each second that it is off its time.
	perSecond = 0.4 * volts * 2 * math.Pi * (11 + math.E)
	ms, µs    = time.Millisecond, time.Microsecond
)

var tones = chipmodel.Tones(volts, 11)

// A bench is vertical sensors on a model of the board.
type bench struct {
	daq.Rig
	board rigtest.Board
	chip  *chipmodel.ADS1256
}

func verticals(n int) []daq.Wiring {
	return rigtest.Wiring("Z", 64, strings.Split("ABCDEFGHI"[:n], "")...)
}

func newBench(c waveshare.Config, channels int) bench {
	b := bench{board: rigtest.NewBoard()}
	b.chip = b.board.WireWaveshare(&c, tones)
	var err error
	if b.Rig, err = waveshare.New(c, verticals(channels), b.board); err != nil {
		panic(err)
	}
	return b
}

func standard() bench { return newBench(waveshare.DefaultConfig(), 3) }

func TestTheSkewIsTakenOut(t *testing.T) {
	for channels := 1; channels <= 8; channels++ {
		b := newBench(waveshare.DefaultConfig(), channels)
		c := b.board.Record(t, b, 2)
		for channel := range channels {
			// The channels are converted 400 µs or more apart.
			if worst, lost := c.Compare(channel, tones, channel, 0); worst > 15e-6*perSecond || lost > 0 {
				t.Errorf("channel %d of %d is off by %.0f µs and lacks %g s", channel, channels, 1e6*worst/perSecond, lost)
			}
		}
		if !slices.Equal(c.Codes(), []string{"multiplexed"}) || b.chip.Violations > 0 || c.Clock.Skew > 15e-6 {
			t.Errorf("%d channels: %d violations, report %v", channels, b.chip.Violations, c.Report)
		}
	}
}

func TestDifferentialPairs(t *testing.T) {
	config := waveshare.DefaultConfig()
	config.Differential = true
	b := newBench(config, 4)
	small := chipmodel.Tones(volts/2, 11)
	b.chip.Signal = small
	across := func(pair int, t float64) float64 { return small(2*pair, t) - small(2*pair+1, t) }
	if worst, lost := b.board.Record(t, b, 1).Compare(3, across, 3, 0); worst > 15e-6*perSecond || lost > 0 {
		t.Errorf("off by %.2g V, and %g s are lost", worst, lost)
	}
}

// However late the host is, a sample is right or missing, and never another channel's.
func TestALateHostSpoilsNoSample(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		b := newBench(waveshare.DefaultConfig(), rapid.IntRange(2, 7).Draw(t, "channels"))
		at := 600 * ms
		for range rapid.IntRange(1, 10).Draw(t, "stalls") {
			at += time.Duration(rapid.IntRange(0, 20000).Draw(t, "µs later")) * µs
			stall := time.Duration(rapid.IntRange(10, 3000).Draw(t, "µs long")) * µs
			b.board.At(at, func() { b.board.Stall(stall) })
		}
		c := b.board.Record(t, b, 0.5)
		for channel := range c.Volts {
			if worst, lost := c.Compare(channel, tones, channel, 0); worst > 30e-6*perSecond || lost > 0 && !c.Findings.Has("missed_reads") {
				t.Fatalf("channel %d is off by %.0f µs and lacks %g s; findings %v", channel, 1e6*worst/perSecond, lost, c.Findings)
			}
		}
	})
}

func TestFaultsBecomeGapsAndFindings(t *testing.T) {
	unplug := func(floating byte) func(bench) {
		return func(b bench) {
			b.chip.Unplugged, b.board.Floating = true, floating
			b.board.At(2000*ms, func() { b.chip.Unplugged = false })
		}
	}
	for name, test := range map[string]struct {
		fault func(bench)
		code  string
		lost  float64 // at most, in seconds
	}{
		"stall":      {func(b bench) { b.board.Stall(8 * ms) }, "missed_reads", 0.38},
		"long stall": {func(b bench) { b.board.Stall(1000 * ms) }, "missed_reads", 1.38},
		"reset":      {func(b bench) { b.chip.Reset() }, "register_mismatch", 0.45},
		"dead low":   {unplug(0), "dead_bus", 1.7},
		"dead high":  {unplug(0xFF), "dead_bus", 1.7},
		"clipping": {func(b bench) {
			b.chip.Offset = 2
			b.board.At(1010*ms, func() { b.chip.Offset = 0 })
		}, "converter_clipped", 0.38},
	} {
		t.Run(name, func(t *testing.T) {
			b := standard()
			b.board.At(1000*ms, func() { test.fault(b) })
			c := b.board.Record(t, b, 4)
			for channel := range c.Volts {
				if worst, lost := c.Compare(channel, tones, channel, 0); worst > 15e-6*perSecond || lost == 0 || lost > test.lost {
					t.Errorf("channel %d is off by %.2g V and lacks %.3f s", channel, worst, lost)
				}
			}
			if !c.Findings.Has(test.code) {
				t.Errorf("findings %v", c.Findings)
			}
		})
	}
}

func TestLimitsAreMeasured(t *testing.T) {
	b := standard()
	b.board.StampJitter = 120 * µs
	b.chip.Signal = func(input int, t float64) float64 {
		if input == 1 { // a machine, at a frequency that folds
			return (tones(input, t) + volts*math.Sin(2*math.Pi*230*t)) / 2
		}
		return tones(input, t)
	}
	c := b.board.Record(t, b, 5)
	if !slices.Equal(c.Codes(), []string{"multiplexed", "timing_jitter", "aliasing"}) {
		t.Fatalf("findings %v", c.Findings)
	}
	testkit.Says(t, c.Findings[0].Message, "3 channels", "35 µs RMS") // that of a uniform 120 µs
	testkit.Says(t, c.Findings[2].Message, "B Z")
	testkit.Says(t, c.Findings[2].Station, "B")
	testkit.Near(t, "the skew", c.Clock.Skew, 3*math.Sqrt2*120e-6/math.Sqrt(12), 0.03)
}

func TestOpenAndCheckNameTheFaultAndItsRemedy(t *testing.T) {
	for code, test := range map[string]struct {
		fault func(bench)
		says  []string
	}{
		"device_unavailable": {func(b bench) { b.board.Refuse["GPIO18"] = errors.New("no line") }, []string{"no line"}},
		"dead_bus":           {func(b bench) { b.chip.Unplugged = true }, []string{"/dev/spidev0.0", "GPIO22", "header"}},
		"wrong_chip":         {func(b bench) { b.chip.Identity = 7 }, []string{"identity 7", "which board"}},
		"no_data_ready":      {func(b bench) { b.chip.DRDY = "" }, []string{"GPIO17", "drdy"}},
		"too_many_channels":  {func(b bench) { b.board.WakeDelay = 500 * µs }, []string{"8 channels", "fewer"}},
	} {
		b := newBench(waveshare.DefaultConfig(), 8)
		test.fault(b)
		_, err := b.Open(t.Context(), nil)
		testkit.Fails(t, err, test.says...)
		testkit.Says(t, testkit.Finds(t, b.Check(t.Context())[0].Faults, code).Message, test.says...)
		if held := b.board.Held(); len(held) > 0 {
			t.Errorf("%s: %v are still held", code, held)
		}
	}
}

func TestCheck(t *testing.T) {
	for offset, pass := range map[float64]bool{0: true, 0.01: false} {
		config := waveshare.DefaultConfig()
		config.Buffer = false
		b := newBench(config, 3)
		b.chip.Offset = offset
		d := b.Check(t.Context())[0]
		if d.Found != "ADS1256" || len(d.SelfTest) != 3 || d.SelfTest[2].Pass != pass || (len(d.Faults) == 0) != pass || b.chip.Violations > 0 {
			t.Errorf("device %+v", d)
		}
		// Settling, the board's mean wake delay, five bytes, and two calls.
		testkit.Near(t, "the rate", d.Rate, 1e6/(680+100+42+30+6), 0.01)
		testkit.Finds(t, d.Notes, "multiplexed")
		testkit.Says(t, testkit.Finds(t, d.Notes, "input_loading").Message, "4.7 kΩ")
		if !pass {
			testkit.Says(t, testkit.Finds(t, d.Faults, "self_test_failed").Message, "against itself")
		}
	}
}

func TestStartUpByteForByte(t *testing.T) {
	board, err := chipmodel.NewTranscript(0, `
10 03             > 00 00             # after a reset by the pin: read four registers
00 00 00 00       > 31 01 20 F0       # identity 3, and the values after a reset
50 03 02 08 06 B0 > 00 00 00 00 00 00 # buffer on, AIN0 against AINCOM, gain 64 and no clock output, 2000 a second
10 03             > 00 00             # read them back
00 00 00 00       > 33 08 06 B0
F0                > 00                # SELFCAL
51 00 08 FC       > 00 00 00 00       # the first input, and SYNC
00 01             > 00 00             # WAKEUP, RDATA
00 00 00          > 00 00 00
10 03             > 00 00             # DRDY is silent, so look at the registers
00 00 00 00       > 33 08 06 B0`)
	testkit.Must(t, err)
	config := waveshare.DefaultConfig()
	config.Board = board
	rig, err := waveshare.New(config, verticals(3), rigtest.Board{Board: board.Board})
	testkit.Must(t, err)
	_, err = rig.Open(t.Context(), nil)
	testkit.Fails(t, err, "GPIO17 shows no conversions")
	if board.Port.Count != len(board.Port.Ops) {
		t.Errorf("%d of %d transfers were made", board.Port.Count, len(board.Port.Ops))
	}
}

func TestAWrongSettingNamesItsKeyAndRemedy(t *testing.T) {
	type (
		config = *waveshare.Config
		wiring = []daq.Wiring
	)
	for _, test := range []struct {
		change    func(config, wiring)
		key, says string
	}{
		{func(c config, _ wiring) { c.SPI = "spi0" }, "waveshare.spi", "/dev/spidev0.0"},
		{func(c config, _ wiring) { c.Select = "" }, "waveshare.select", "gpioinfo"},
		{func(c config, _ wiring) { c.Reference = math.NaN() }, "waveshare.reference", "2.5"},
		{func(c config, _ wiring) { c.ChipRate = 1000 }, "waveshare.chip_rate", "[2000 3750 7500 15000]"},
		{func(c config, _ wiring) { c.Differential = true }, "sensor.4.inputs", "differential = false"},
		{func(_ config, w wiring) { w[4].Inputs[0] = 8 }, "sensor.4.inputs", "verticals only"},
		{func(_ config, w wiring) { w[0].Responses[0].Gain = 128 }, "sensor.0.gain", "1 to 64"},
		{func(_ config, w wiring) { w[2].Responses[0].Gain = 32 }, "sensor.2.gain", "one amplifier"},
	} {
		c, w := waveshare.DefaultConfig(), verticals(5)
		test.change(&c, w)
		_, err := waveshare.New(c, w, daq.SystemCalendar{})
		if setting, ok := errors.AsType[*daq.SettingError](err); !ok || setting.Key != test.key {
			t.Errorf("error %v, want one of %s", err, test.key)
		}
		testkit.Fails(t, err, test.says)
	}
}

func TestClaims(t *testing.T) {
	var got []string
	for _, claim := range waveshare.DefaultConfig().Claims() {
		got = append(got, claim.Resource)
	}
	if want := "/dev/spidev0.0 GPIO9 GPIO10 GPIO11 GPIO8 GPIO17 GPIO18 GPIO22 GPIO23 GPIO27"; strings.Join(got, " ") != want {
		t.Errorf("claims %v", got)
	}
}

func TestNothingIsAllocatedPerSample(t *testing.T) {
	stream, err := standard().Open(t.Context(), nil)
	testkit.Must(t, err)
	perBlock := testing.AllocsPerRun(200, func() { _, err = stream.Next(t.Context()) })
	testkit.Must(t, errors.Join(err, stream.Close()))
	if perBlock > 0 {
		t.Errorf("%g allocations for a block", perBlock)
	}
}
