//go:build acceptance

package release

import (
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"tsuji/internal/testkit"
)

var baseline = flag.String("commit", firstRelease, "the commit whose numbers TestSameNumbers expects")

const (
	wghsFiles = " reference/wghs/*.miniseed"
	wghsArray = " --layout reference/wghs/nz_wghs_c50.txt"
	wghsL     = " --stations STN20,STN17,STN18"
	stn11     = " reference/stn11-hv/ut.stn11.a2_c50.mseed"
)

func street(name string) string {
	return " reference/streets/" + name + "/ambient.mseed --layout reference/streets/" + name + "/layout.txt"
}

// referenceCases run in a folder where "reference" leads to the records. The commit's program makes a case's
// input, by the lines in prepare, so that a difference in one analysis does not spread to another. "> FILE" keeps
// what a line prints. The reference folder holds no borehole records, so those are simulated.
var referenceCases = []struct {
	name, line string
	prepare    []string
}{
	{"array-wghs", "array" + wghsArray + wghsFiles, nil},
	{"array-wghs-l", "array" + wghsL + wghsArray + wghsFiles, nil},
	{"array-wghs-lspac", "array --method lspac" + wghsL + wghsArray + wghsFiles, nil},
	{"array-sesame", "array reference/sesame-m21/*.sac --layout reference/sesame-m21/layout.txt", nil},
	{"array-street-0", "array" + street("1-000"), nil},
	{"array-street-7", "array" + street("1-007"), nil},
	{"array-street-14", "array" + street("1-014"), nil},
	{"array-street-22", "array" + street("1-022"), nil},
	{"array-street-29", "array" + street("1-029"), nil},
	{"array-survey", "array survey", []string{"import --out survey" + wghsL + wghsArray + wghsFiles}},
	{"array-setups", "array survey", []string{
		"simulate --out survey --legs 12",
		"record --sim --speed 0 --legs 5 --add-to survey",
	}},
	{"hv-stn11", "hv" + stn11, nil},
	{"hv-stn11-geopsy", "hv --window 60 --smooth ko:40 --reject none" + stn11, nil},
	{"hv-wghs", "hv --station STN14" + wghsFiles, nil},
	{"huddle", "calibrate --data surveys --replay huddle", []string{"simulate --out huddle --legs 0.2 --mismatch 0.1"}},
	{"model", "model reference/modes/normal-2.txt --q 20 --sensitivity", nil},
	{"modes", "modes reference/modes/reversal-1.txt --modes 3 --kernels", nil},
	{"modes-fit", "modes ground.txt --fit curve.csv", nil},
	{"invert-wghs", "invert --dispersion array.json", []string{"array" + wghsArray + wghsFiles + " > array.json"}},
	{"invert-stn11", "invert --hv hv.json --hv-band 0.4:3 --model basin.txt --free thickness", []string{"hv" + stn11 + " > hv.json"}},
	{"invert-joint", "invert --dispersion array.json --hv hv.json --model ground.txt --free vs", []string{
		"array" + street("1-000") + " > array.json",
		"hv reference/streets/1-000/ambient.mseed > hv.json",
	}},
	{"borehole-identify", "borehole identify quakes/* --monte-carlo 4", []string{simulateEarthquake}},
	{"borehole-transfer", "borehole transfer quakes/*", []string{simulateEarthquake}},
}

const (
	simulateEarthquake = "monitor --sim --count 1 --speed 0 --data quakes"
	// deepGround is a layered model that resonates near the peak of stn11-hv.
	deepGround = "2\n130 1600 380 1900 30\n0 3000 1400 2200 80\n"
)

// TestSameNumbers is no part of the release check, since a later release may correct a method.
func TestSameNumbers(t *testing.T) {
	before, after := committedTree(t, *baseline), workingTree(t)
	programs := []string{before.program(t), after.program(t)}
	for _, c := range referenceCases {
		t.Run(c.name, func(t *testing.T) {
			dir := referenceFolder(t)
			for _, step := range c.prepare {
				line, file, kept := strings.Cut(step, " > ")
				output := succeed(t, dir, programs[0], strings.Fields(line+" --json")...)
				if kept {
					writeFile(t, filepath.Join(dir, file), string(output))
				}
			}
			results := runTogether(t, dir, programs, c.line)
			outcome := compareNumbers(results[0], results[1])
			t.Logf("%s: %d numbers, largest difference %.2g %s", c.name, outcome.count, outcome.largest, outcome.where)
			if outcome.count == 0 || !outcome.agrees() {
				t.Errorf("the results are not the same to %g\n%s", roundingTolerance, strings.Join(outcome.unequal, "\n"))
			}
		})
	}
}

// referenceFolder makes a folder with the inputs that the cases share.
func referenceFolder(t *testing.T) string {
	records := os.Getenv("TSUJI_REFERENCE")
	if _, err := os.Stat(filepath.Join(records, "wghs")); err != nil || !filepath.IsAbs(records) {
		t.Fatalf("TSUJI_REFERENCE is %q, which is not the absolute path of the reference folder", records)
	}
	dir := t.TempDir()
	testkit.Must(t, os.Symlink(records, filepath.Join(dir, "reference")))
	writeFile(t, filepath.Join(dir, "ground.txt"), softGround)
	writeFile(t, filepath.Join(dir, "curve.csv"), softCurve)
	writeFile(t, filepath.Join(dir, "basin.txt"), deepGround)
	return dir
}

// runTogether runs a command line on each program at once, each in its own copy of dir.
func runTogether(t *testing.T, dir string, programs []string, line string) []any {
	outputs, failures := make([][]byte, len(programs)), make([]error, len(programs))
	var running sync.WaitGroup
	for i, program := range programs {
		own := filepath.Join(t.TempDir(), "case")
		copyFolder(t, dir, own)
		running.Go(func() { outputs[i], failures[i] = execute(own, program, strings.Fields(line+" --json")...) })
	}
	running.Wait()
	testkit.Must(t, cmp.Or(failures...))
	var results []any
	for _, output := range outputs {
		results = append(results, decode(t, output))
	}
	return results
}
