package upload

import (
	"os"
	"path/filepath"
	"testing"

	"tsuji/internal/testkit"
)

// The samples are as format 1 wrote them. Never write them again.
func TestFormat1TargetAndLedgerOpen(t *testing.T) {
	target, data := t.TempDir(), t.TempDir()
	testkit.Must(t, os.CopyFS(target, os.DirFS("../survey/testdata/format-1-synced")))
	report, err := Pull(t.Context(), data, Config{To: target}, Options{Verify: true})
	if err != nil || len(report.Surveys) != 2 || report.Failed > 0 {
		t.Fatalf("%+v, %v", report, err)
	}
	same(t, filepath.Join(data, "corner"), filepath.Join(target, "corner"))
	same(t, filepath.Join(data, "huddle"), filepath.Join(target, "huddle"))
	there := remote{name: "corner", meant: map[string]version{}}
	testkit.Must(t, there.readIndex(tree{disk{}, filepath.ToSlash(target), &pacer{ctx: t.Context(), holding: true}}))
	testkit.WholeSample(t, []byte(read(t, target, indexPath("corner"))), index{1, there.meant})

	ledger := read(t, "testdata", "format-1-sync.json")
	put(t, data, ledgerFile, ledger)
	testkit.Unchanged(t, []byte(ledger), readLedger(data))
}
