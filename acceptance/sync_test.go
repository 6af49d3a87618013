//go:build acceptance

package acceptance

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/upload"
)

// command returns a run of tsuji sync with an environment of its own.
func (s syncTarget) command(ctx context.Context, data, direction, area string, flags ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, slices.Concat([]string{"sync", "--json", "--data", data, direction, s.url(area)}, s.flags, flags)...)
	cmd.Env = []string{"AWS_ACCESS_KEY_ID=" + s3AccessKey, "AWS_SECRET_ACCESS_KEY=" + s3SecretKey}
	return cmd
}

func (s syncTarget) run(t *testing.T, data, direction, area string, flags ...string) (report upload.Report) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := s.command(t.Context(), data, direction, area, flags...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v: %s", cmd, err, &stderr)
	}
	testkit.Must(t, json.Unmarshal(stdout, &report))
	return report
}

// measured makes a whole run, and returns its length: in bytes on the wire, or without one in nanoseconds.
func (s syncTarget) measured(t *testing.T, data, direction, area string) int {
	if s.relay == nil {
		start := time.Now()
		s.run(t, data, direction, area)
		return int(time.Since(start))
	}
	s.relay.allow(0, nil)
	s.run(t, data, direction, area)
	return s.relay.allow(0, nil)
}

// interrupted cuts the connection or kills the process at a point, and reports whether the run had yet to end.
func (s syncTarget) interrupted(t *testing.T, data, direction, area string, point int, kill bool) bool {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	if s.relay == nil {
		defer time.AfterFunc(time.Duration(point), stop).Stop()
	} else {
		s.relay.allow(point, map[bool]func(){true: stop, false: func() {}}[kill])
		defer s.relay.allow(0, nil)
		defer s.relay.active.Wait()
	}
	return s.command(ctx, data, direction, area).Run() != nil
}

func copyOfFolder(t *testing.T, dir string) string {
	to := t.TempDir()
	testkit.Must(t, os.CopyFS(to, os.DirFS(dir)))
	return to
}

// fieldDays returns the files of two surveys, and those after one got a second set-up and the other an edit.
func fieldDays(t *testing.T) (first, second string) {
	first = t.TempDir()
	for _, site := range []string{"横浜駅前", "../a"} {
		tsuji[any](t, "record --sim --speed 0 --duration 12 --site "+site+" --data", first)
	}
	second = copyOfFolder(t, first)
	dirs, _ := filepath.Glob(filepath.Join(second, "2*"))
	tsuji[any](t, "record --sim --speed 0 --duration 12 --legs 5 --add-to", dirs[0])
	tsuji[any](t, "edit --site edited", dirs[1])
	return first, second
}

// checkWhole fails if a survey is in sight without every file that came with its manifest.
func checkWhole(t *testing.T, found map[string]string, days ...map[string]string) {
	t.Helper()
	for name, content := range found {
		if !slices.ContainsFunc(days, func(day map[string]string) bool { return day[name] == content }) {
			t.Fatalf("%s is in sight with content that it never had", name)
		}
		if path.Base(name) != "survey.json" {
			continue
		}
		day := days[slices.IndexFunc(days, func(day map[string]string) bool { return day[name] == content })]
		for other := range day {
			if _, there := found[other]; !there && path.Dir(other) == path.Dir(name) {
				t.Fatalf("%s is in sight without %s", name, other)
			}
		}
	}
}

func TestSync(t *testing.T) {
	first, second := fieldDays(t)
	for name, start := range map[string]func(*testing.T) syncTarget{"folder": folderTarget, "sftp": sftpTarget, "s3": s3Target} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			target := start(t)
			t.Run("interruptions", func(t *testing.T) { syncInterruptions(t, target, first, second) })
			t.Run("damage", func(t *testing.T) { syncDamage(t, target, first) })
			if target.relay != nil {
				t.Run("resume", func(t *testing.T) { syncResume(t, target, first) })
			}
		})
	}
}

// syncInterruptions breaks first sendings, updates and pulls in turn, some of them twice running.
func syncInterruptions(t *testing.T, target syncTarget, first, second string) {
	days := []map[string]string{filesUnder(t, first), filesUnder(t, second)}
	random := rand.New(rand.NewPCG(5, 40))
	var lengths [3]int
	breaks := 0
	for round := 0; breaks < 50; round++ {
		if round == 60 {
			t.Fatalf("only %d runs were interrupted", breaks)
		}
		area, unit, office := fmt.Sprint("round", round), copyOfFolder(t, first), t.TempDir()
		for phase := range lengths {
			data, direction, want, look := unit, "--to", days[min(phase, 1)], func() map[string]string { return target.files(area) }
			switch phase {
			case 1:
				for name, content := range want {
					if days[0][name] != content {
						testkit.Must(t, os.WriteFile(filepath.Join(unit, name), []byte(content), 0o644))
					}
				}
			case 2:
				data, direction, look = office, "--from", func() map[string]string { return filesUnder(t, office) }
			}
			if round == 0 {
				lengths[phase] = target.measured(t, data, direction, area)
			}
			for try := 1; round > 0 && try <= 3 && target.interrupted(t, data, direction, area, 1+random.IntN(lengths[phase]/try), breaks%2 == 0); try++ {
				breaks++
				checkWhole(t, look(), days...)
			}
			target.run(t, data, direction, area)
			if !maps.Equal(look(), want) {
				t.Fatalf("round %d, phase %d: the copy differs after a rerun", round, phase)
			}
			if again := target.run(t, data, direction, area); again.Bytes != 0 || len(again.Surveys) != 2 {
				t.Fatalf("a further run did %+v", again)
			}
		}
	}
	t.Logf("%d interruptions", breaks)
}

func syncDamage(t *testing.T, target syncTarget, first string) {
	unit, want := copyOfFolder(t, first), filesUnder(t, first)
	target.run(t, unit, "--to", "damage")
	for _, name := range slices.Sorted(maps.Keys(want))[:3] {
		spoilt := []byte(want[name])
		spoilt[len(spoilt)/2] ^= 1
		target.spoil("damage", name, string(spoilt))
		report := target.run(t, unit, "--to", "damage", "--verify")
		if !slices.Equal(report.Surveys[0].Damaged, []string{path.Base(name)}) || report.Bytes != int64(len(spoilt)) {
			t.Errorf("with %s damaged: %+v", name, report)
		}
	}
	target.run(t, unit, "--to", "damage", "--free")
	if !maps.Equal(target.files("damage"), want) || len(filesUnder(t, unit)) > 0 {
		t.Error("the target differs, or the unit was not freed")
	}
}

// syncResume cuts a large file at two thirds, and counts the bytes that the next run takes.
func syncResume(t *testing.T, target syncTarget, first string) {
	unit, large := copyOfFolder(t, first), make([]byte, 16<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(large)
	dirs, _ := filepath.Glob(filepath.Join(unit, "2*"))
	testkit.Must(t, os.WriteFile(filepath.Join(dirs[0], "large.bin"), large, 0o644))
	if !target.interrupted(t, unit, "--to", "resume", 11<<20, false) {
		t.Fatal("the run was not cut")
	}
	// All is read back once, and the rest of the traffic is what was sent.
	sent := float64(target.measured(t, unit, "--to", "resume")-len(large)) / float64(len(large))
	t.Logf("after a cut at 69 %%, %.0f %% of the file's size was sent", 100*sent)
	if sent > 0.5 || !maps.Equal(target.files("resume"), filesUnder(t, unit)) {
		t.Error("it began again, or the copy differs")
	}
}

func TestSyncTrustsOnlyAKnownServer(t *testing.T) {
	target, unit := sftpTarget(t), t.TempDir()
	tsuji[any](t, "record --sim --speed 0 --duration 2 --data", unit)
	known := readLines(t, target.flags[3])[0]
	host, key, _ := strings.Cut(known, " ")
	stranger, strangersKey := newSSHKey(t, "ed25519")
	for cause, flags := range map[string][]string{
		"key is unknown":         {"--known-hosts", testkit.File(t, "empty", nil)},
		"key mismatch":           {"--known-hosts", testkit.File(t, "other", []byte(host+" "+strangersKey))},
		"host key mismatch":      {"--host-key", strangersKey},
		"cannot be checked":      {"--known-hosts", filepath.Join(unit, "missing")},
		"unable to authenticate": {"--key-file", stranger},
	} {
		output, err := target.command(t.Context(), unit, "--to", "a", flags...).CombinedOutput()
		if testkit.Says(t, string(output), cause); err == nil || len(target.files("a")) > 0 {
			t.Errorf("%q was let through", flags)
		}
	}
	if report := target.run(t, unit, "--to", "a", "--host-key", key); report.Bytes == 0 {
		t.Errorf("got %+v", report)
	}
}
