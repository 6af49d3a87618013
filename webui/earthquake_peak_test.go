package webui

import (
	"fmt"
	"path/filepath"
	"testing"

	"tsuji/internal/testkit"
)

func TestTheListLeavesOutAPeakThatIsDoubted(t *testing.T) {
	for code, shown := range map[string]bool{
		"simulated": true, "not_fixed": true, "band_narrowed": true, "gain_mismatch": false,
		"ambiguous": false, "not_converged": false, "peak_missed": false, "peak_not_seen": false, "poor_fit": false,
	} {
		stored := fmt.Appendf(nil, `{"format": 1, "analysed": true, "identify": {"peak": {"identified": 2}, "findings": [{"code": %q}]}}`, code)
		line := earthquakeIn(filepath.Dir(testkit.File(t, "borehole.json", stored)))
		if (line.Peak != nil) != shown || shown && *line.Peak != 2 {
			t.Errorf("with %s the peak is %v", code, line.Peak)
		}
	}
}
