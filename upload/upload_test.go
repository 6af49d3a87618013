package upload

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"tsuji/internal/testkit"
	"tsuji/survey/storage"
)

const recording = "setup-1.mseed"

// newSurvey makes a survey with a recording of its own in a data folder.
func newSurvey(t *testing.T, data, folder string) string {
	dir := filepath.Join(data, folder)
	testkit.Must(t, os.CopyFS(dir, os.DirFS("../survey/testdata/format-1")))
	put(t, dir, recording, read(t, dir, recording)+dir)
	put(t, dir, ".DS_Store", "stays here")
	return dir
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	testkit.Must(t, err)
	return string(data)
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	testkit.Must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
	testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
}

// flip damages a file without changing its size or its time.
func flip(t *testing.T, dir, name string) {
	info, err := os.Stat(filepath.Join(dir, name))
	testkit.Must(t, err)
	data := []byte(read(t, dir, name))
	data[len(data)/2] ^= 1
	put(t, dir, name, string(data))
	testkit.Must(t, os.Chtimes(filepath.Join(dir, name), info.ModTime(), info.ModTime()))
}

// rename edits a survey's manifest as the program does, without the cost of an analysis.
func rename(t *testing.T, dir, site string) {
	s, err := storage.Open(dir)
	testkit.Must(t, err)
	s.Site.Name = site
	data, err := json.Marshal(s)
	testkit.Must(t, err)
	put(t, dir, manifest, string(data))
	put(t, dir, manifestCopy, string(data))
}

func sites(t *testing.T, data string) (names []string) {
	dirs, err := storage.Folders(data)
	testkit.Must(t, err)
	for _, dir := range dirs {
		s, err := storage.Open(dir)
		testkit.Must(t, err)
		names = append(names, s.Site.Name)
	}
	slices.Sort(names)
	return names
}

func contents(t *testing.T, dir string) map[string]string {
	files, err := storage.Files(dir)
	testkit.Must(t, err)
	all := map[string]string{}
	for _, f := range files {
		all[f.Name] = read(t, f.Path, "")
	}
	return all
}

func same(t *testing.T, a, b string) {
	t.Helper()
	if !maps.Equal(contents(t, a), contents(t, b)) {
		t.Fatalf("%s and %s differ", a, b)
	}
}

type direction func(context.Context, string, Config, Options) (*Report, error)

func expect(t *testing.T, do direction, data, target string, o Options, want ...Outcome) *Report {
	t.Helper()
	report, err := do(t.Context(), data, Config{To: target}, o)
	testkit.Must(t, err)
	if !slices.EqualFunc(report.Surveys, want, func(t Transfer, o Outcome) bool { return t.Outcome == o }) {
		t.Fatalf("got %+v, want %v", report.Surveys, want)
	}
	return report
}

// sent returns a unit with one survey, and a target that has it.
func sent(t *testing.T) (data, dir, target, twin string) {
	t.Parallel()
	data, target = t.TempDir(), t.TempDir()
	dir = newSurvey(t, data, "横浜 駅前")
	expect(t, Push, data, target, Options{}, Sent)
	return data, dir, target, filepath.Join(target, "横浜 駅前")
}

var plain, verify, free = Options{}, Options{Verify: true}, Options{Free: true}

func TestChangesFollowAndNothingGoesTwice(t *testing.T) {
	data, dir, target, twin := sent(t)
	state := func(want State) {
		t.Helper()
		if got := stateAt(dir, target); got != want {
			t.Errorf("the state is %s, want %s", got, want)
		}
	}
	state(Synced)
	if entries, _ := os.ReadDir(twin); len(entries) != 3 || stateAt(dir, t.TempDir()) != Pending {
		t.Errorf("the target has %v, or another target counts as synced", entries)
	}
	expect(t, Push, data, target, plain, Unchanged)
	for _, site := range []string{"one", "two", "one"} {
		rename(t, dir, site)
		state(Changed)
		if r := expect(t, Push, data, target, plain, Sent); r.Bytes != int64(len(read(t, dir, manifest))) {
			t.Errorf("an edit sent %d bytes", r.Bytes)
		}
		same(t, dir, twin)
	}
	put(t, dir, "profile.json", "{}")
	put(t, dir, "photos/empty.jpg", "")
	expect(t, Push, data, target, plain, Sent)
	same(t, dir, twin)

	testkit.Must(t, os.Remove(filepath.Join(dir, ledgerFile)))
	testkit.Must(t, os.RemoveAll(filepath.Join(target, private)))
	expect(t, Push, data, target, plain, Unchanged)
	state(Synced)
	testkit.Must(t, os.RemoveAll(twin)) // or another stick
	expect(t, Push, data, target, plain, Sent)
	same(t, dir, twin)
}

func TestDamageIsFoundAndRepaired(t *testing.T) {
	data, dir, target, twin := sent(t)
	for _, name := range []string{recording, manifest, result} {
		flip(t, twin, name)
		if name != result {
			office := t.TempDir()
			testkit.Says(t, expect(t, Pull, office, target, plain, Failed).Surveys[0].Error, name)
			if len(sites(t, office)) > 0 {
				t.Error("a damaged survey was pulled")
			}
		}
		if r := expect(t, Push, data, target, verify, Repaired); !slices.Equal(r.Surveys[0].Damaged, []string{name}) {
			t.Errorf("got %+v", r.Surveys)
		}
		same(t, dir, twin)
		testkit.Must(t, os.Remove(filepath.Join(twin, name)))
		expect(t, Push, data, target, verify, Repaired)
		same(t, dir, twin)
	}
	if kept, _ := filepath.Glob(filepath.Join(target, private, "replaced/*/*/*.json")); len(kept) != 2 {
		t.Errorf("put aside: %v", kept)
	}
}

func TestARottenCardDoesNotSpoilTheTarget(t *testing.T) {
	data, dir, target, twin := sent(t)
	good := read(t, dir, recording)
	flip(t, dir, recording)
	expect(t, Pull, data, target, verify, Repaired)
	same(t, dir, twin)
	flip(t, dir, recording)
	expect(t, Push, data, target, verify, Diverged)
	if read(t, twin, recording) != good {
		t.Error("the good recording is gone")
	}
}

func TestACutManifestIsSentWhole(t *testing.T) {
	data, dir, target, twin := sent(t)
	rename(t, dir, "whole")
	put(t, dir, manifest, read(t, dir, manifest)[:40])
	expect(t, Push, data, target, plain, Sent)
	if read(t, twin, manifest) != read(t, dir, manifestCopy) {
		t.Error("the target's manifest is cut")
	}
}

func TestUnitsWithOneFolderNameBothArrive(t *testing.T) {
	data, dir, target, twin := sent(t)
	other := t.TempDir()
	theirs := newSurvey(t, other, filepath.Base(dir))
	name := expect(t, Push, other, target, plain, Diverged).Surveys[0].Name
	rename(t, theirs, "later")
	expect(t, Push, other, target, plain, Sent)
	expect(t, Push, data, target, verify, Unchanged)
	same(t, dir, twin)
	same(t, theirs, filepath.Join(target, name))
}

func TestASenderThatIsOvertakenReplacesNothing(t *testing.T) {
	t.Parallel()
	target := t.TempDir()
	s, err := openFolder(target, idle(t))
	testkit.Must(t, err)
	late := parcel{manifest, contentOf([]byte("late")), func(int64) (io.ReadCloser, error) {
		put(t, target, "a/"+manifest, "early")
		return io.NopCloser(strings.NewReader("late")), nil
	}, &content{}}
	if err := s.deliver("a", []parcel{late}); !errors.Is(err, errOvertaken) || read(t, target, "a/"+manifest) != "early" {
		t.Errorf("got %v", err)
	}
}

func TestEditsInTheFieldAndTheOfficeAreAllKept(t *testing.T) {
	data, dir, target, twin := sent(t)
	office := filepath.Join(t.TempDir(), "office")
	desk := filepath.Join(office, filepath.Base(dir))
	expect(t, Pull, office, target, plain, Received)
	rename(t, dir, "field 1")
	expect(t, Push, data, target, plain, Sent)
	expect(t, Pull, office, target, plain, Received)
	same(t, dir, desk)

	rename(t, desk, "office")
	put(t, desk, result, "{}")
	expect(t, Pull, office, target, plain, Unchanged)
	expect(t, Push, office, target, plain, Sent)
	if expect(t, Push, data, target, free, Superseded).Surveys[0].Freed {
		t.Error("a survey was freed that the target does not hold byte for byte")
	}
	same(t, desk, twin)

	rename(t, dir, "field 2")
	expect(t, Push, data, target, plain, Diverged)
	expect(t, Pull, office, target, plain, Unchanged, Received)
	rename(t, desk, "office 2")
	rename(t, twin, "edited at the target")
	expect(t, Pull, office, target, plain, Diverged, Unchanged)
	expect(t, Pull, office, target, plain, Unchanged, Unchanged)
	if got := sites(t, office); !slices.Equal(got, []string{"edited at the target", "field 2", "office 2"}) {
		t.Errorf("the office has %q", got)
	}
}

func TestAnEditAtTheTargetIsNotDamage(t *testing.T) {
	data, _, target, twin := sent(t)
	rename(t, twin, "edited at the target")
	expect(t, Push, data, target, verify, Superseded)
	testkit.Says(t, read(t, twin, manifest), "edited at the target")
}

func TestOnlyWhatWasJustVerifiedIsFreed(t *testing.T) {
	data, dir, target, twin := sent(t)
	want := contents(t, dir)
	flip(t, twin, recording)
	put(t, data, "broken/"+manifest, "{")
	put(t, data, "notes/a.txt", "no survey")
	running := newSurvey(t, data, "running")
	put(t, running, manifest, strings.Replace(read(t, running, manifest), `"complete"`, `"recording"`, 1))
	release, err := storage.Hold(running)
	testkit.Must(t, err)
	if !storage.InUse(data) || storage.InUse(target) {
		t.Error("the recording is not noticed, or one is imagined")
	}
	report := expect(t, Push, data, target, Options{Free: true, Recording: func() bool { return false }}, Failed, Skipped, Repaired)
	testkit.Fails(t, report.Err(), "1 of 3", "broken", manifest)
	if left, _ := filepath.Glob(filepath.Join(data, "*")); len(left) != 4 || storage.IsFolder(dir) || !maps.Equal(contents(t, twin), want) {
		t.Errorf("left: %v", left) // three folders and the lock
	}
	release() // as when the recorder dies
	expect(t, Push, data, target, plain, Failed, Sent)
	expect(t, Pull, t.TempDir(), target, plain, Received, Received)
}

func TestTheOnlyCopyIsNeverFreed(t *testing.T) {
	t.Parallel()
	data, target := t.TempDir(), t.TempDir()
	dir := newSurvey(t, data, "a")
	link := filepath.Join(t.TempDir(), "link")
	testkit.Must(t, errors.Join(os.Symlink(data, link), os.Symlink(dir, filepath.Join(target, "a"))))
	for to, cause := range map[string]string{data: "inside", dir: "inside", link: "inside", filepath.Join(target, "unplugged"): "unplugged"} {
		_, err := Push(t.Context(), data, Config{To: to}, free)
		testkit.Fails(t, err, cause)
	}
	testkit.Fails(t, expect(t, Push, data, target, free, Failed).Err(), "this very folder")
	if len(contents(t, dir)) != 3 {
		t.Error("the survey is gone")
	}
}

func TestSecretsStayOutOfSight(t *testing.T) {
	var file struct{ Sync Config }
	testkit.Must(t, toml.Unmarshal([]byte("[sync]\nto='s3://bucket/a'\nendpoint='http://127.0.0.1:9000'\naccess_key='hush1'\nsecret_key='hush2'\npassword='hush3'"), &file))
	c := file.Sync
	service, err := NewService(t.TempDir(), c, nil)
	testkit.Must(t, err)
	var shown bytes.Buffer
	slog.New(slog.NewTextHandler(&shown, nil)).Info("", "config", c, "key", c.SecretKey)
	testkit.Must(t, json.NewEncoder(&shown).Encode([]any{c, c.SecretKey, service.Status()}))
	fmt.Fprintf(&shown, "%v %+v %#v %q %s", c, c, c, c.Password, c.withoutSecrets(errors.New("hush1 and hush2 are wrong")))
	for to, cause := range map[string]string{
		"sftp://me:hush4@127.0.0.1/a": "password", "sftp://me:hush5%@127.0.0.1/a": "not a URL", "me:hush6@127.0.0.1:a": "sftp://",
		"sftp://127.0.0.1/a": "no user", "ftp://127.0.0.1/a": "must be a folder", "": "no target",
	} {
		c.To = to
		testkit.Fails(t, c.Validate(), cause)
		fmt.Fprint(&shown, c.Validate())
	}
	if c.SecretKey != "hush2" || strings.Contains(shown.String(), "hush") {
		t.Error(&shown)
	}
	testkit.Fails(t, Config{To: "s3://bucket", AccessKey: "a", SecretKey: "b"}.Validate(), "endpoint")
}
