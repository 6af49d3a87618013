package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

func TestSlipsOfTheCommandLineAreExplained(t *testing.T) {
	t.Parallel()
	for line, want := range map[string]string{
		"hv":                            "name a file or folder to work on\nUsage: tsuji hv FILE...",
		"invert a b":                    "invert takes one file or folder, and was given 2",
		"sync a b":                      `"a" is unexpected, as sync takes only flags`,
		"sync --to a":                   "give --data or --config",
		"sync --data a --from b --free": "--free and --from do not go together",
		"array a -legs 10":              "write --legs, with two dashes",
		"array a --legs 16 17.6":        "no file 17.6: if it belongs to a flag, join the values with commas",
		"version":                       "tsuji --version",
	} {
		_, stderr := tsuji(t, 2, strings.Fields(line)...)
		testkit.Says(t, stderr, want)
	}
}

func TestHelpSortsEveryCommandAndShowsSwitchesPlainly(t *testing.T) {
	t.Parallel()
	help, _ := tsuji(t, 0, "--help")
	testkit.Says(t, help, "run: tsuji demo")
	if strings.Contains(help, "Additional Commands:\n  ") || strings.Contains(help, "true|false") {
		t.Error(help)
	}
	help, _ = tsuji(t, 0, "sync", "--help")
	testkit.Says(t, help, "--verify  ", "--create[=true|false]")
}

func TestPatternsAreExpandedWhereTheShellDoesNot(t *testing.T) {
	t.Parallel()
	dir := simulate(t, "--duration", "2").Folder
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "._setup-1.mseed"), []byte("left by macOS"), 0o644))
	stdout, _ := tsuji(t, 0, "info", filepath.Join(dir, "*.mseed"))
	testkit.Says(t, stdout, "S2")
	_, stderr := tsuji(t, 1, "info", filepath.Join(dir, "*.sac"))
	testkit.Says(t, stderr, "no file matches")
	_, stderr = tsuji(t, 2, "edit", filepath.Join(dir, "*.json"))
	testkit.Says(t, stderr, "was given 2")
}

func TestOneSurveyAndAFolderOfThemAreNotMixedUp(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	dir := filepath.Join(data, "site")
	recording := filepath.Join(dir, "setup-1.mseed")
	tsuji(t, 0, "simulate", "--duration", "2", "--out", dir)
	for want, args := range map[string][]string{
		"holds surveys: give --out a new folder": {"simulate", "--out", data},
		"name one, such as " + dir:               {"edit", data},
		"give --data the folder that holds it":   {"import", recording, "--data", dir},
		"tsuji import makes a survey":            {"report", recording},
		"could replace a part":                   {"export", dir, "--format", "zip", "--out", recording},
		"write it elsewhere":                     {"export", dir, "--out", filepath.Join(dir, "originals", "card", "a.csv")},
		"is that mounted?":                       {"sync", "--data", data, "--to", filepath.Join(t.TempDir(), "stick", "surveys")},
	} {
		_, stderr := tsuji(t, 1, args...)
		testkit.Says(t, stderr, want)
	}
}
