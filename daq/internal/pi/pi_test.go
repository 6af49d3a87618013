package pi

import (
	"io/fs"
	"path/filepath"
	"testing"

	"tsuji/internal/testkit"
)

func TestADeviceThatCannotBeOpenedNamesItsRemedy(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "spidev0.0")
	testkit.Fails(t, probe(missing), missing, "dtparam=spi=on")
	testkit.Fails(t, explain("/dev/spidev0.0", &fs.PathError{Err: fs.ErrPermission}), "/dev/spidev0.0", "group spi")
	testkit.Must(t, probe(testkit.File(t, "present", nil)))
}
