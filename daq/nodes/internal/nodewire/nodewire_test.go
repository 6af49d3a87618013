package nodewire

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
)

// recode decodes a payload, and returns its fields and the frame that they make.
func recode(kind Kind, payload []byte) (fields string, frame []byte) {
	var status Status
	var samples Samples
	var start Start
	switch {
	case kind == KindStatus && status.Decode(payload):
		fields = fmt.Sprintln("status", status.Identity, status.Session, status.State, status.TickRate, status.Period, status.Delay, status.Restarts, status.Gains, status.Test)
		frame = status.Append(nil)
	case kind == KindSamples && samples.Decode(payload):
		fields = fmt.Sprintln("samples", samples.Identity, samples.Session, samples.Counter, samples.Tick, samples.PulseTick, samples.Flags)
		for i := range samples.Len() * Inputs {
			fields += fmt.Sprintln(samples.Value(i/Inputs, i%Inputs))
		}
		frame = samples.Append(nil)
	case kind == KindStart && start.Decode(payload):
		fields, frame = fmt.Sprintln("start", start.Session, start.Gains), start.Append(nil)
	}
	return strings.NewReplacer("[", "", "]", "").Replace(fields), frame
}

func TestVectorsSharedWithTheFirmware(t *testing.T) {
	text, err := os.ReadFile("../../../../firmware/test/vectors.txt")
	testkit.Must(t, err)
	passed := 0
	for line := range strings.Lines(string(text)) {
		want := strings.Fields(line)
		if len(want) < 3 || want[0] == "#" {
			continue
		}
		frame, err := hex.DecodeString(want[1])
		testkit.Must(t, err)
		want = slices.Delete(want, 1, 2)
		new(Scanner).Scan(frame, func(kind Kind, payload []byte) {
			if fields, again := recode(kind, payload); !slices.Equal(strings.Fields(fields), want) || !bytes.Equal(again, frame) {
				t.Errorf("%s gives %q and %x", line, fields, again)
			}
			passed++
		})
	}
	if passed != 7 {
		t.Errorf("%d frames were found, want 7", passed)
	}
}

func TestEveryWholeFrameIsFoundAmongNoise(t *testing.T) {
	noise := rapid.SliceOfN(rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte{sync0, sync1, 1, 255})), 0, 30)
	testkit.Check(t, func(t *rapid.T) {
		var line []byte
		var want, got []uint32
		for counter := range uint32(20) {
			s := Samples{Counter: counter, Conversions: bytes.Repeat([]byte{sync0, sync1, 1}, 4*rapid.IntRange(1, 19).Draw(t, "length"))}
			frame := s.Append(nil)
			switch at := rapid.IntRange(0, len(frame)-3).Draw(t, "place"); rapid.IntRange(0, 3).Draw(t, "damage") {
			case 0:
				frame[at] ^= rapid.ByteMin(1).Draw(t, "flip")
			case 1:
				frame = frame[:at]
			default:
				want = append(want, counter)
			}
			line = slices.Concat(line, noise.Draw(t, "noise"), frame)
		}
		var scanner Scanner
		for part := range slices.Chunk(append(line, make([]byte, 263)...), rapid.IntRange(1, 400).Draw(t, "read")) {
			scanner.Scan(part, func(_ Kind, payload []byte) {
				var s Samples
				s.Decode(payload)
				got = append(got, s.Counter)
			})
		}
		if !slices.Equal(got, want) {
			t.Fatalf("found the frames %v, want %v", got, want)
		}
	})
}

func TestPayloadsOfTheWrongSizeAreRefused(t *testing.T) {
	for size := range 256 {
		p := bytes.Repeat([]byte{Version}, size)
		got := [...]bool{new(Samples).Decode(p), new(Status).Decode(p), new(Start).Decode(p)}
		if want := [...]bool{size >= 35 && size%12 == 11, size >= 46, size == 6}; got != want {
			t.Errorf("%d bytes are taken as samples, status, start: %v, want %v", size, got, want)
		}
	}
}
