package catalogue

import (
	"errors"
	"fmt"
	"testing"

	"tsuji/internal/testkit"
)

func TestAFindingTakesOverOnlyTheCodeOfAConvertersFault(t *testing.T) {
	for _, c := range []struct {
		cause          error
		code, japanese string
	}{
		{fmt.Errorf("at the start: %w", Error(ChipSilent{Chip: "Chip 2"})), "dead_bus", "「Chip 2」が応答しません"},
		{Error(SPIOff{Path: "/dev/spidev0.0"}), "device_unavailable", "SPI が有効になっておらず"},
		{errors.New("a chip that gives no answer"), "device_unavailable", "a chip that gives no answer"},
	} {
		f := OfFault(FramesLost{Cause: c.cause, Count: 40})
		if f.Code != c.code || f.Message != c.cause.Error()+". Frames lost: 40." {
			t.Errorf("the finding is %+v, want the code %s", f, c.code)
		}
		testkit.Says(t, f.In(Japanese), "フレームが 40 個", c.japanese)
	}
}

func TestOnlyAWrongStepOrRateOfTheHardwareBiasesAResult(t *testing.T) {
	for _, e := range Entries() {
		want := Harmless
		if e.Code == "out_of_step" || e.Code == "wrong_rate" {
			want = Biased
		}
		isHardware := e.Topic == Check || e.Topic == Converters || e.Topic == Nodes || e.Topic == GNSS
		if isHardware && e.Effect != want {
			t.Errorf("%s has the effect %d, want %d", e.Code, e.Effect, want)
		}
	}
}
