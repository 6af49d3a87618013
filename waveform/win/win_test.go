package win_test

import (
	"encoding/binary"
	"slices"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/waveform"
	"tsuji/waveform/internal/fuzzing"
	"tsuji/waveform/win"
)

// Each packet holds 100, 101, 99, 92 on channel a10e, under another size code.
var packets = []string{
	"\xa1\x0e\x00\x04\x00\x00\x00\x64\x1e\x90",
	"\xa1\x0e\x10\x04\x00\x00\x00\x64\x01\xfe\xf9",
	"\xa1\x0e\x20\x04\x00\x00\x00\x64\x00\x01\xff\xfe\xff\xf9",
	"\xa1\x0e\x30\x04\x00\x00\x00\x64\x00\x00\x01\xff\xff\xfe\xff\xff\xf9",
	"\xa1\x0e\x40\x04\x00\x00\x00\x64\x00\x00\x00\x01\xff\xff\xff\xfe\xff\xff\xff\xf9",
	"\xa1\x0e\x50\x04\x00\x00\x00\x64\x00\x00\x00\x65\x00\x00\x00\x63\x00\x00\x00\x5c",
}

const channelTable = "# stations\nA10E 1 0 N.TSTH U 6 27 200.0 m/s 1.00 0.70 20 1.0e-07 35.1 139.1 10\n1 1 0 OTHER N\n"

func win16() (b []byte) {
	for second, packet := range packets {
		b = binary.BigEndian.AppendUint32(b, uint32(10+len(packet)))
		b = append(append(b, 0x99, 0x12, 0x31, 0x23, 0x59, byte(second)), packet...)
	}
	return b
}

// win32 is two files joined.
func win32() (b []byte) {
	for second, packet := range packets {
		if second%3 == 0 {
			b = append(b, 0, 0, 0, 0)
		}
		b = append(b, 0x19, 0x99, 0x12, 0x31, 0x23, 0x59, byte(second), 0, 0, 0, 0, 10, 0, 0, 0, byte(2+len(packet)), 1, 1)
		b = append(b, packet...)
	}
	return b
}

func TestDecode(t *testing.T) {
	for _, data := range [][]byte{win16(), append(win16(), make([]byte, 30)...), win32()} {
		traces, warnings, err := win.Decode(data)
		testkit.Must(t, err)
		if got := traces[0]; warnings != nil || got.String() != "a10e" || got.Rate != 4 ||
			!got.Start.Equal(time.Date(1999, 12, 31, 23, 59, 0, 0, time.UTC)) || !slices.Equal(got.Samples, slices.Repeat([]float64{100, 101, 99, 92}, 6)) {
			t.Errorf("got %v from %v: %v, %q", got.ID, got.Start, got.Samples, warnings)
		}
	}
}

func TestDamageBecomesAGap(t *testing.T) {
	data := win16()
	data[20+12] = 0x40 // the second block's size code
	traces, warnings, err := win.Decode(data[:len(data)-1])
	testkit.Must(t, err)
	if len(traces) != 2 || len(traces[0].Samples) != 4 || len(traces[1].Samples) != 12 || traces[1].Start.Second() != 2 {
		t.Errorf("got %v", traces)
	}
	testkit.Says(t, warnings[0], "byte 20")
}

func TestTable(t *testing.T) {
	table, err := win.DecodeTable([]byte(channelTable))
	testkit.Must(t, err)
	traces, _, _ := win.Decode(win16())
	table.Apply(traces)
	if !win.RecogniseTable([]byte(channelTable)) || traces[0].String() != "N.TSTH.U" || traces[0].Unit != "m/s" || table["0001"].Station != "OTHER" {
		t.Errorf("got %v from %v", traces[0].ID, table)
	}
	testkit.Near(t, "scale", traces[0].Scale, 5e-11, 1e-12)
	_, err = win.DecodeTable([]byte(channelTable + "0001 1 0 OTHER E\n"))
	testkit.Fails(t, err, "line 4", "twice")
}

func FuzzDecode(f *testing.F) {
	fuzzing.Decoder(f, func(data []byte) ([]waveform.Trace, []string, error) {
		if win.RecogniseTable(data) {
			_, err := win.DecodeTable(data)
			return nil, nil, err
		}
		return win.Decode(data)
	}, win16(), win32(), []byte(channelTable))
}
