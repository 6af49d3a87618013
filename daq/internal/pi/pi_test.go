package pi

import (
	"errors"
	"io/fs"
	"path/filepath"
	"testing"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"tsuji/analysis"
	"tsuji/internal/board"
	"tsuji/internal/testkit"
)

// modeZeroOnly is a board whose ports cannot be set to SPI mode 1, as on the Pi's second bus.
type modeZeroOnly struct{ board.Board }

type refusingPort struct{ spi.PortCloser }

func (modeZeroOnly) SPI(string) (spi.PortCloser, error) { return refusingPort{}, nil }

func (refusingPort) Connect(physic.Frequency, spi.Mode, int) (spi.Conn, error) {
	return nil, errors.New("invalid argument")
}

func TestADeviceThatCannotBeOpenedNamesItsRemedy(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "spidev0.0")
	_, wrongMode := NewSession(modeZeroOnly{}).Connect("/dev/spidev1.0", 4*physic.MegaHertz)
	for code, c := range map[string]struct {
		err  error
		says []string
	}{
		"spi_off":        {probe(missing), []string{missing, "dtparam=spi=on"}},
		"not_in_group":   {explain("/dev/spidev0.0", &fs.PathError{Err: fs.ErrPermission}), []string{"/dev/spidev0.0", "group spi"}},
		"device_refused": {wrongMode, []string{"/dev/spidev1.0", "4MHz (invalid argument)", "SPI0"}},
	} {
		testkit.Fails(t, c.err, c.says...)
		if got := analysis.Explain(c.err); got == nil || got.Code != code {
			t.Fatalf("the error is %+v, want the code %s", got, code)
		}
		f := Finding(c.err)
		if f.Code != "device_unavailable" {
			t.Errorf("the finding is %+v", f)
		}
		testkit.Says(t, f.In("ja"), analysis.Explain(c.err).In("ja"))
	}
	testkit.Must(t, probe(testkit.File(t, "present", nil)))
}
