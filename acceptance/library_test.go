//go:build acceptance

package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"tsuji/internal/testkit"
)

// libraryPage has a whole module, which the test below builds and runs.
const libraryPage = "../docs/library.md"

func TestAnotherModuleUsesThePackages(t *testing.T) {
	page, err := os.ReadFile(libraryPage)
	testkit.Must(t, err)
	blocks := map[string][]byte{}
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllSubmatch(page, -1) {
		blocks[string(block[1])] = block[2]
	}
	checkout, err := filepath.Abs("..")
	testkit.Must(t, err)
	parent := t.TempDir()
	module := filepath.Join(parent, "corners")
	testkit.Must(t, os.Symlink(checkout, filepath.Join(parent, "tsuji")))
	testkit.Must(t, os.Mkdir(module, 0o755))
	testkit.Must(t, os.WriteFile(filepath.Join(module, "go.mod"), blocks["gomod"], 0o644))
	testkit.Must(t, os.WriteFile(filepath.Join(module, "main.go"), blocks["go"], 0o644))
	site := tsuji[struct{ C40 float64 }](t, "simulate --legs 12 --out", filepath.Join(parent, "site"))

	commands := exec.Command("sh", "-ec", string(blocks["sh"]))
	commands.Dir = module
	commands.Env = append(os.Environ(), "GOFLAGS=-trimpath") // which shares what the other suites have compiled
	output, err := commands.CombinedOutput()
	c40 := regexp.MustCompile(`C40 is (\d+) m/s, graded good`).FindSubmatch(output)
	if err != nil || c40 == nil {
		t.Fatalf("%v: %s", err, output)
	}
	testkit.Near(t, "C40", number(t, string(c40[1])), site.C40, 0.05)
	testkit.Says(t, string(output), "simulated これは模擬データです")
}
