package edge

import (
	"io/fs"
	"syscall"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

func TestALineThatCannotBeHadNamesItsRemedy(t *testing.T) {
	chips := []string{testkit.File(t, "gpiochip0", nil)}
	forbid := func(string) error { return fs.ErrPermission }
	for code, c := range map[string]struct {
		err  error
		says string
	}{
		"no_gpio":        {explainMissing("GPIO99", nil, probe), "Raspberry Pi"},
		"not_in_group":   {explainMissing("GPIO99", chips, forbid), chips[0] + ": add this user to the group gpio"},
		"unknown_line":   {explainMissing("GPIO99", chips, probe), "gpioinfo lists"},
		"device_in_use":  {explainRefusal("GPIO99", syscall.EBUSY), "stop the program"},
		"device_refused": {explainRefusal("GPIO99", syscall.EINVAL), "(invalid argument): choose another line"},
	} {
		testkit.Fails(t, c.err, "GPIO99", c.says)
		if got := analysis.Explain(c.err).Code; got != code {
			t.Errorf("%q has the code %q, want %q", c.err, got, code)
		}
	}
}
