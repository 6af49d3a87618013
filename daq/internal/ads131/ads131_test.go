package ads131

import (
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"periph.io/x/conn/v3/conntest"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/conn/v3/spi/spitest"

	"tsuji/internal/testkit"
)

func TestFramesAreCheckedAndDecoded(t *testing.T) {
	read := func(frame string) (*Dev, Status, error) {
		in, err := hex.DecodeString(strings.ReplaceAll(frame, " ", ""))
		testkit.Must(t, err)
		out := append([]byte{0, 0, 0, 0xCC, 0x9C}, make([]byte, 13)...)
		port := spitest.Playback{Playback: conntest.Playback{Ops: []conntest.IO{{W: out, R: in}}}}
		conn, err := port.Connect(physic.MegaHertz, spi.Mode1, 8)
		testkit.Must(t, err)
		d := New("chip", 4, conn, nil)
		status, err := d.Read()
		return d, status, err
	}
	// This frame came from a real ADS131M04.
	if _, status, err := read("810000 000000 000000 000000 000000 B42D00"); err != nil || status != 0x8100 || status.Fresh() {
		t.Errorf("status %04X, error %v", status, err)
	}
	d, status, err := read("010F00 000001 FFFFFF 7FFFFF 800000 03DD00")
	if got := [4]int32{d.Sample(0), d.Sample(1), d.Sample(2), d.Sample(3)}; err != nil || !status.Fresh() || got != [4]int32{1, -1, 8388607, -8388608} {
		t.Errorf("samples %v, error %v", got, err)
	}
	if d, _, err := read("010F00 000001 FFFFFF 7FFFFF 800001 03DD00"); !errors.Is(err, d.ErrCRC) {
		t.Errorf("a wrong bit gives %v", err)
	}
	for _, level := range []string{"00", "FF"} {
		if d, _, err := read(strings.Repeat(level, 18)); !errors.Is(err, d.ErrDead) {
			t.Errorf("a bus at %s gives %v", level, err)
		}
	}
}
