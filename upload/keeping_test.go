package upload

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// recordAgain puts another survey where one was, and leaves its hidden files.
func recordAgain(t *testing.T, dir string) {
	text := strings.Replace(read(t, dir, manifest), `"id": "`, `"id": "another-`, 1)
	put(t, dir, manifest, text)
	put(t, dir, manifestCopy, text)
	put(t, dir, recording, "the only copy")
}

func TestAnotherSurveysRecordingIsNotTakenForDamage(t *testing.T) {
	t.Run("at the target", func(t *testing.T) {
		data, dir, target, twin := sent(t)
		recordAgain(t, twin)
		name := expect(t, Push, data, target, verify, Diverged).Surveys[0].Name
		same(t, dir, filepath.Join(target, name))
		testkit.Says(t, read(t, twin, recording), "the only copy")
	})
	t.Run("here", func(t *testing.T) {
		data, dir, target, twin := sent(t)
		recordAgain(t, dir)
		folder := expect(t, Pull, data, target, plain, Diverged).Surveys[0].Folder
		same(t, twin, filepath.Join(data, folder))
		testkit.Says(t, read(t, dir, recording), "the only copy")
	})
}

func TestAFetchKeepsTheRecordingThatItReplaces(t *testing.T) {
	data, dir, target, twin := sent(t)
	put(t, dir, recording, "recovered by hand")
	expect(t, Pull, data, target, plain, Repaired)
	same(t, dir, twin)
	kept, _ := filepath.Glob(filepath.Join(data, private, "replaced/*/*", recording))
	if len(kept) != 1 || read(t, kept[0], "") != "recovered by hand" {
		t.Errorf("put aside: %v", kept)
	}
}

func TestAHiddenFileKeepsASurveyFromBeingFreed(t *testing.T) {
	data, dir, target, _ := sent(t)
	for _, name := range []string{".notes.txt", ".old/" + recording, "photos/.site.jpg"} {
		put(t, dir, name, "never sent")
		testkit.Fails(t, expect(t, Push, data, target, free, Failed).Err(), "not freed", name)
		testkit.Must(t, os.Remove(filepath.Join(dir, name)))
	}
	for _, litter := range []string{manifestCopy, "._survey.json", ".result.json.123", "..sync.json.45"} {
		put(t, dir, litter, "{}")
	}
	if !expect(t, Push, data, target, free, Unchanged).Surveys[0].Freed {
		t.Error("litter kept the survey")
	}
}

func TestWhatCouldNotBeFetchedIsNeitherSentNorFreed(t *testing.T) {
	t.Parallel()
	for folder, name := range map[string]string{"shift-jis": "\x89\xa1\x95l.jpg", "zip": `photos\a.jpg`, `a\b`: "a.jpg", "lost+found": "a.jpg"} {
		data, target := t.TempDir(), t.TempDir()
		dir := newSurvey(t, data, folder)
		if os.WriteFile(filepath.Join(dir, name), []byte("photo"), 0o644) != nil {
			continue // this file system has no such names
		}
		testkit.Fails(t, expect(t, Push, data, target, free, Failed).Err(), "rename it")
		testkit.Says(t, read(t, dir, name), "photo")
	}
}

// A caselessDisk takes capitals for small letters in the names of photographs, as FAT does in all.
type caselessDisk struct{ disk }

func (d caselessDisk) openFile(path string, flag int) (file, error) {
	return d.disk.openFile(strings.Replace(path, ".JPG", ".jpg", 1), flag)
}

func TestFreeingReadsTheFilesWhereTheyCameToRest(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	dir := newSurvey(t, data, "a")
	put(t, dir, "site.JPG", "north")
	put(t, dir, "site.jpg", "south")
	if read(t, dir, "site.JPG") != "north" {
		t.Skip("this file system cannot hold both")
	}
	r := &run{Options: Options{Verify: true, Free: true}, dataDir: data, pacer: idle(t), report: &Report{}}
	r.target = tree{caselessDisk{}, t.TempDir(), r.pacer}
	testkit.Fails(t, r.push(dir, readRecord(dir, ""), &Transfer{}), "not freed", "site.JPG")
	testkit.Says(t, read(t, dir, "site.JPG"), "north")
}

func TestTwoProfilesOfOneSurveyAreNoConflict(t *testing.T) {
	data, dir, target, _ := sent(t)
	office := t.TempDir()
	expect(t, Pull, office, target, plain, Received)
	put(t, filepath.Join(office, filepath.Base(dir)), "profile.json", "of the office")
	put(t, dir, "profile.json", "of the unit")
	expect(t, Push, data, target, plain, Sent)
	expect(t, Pull, office, target, plain, Received)
	put(t, filepath.Join(office, filepath.Base(dir)), "profile.json", "of the office, again")
	expect(t, Push, office, target, plain, Sent)
	put(t, dir, "profile.json", "of the unit, again")
	expect(t, Push, data, target, plain, Sent)
}

func TestSticksThatTakeTurnsEachGetEveryChange(t *testing.T) {
	data, dir, target, twin := sent(t)
	drawer := filepath.Join(t.TempDir(), "first stick")
	testkit.Must(t, os.CopyFS(drawer, os.DirFS(target)))
	put(t, dir, "setup-2.mseed", "more")
	rename(t, dir, "extended")
	expect(t, Push, data, target, plain, Sent)

	testkit.Must(t, os.RemoveAll(target))
	testkit.Must(t, os.Rename(drawer, target))
	expect(t, Push, data, target, plain, Sent)
	same(t, dir, twin)
}
