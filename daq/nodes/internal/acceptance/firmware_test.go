//go:build acceptance

package acceptance

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.bug.st/serial"

	"tsuji/daq/nodes/internal/nodewire"
	"tsuji/internal/nodesim"
	"tsuji/internal/testkit"
)

const firmware = "../../../../firmware"

func TestFirmwareAgreesWithTheVectors(t *testing.T) { nodesim.Make(t, firmware, "test") }

// A conversion is one as the host received it.
type conversion struct {
	tick, pulseTick uint32
	pulseSeen       bool
	values          [nodewire.Inputs]float64
}

// A listener is the least host that a node will talk to.
type listener struct {
	t           *testing.T
	port        serial.Port
	scanner     nodewire.Scanner
	status      nodewire.Status
	conversions []conversion
}

func (l *listener) found(kind nodewire.Kind, payload []byte) {
	var s nodewire.Samples
	if kind == nodewire.KindStatus && l.status.Decode(payload) {
		return
	}
	if !s.Decode(payload) || s.Identity.String() != "A" || int(s.Counter) != len(l.conversions) {
		l.t.Fatalf("after %d conversions comes %+v", len(l.conversions), s)
	}
	for i := range s.Len() {
		c := conversion{tick: s.Tick + uint32(i)*l.status.Period, pulseTick: s.PulseTick, pulseSeen: s.Flags&nodewire.PulseSeen != 0}
		for input := range c.values {
			c.values[input] = float64(s.Value(i, input))
		}
		l.conversions = append(l.conversions, c)
	}
}

func (l *listener) until(done func() bool) {
	l.t.Helper()
	for buffer, began := make([]byte, 4096), time.Now(); !done(); {
		n, err := l.port.Read(buffer)
		if err != nil || time.Since(began) > time.Minute {
			l.t.Fatalf("%v after %d conversions, with %+v", err, len(l.conversions), l.status)
		}
		l.scanner.Scan(buffer[:n], l.found)
	}
}

func (l *listener) take(count int) {
	count += len(l.conversions)
	l.until(func() bool { return len(l.conversions) >= count })
}

func TestFirmwareSendsEveryConversionWithItsTime(t *testing.T) {
	s := nodesim.Start(t, firmware, 1)
	port, err := serial.Open(filepath.Join(s.Folder, "port-0"), &serial.Mode{BaudRate: 250000})
	testkit.Must(t, err)
	defer func() { _ = port.Close() }()
	testkit.Must(t, port.SetReadTimeout(time.Second))
	l, start := &listener{t: t, port: port}, nodewire.Start{Session: 7, Gains: [...]byte{1, 8, 32, 128}}
	l.until(func() bool { return l.status.Version == nodewire.Version })
	_, err = port.Write(start.Append(nil))
	testkit.Must(t, err)
	l.take(3000)
	for _, fault := range []string{"corrupt 0", "reset 0"} {
		restarts := l.status.Restarts
		s.Do(fault)
		l.until(func() bool { return l.status.Restarts > restarts })
		l.take(500)
	}
	s.Do("cut 0")
	l.until(func() bool { return l.status.State == nodewire.DeadBus })
	s.Do("mend 0")
	l.take(1000)
	s.Stop()
	if st := l.status; st.Restarts != 3 || st.Gains != start.Gains || st.Test != [...]int32{1118481, 1118481, 1118481, 1118481} {
		t.Errorf("the status is %+v", st)
	}
	compareWithLog(t, l.conversions, readLog(t, filepath.Join(s.Folder, "log-0")), start.Gains)
}

// readLog returns the columns of the simulator's log: the time of each conversion, and its inputs.
func readLog(t *testing.T, path string) [][]float64 {
	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	columns := make([][]float64, 1+nodewire.Inputs)
	for line := range strings.Lines(string(text)) {
		for i, field := range strings.Fields(line) {
			v, err := strconv.ParseFloat(field, 64)
			testkit.Must(t, err)
			columns[i] = append(columns[i], v)
		}
	}
	return columns
}

// compareWithLog finds each conversion by its time among those that the model made.
func compareWithLog(t *testing.T, conversions []conversion, log [][]float64, gains [nodewire.Inputs]byte) {
	tickRate := 8e6 * (1 + nodesim.ClockErrors[0]/1e6)
	var worst float64
	var peaks [nodewire.Inputs]float64
	gaps, pulses, previous := -1, 0, -9
	for i, c := range conversions {
		at := float64(c.tick) / tickRate
		if c.pulseSeen { // pulses come at whole seconds, but the timer started a little after 0
			pulse := float64(c.pulseTick) / tickRate
			at, pulses = at-pulse+math.Round(pulse), pulses+1
		}
		row, _ := slices.BinarySearch(log[0], at-100e-6)
		for input, v := range c.values {
			if peaks[input] = max(peaks[input], v); v != log[1+input][row] {
				t.Fatalf("conversion %d at %.6f s has %v on input %d, want %v", i, at, v, input, log[1+input][row])
			}
		}
		if c.pulseSeen {
			worst = max(worst, math.Abs(at-log[0][row]))
		}
		if row != previous+1 {
			gaps++
		}
		previous = row
	}
	for input, peak := range peaks { // of 10 mV; the last input clips
		testkit.Near(t, "the peak", peak, min(0.01*float64(gains[input])/143.051e-9, nodewire.FullScale), 1e-3)
	}
	t.Logf("%d conversions are exact, and timed against the pulse within %.2f µs", len(conversions), 1e6*worst)
	if gaps != 3 || pulses < 3000 || worst > 2e-6 {
		t.Errorf("there are %d gaps for 3 faults, and %d conversions after a pulse, timed within %.2f µs", gaps, pulses, 1e6*worst)
	}
}
