package upload

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"tsuji/internal/testkit"
	"tsuji/survey/storage"
)

const photo = "photos/site.jpg"

// freed returns a target that holds the only copy of a survey, and what that should be.
func freed(t *testing.T) (target, twin string, want map[string]string) {
	data, dir, target, twin := sent(t)
	put(t, dir, photo, "looking north")
	want = contents(t, dir)
	expect(t, Push, data, target, free, Sent)
	return target, twin, want
}

// rescued returns the one folder of damaged files, which the report must name.
func rescued(t *testing.T, office string, report *Report) string {
	t.Helper()
	dirs, _ := filepath.Glob(filepath.Join(office, private, "damaged", "*"))
	if len(dirs) != 1 {
		t.Fatalf("put aside: %v", dirs)
	}
	testkit.Fails(t, report.Err(), dirs[0])
	return dirs[0]
}

func TestADamagedPhotographDoesNotHoldBackItsSurvey(t *testing.T) {
	target, twin, want := freed(t)
	office := t.TempDir()
	desk := filepath.Join(office, filepath.Base(twin))
	flip(t, twin, photo)
	for range 2 {
		report := expect(t, Pull, office, target, plain, Failed)
		got := contents(t, desk)
		if len(got) != len(want)-1 || got[recording] != want[recording] || !slices.Equal(report.Surveys[0].Damaged, []string{photo}) {
			t.Fatalf("%d files came, with %+v", len(got), report.Surveys)
		}
		testkit.Says(t, read(t, rescued(t, office, report), photo), read(t, twin, photo))
	}
	put(t, twin, photo, want[photo])
	expect(t, Pull, office, target, plain, Received)
	same(t, twin, desk)
}

func TestADamagedSurveyIsSavedApartFromTheSoundOnes(t *testing.T) {
	for _, name := range []string{recording, manifest} {
		for fault, spoil := range map[string]func(t *testing.T, dir, name string){
			"is not as it was sent": flip,
			"is missing":            func(t *testing.T, dir, name string) { testkit.Must(t, os.Remove(filepath.Join(dir, name))) },
		} {
			t.Run(name+" "+fault, func(t *testing.T) {
				target, twin, _ := freed(t)
				office := t.TempDir()
				spoil(t, twin, name)
				report := expect(t, Pull, office, target, plain, Failed)
				testkit.Fails(t, report.Err(), name+" "+fault, "not fetched")
				aside := rescued(t, office, report)
				same(t, twin, aside)
				put(t, aside, name, "mended by hand")
				expect(t, Pull, office, target, plain, Failed)
				if read(t, aside, name) != "mended by hand" || len(sites(t, office)) > 0 {
					t.Error("a repair was undone, or a damaged survey passes for a sound one")
				}
			})
		}
	}
}

func TestADamagedResultIsLeftToBeComputedAgain(t *testing.T) {
	target, twin, want := freed(t)
	office := t.TempDir()
	flip(t, twin, result)
	expect(t, Pull, office, target, plain, Received)
	if got := contents(t, filepath.Join(office, filepath.Base(twin))); len(got) != len(want)-1 || got[result] != "" {
		t.Errorf("%d of %d files came", len(got), len(want))
	}
}

func TestTheOfficesCopyRepairsTheTarget(t *testing.T) {
	target, twin, want := freed(t)
	office := t.TempDir()
	expect(t, Pull, office, target, plain, Received)
	for _, name := range []string{recording, manifest} {
		flip(t, twin, name)
		testkit.Fails(t, expect(t, Pull, office, target, verify, Failed).Err(), name, "the copy here, which is sound")
		expect(t, Push, office, target, verify, Repaired)
		testkit.Says(t, read(t, twin, name), want[name])
	}
}

// A wornDisk cannot read photographs.
type wornDisk struct{ disk }

func (d wornDisk) openFile(path string, flag int) (file, error) {
	if strings.HasSuffix(path, photo) {
		return nil, errors.New("input/output error")
	}
	return d.disk.openFile(path, flag)
}

func TestAFileThatCannotBeReadCountsAsDamaged(t *testing.T) {
	target, twin, want := freed(t)
	r := &run{dataDir: t.TempDir(), pacer: idle(t), report: &Report{}}
	r.target = tree{wornDisk{}, target, r.pacer}
	testkit.Fails(t, r.salvage(filepath.Base(twin), &Transfer{}, errDamaged), photo+" is missing or cannot be read", "the rest of the survey is here")
	testkit.Says(t, read(t, filepath.Join(r.dataDir, filepath.Base(twin)), recording), want[recording])
}

// A scratchedDisk cannot read an index, or a recording beyond its first records.
type scratchedDisk struct{ disk }

type scratchedFile struct {
	file
	io.Reader
}

func (f scratchedFile) Read(b []byte) (int, error) { return f.Reader.Read(b) }

func (d scratchedDisk) openFile(path string, flag int) (file, error) {
	fault := errors.New("input/output error")
	if strings.Contains(path, "/index/") {
		return nil, fault
	}
	f, err := d.disk.openFile(path, flag)
	if err == nil && strings.HasSuffix(path, recording) {
		f = scratchedFile{f, io.MultiReader(io.LimitReader(f, 5120), iotest.ErrReader(fault))}
	}
	return f, err
}

func TestWhatCanBeReadOfARecordingIsSaved(t *testing.T) {
	target, twin, want := freed(t)
	r := &run{dataDir: t.TempDir(), pacer: idle(t), report: &Report{}}
	r.target = tree{scratchedDisk{}, target, r.pacer}
	testkit.Fails(t, r.salvage(filepath.Base(twin), &Transfer{}, errDamaged), recording+" cannot be read beyond byte 5120", "not fetched")
	dirs, _ := filepath.Glob(filepath.Join(r.dataDir, private, "damaged", "*"))
	if len(dirs) != 1 || read(t, dirs[0], recording) != want[recording][:5120] || read(t, dirs[0], manifest) != want[manifest] {
		t.Errorf("put aside: %v", dirs)
	}
}

func TestAFolderThatIsNoSurveyIsNotSalvaged(t *testing.T) {
	target := t.TempDir()
	put(t, target, "holiday/"+photo, "the sea")
	put(t, target, "holiday/notes.txt", "rain")
	r := &run{dataDir: t.TempDir(), pacer: idle(t), report: &Report{}}
	r.target = tree{wornDisk{}, target, r.pacer}
	err := r.salvage("holiday", &Transfer{}, errDamaged)
	if came, _ := os.ReadDir(r.dataDir); !errors.Is(err, errDamaged) || len(came) > 0 {
		t.Errorf("%v came, with the error %v", came, err)
	}
}

func TestAConflictMakesNoSurveyWithoutItsRecording(t *testing.T) {
	data, dir, target, twin := sent(t)
	office := t.TempDir()
	expect(t, Pull, office, target, plain, Received)
	rename(t, filepath.Join(office, filepath.Base(twin)), "office")
	rename(t, dir, "field")
	expect(t, Push, data, target, plain, Sent)
	flip(t, twin, recording)
	report := expect(t, Pull, office, target, verify, Failed)
	testkit.Says(t, read(t, rescued(t, office, report), manifest), "field")
	if got := sites(t, office); !slices.Equal(got, []string{"office"}) {
		t.Errorf("the office has %q", got)
	}
}

// freeAsOnWindows renames no folder whose lock is open, and calls meanwhile before its first renaming.
func freeAsOnWindows(meanwhile func()) Options {
	return Options{Free: true, rename: func(from, to string) error {
		if storage.InUse(filepath.Dir(from)) {
			return fs.ErrPermission
		}
		meanwhile()
		meanwhile = func() {}
		return os.Rename(from, to)
	}}
}

func TestFreeingWhereAnOpenLockPinsItsFolder(t *testing.T) {
	data, dir, target, twin := sent(t)
	expect(t, Push, data, target, freeAsOnWindows(func() { rename(t, dir, "at the last moment") }), Skipped)
	report := expect(t, Push, data, target, freeAsOnWindows(func() {}), Sent)
	testkit.Says(t, read(t, twin, manifest), "at the last moment")
	if left, _ := filepath.Glob(filepath.Join(data, "*", manifest)); !report.Surveys[0].Freed || len(left) > 0 {
		t.Errorf("left: %v", left)
	}
}

func TestALateEditOutlivesAFolderThatCannotBeRenamedBack(t *testing.T) {
	data, dir, target, _ := sent(t)
	options := freeAsOnWindows(func() { rename(t, dir, "at the last moment") })
	forth := options.rename
	options.rename = func(from, to string) error {
		if to == dir {
			return fs.ErrPermission
		}
		return forth(from, to)
	}
	expect(t, Push, data, target, options, Failed)
	if finishFreeing(data); !slices.Equal(sites(t, data), []string{"at the last moment"}) {
		t.Errorf("left: %q", sites(t, data))
	}
}
