package passphrase_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"tsuji/cmd/internal/passphrase"
	"tsuji/internal/testkit"
)

func TestEachUnitGetsItsOwnAndKeepsIt(t *testing.T) {
	seen := map[string]bool{}
	for range 5 {
		path := filepath.Join(t.TempDir(), "new", "passphrase")
		first, err := passphrase.Load(path)
		testkit.Must(t, err)
		again, err := passphrase.Load(path)
		if err != nil || again != first || seen[first] || len(first) != 19 {
			t.Errorf("%q, then %q, %v", first, again, err)
		}
		seen[first] = true
	}
}

func TestAChosenPassphrase(t *testing.T) {
	path := testkit.File(t, "passphrase", []byte("\ufeff辻の角で three geophones\r\n"))
	if got, err := passphrase.Load(path); err != nil || got != "辻の角で three geophones" {
		t.Errorf("%q, %v", got, err)
	}
	if runtime.GOOS != "windows" {
		testkit.Must(t, os.Chmod(path, 0o644))
		_, err := passphrase.Load(path)
		testkit.Fails(t, err, path, "chmod 600")
	}
	for _, weak := range []string{"", "sesame", "sesame on one line\nand another"} {
		path := testkit.File(t, "passphrase", []byte(weak))
		_, err := passphrase.Load(path)
		if testkit.Fails(t, err, path); err != nil && strings.Contains(err.Error(), "sesame") {
			t.Errorf("the error gives the secret away: %v", err)
		}
	}
}
