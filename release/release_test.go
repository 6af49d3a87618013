//go:build acceptance

// Package release compares the working tree with each released commit. It holds
// only tests, which need the build tag "acceptance". docs/releases.md says what
// they compare.
package release

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const releasesFile = "releases.txt"

// A release is a line of releasesFile.
type release struct {
	commit string
	format int
}

// A check returns a line for each thing that a release offers and a later tree does not.
type check func(t *testing.T, released, later *tree) []string

var checks = []struct {
	name string
	run  check
}{
	{"go", checkGoAPI},
	{"flags", checkFlags},
	{"findings", checkFindings},
	{"config", checkConfig},
	{"json", checkJSON},
	{"routes", checkRoutes},
	{"stored", checkStored},
}

// scratch holds the trees, their programs and all that those write. The tests share it.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "tsuji-release-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	status := m.Run()
	if err := os.RemoveAll(scratch); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

func releases(t *testing.T) []release {
	t.Helper()
	var all []release
	for line := range strings.Lines(string(readFile(t, releasesFile))) {
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(line, "#") {
			continue
		}
		if len(fields) != 2 {
			t.Fatalf("%s: %q is not a commit and a format", releasesFile, line)
		}
		format, err := strconv.Atoi(fields[1])
		testkit.Must(t, err)
		all = append(all, release{commit: fields[0], format: format})
	}
	if len(all) == 0 {
		t.Fatalf("%s lists no release", releasesFile)
	}
	return all
}

func TestReleases(t *testing.T) {
	for _, r := range releases(t) {
		t.Run(abbreviate(r.commit), func(t *testing.T) {
			released := committedTree(t, r.commit)
			for _, c := range checks {
				t.Run(c.name, func(t *testing.T) {
					if broken := c.run(t, released, workingTree(t)); len(broken) > 0 {
						t.Errorf("the working tree breaks %d promises:\n%s", len(broken), strings.Join(broken, "\n"))
					}
				})
			}
			t.Run("format", func(t *testing.T) {
				manifest := released.fieldwork(t).stored[cornerFolder+"/survey.json"]
				if format := lookUp(manifest, "format"); format != float64(r.format) {
					t.Errorf("the release writes format %v, and %s says %d", format, releasesFile, r.format)
				}
			})
		})
	}
}
