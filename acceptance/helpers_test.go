//go:build acceptance

package acceptance

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const program = "../bin/tsuji"

// reference returns the files of the reference folder that match a pattern.
func reference(t *testing.T, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("TSUJI_REFERENCE"), pattern))
	if len(paths) == 0 {
		t.Fatalf("there is no %s in TSUJI_REFERENCE", pattern)
	}
	return paths
}

func runJSON[T any](t *testing.T, name string, args ...string) (v T) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v: %s", cmd, err, &stderr)
	}
	testkit.Must(t, json.Unmarshal(stdout, &v))
	return v
}

// tsuji runs the program with a command line, then paths, and decodes its JSON.
func tsuji[T any](t *testing.T, line string, paths ...string) T {
	t.Helper()
	return runJSON[T](t, program, slices.Concat(strings.Fields(line), paths, []string{"--json"})...)
}

// loadConfig ends the test unless a configuration file can be read.
func loadConfig(t *testing.T, path string) struct{ Listen, Data, Model string } {
	t.Helper()
	return runJSON[struct{ Listen, Data, Model string }](t, "../bin/load-config", path)
}

func readLines(t *testing.T, path string) []string {
	data, err := os.ReadFile(path)
	testkit.Must(t, err)
	return strings.Split(strings.TrimSpace(string(data)), "\n")
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	testkit.Must(t, err)
	return v
}

// readColumns reads a file of numbers, without its comments.
func readColumns(t *testing.T, path string) (columns [][]float64) {
	for _, line := range readLines(t, path) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		for i, field := range strings.Fields(line) {
			if i == len(columns) {
				columns = append(columns, nil)
			}
			columns[i] = append(columns[i], number(t, field))
		}
	}
	return columns
}

// quantile sorts x and returns the value with the share p at or below it.
func quantile(x []float64, p float64) float64 {
	slices.Sort(x)
	return x[min(int(p*float64(len(x))), len(x)-1)]
}
