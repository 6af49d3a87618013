//go:build acceptance

package release

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// These are the folders that fieldwork makes.
const (
	dataFolder       = "surveys"
	targetFolder     = "target"
	huddleFolder     = dataFolder + "/huddle"
	cornerFolder     = dataFolder + "/corner"
	earthquakeFolder = dataFolder + "/earthquake"
)

// fieldwork is what one program printed and stored in a day's work on simulated ground.
type fieldwork struct {
	// dir is where it ran. A sync remembers its target by the absolute path, so the surveys belong here.
	dir string
	// backup is a copy of dir that nothing changes.
	backup          string
	printed, stored documents
}

// fieldwork has the program store a huddle, an edited survey of two set-ups with its profile, and an earthquake,
// and sync them to a folder.
func (tr *tree) fieldwork(t *testing.T) *fieldwork {
	return tr.written.get(func() *fieldwork {
		const sensors = " --sim --mismatch 0.1 --speed 0"
		const street = sensors + " --all-modes --traffic 1"
		f := &fieldwork{dir: newFolder(t, tr.work, "fieldwork"), printed: documents{}}
		run := func(name, line string) { f.printed["tsuji "+name] = tr.tsuji(t, f.dir, line) }

		run("calibrate", "calibrate --duration 130 --data "+dataFolder+sensors)
		f.nameNewSurvey(t, huddleFolder)
		run("record", "record --duration 200 --site Corner --notes paved --location 35.5,139.5 --data "+dataFolder+street)
		f.nameNewSurvey(t, cornerFolder)
		run("record --add-to", "record --duration 150 --legs 5 --add-to "+cornerFolder+street)
		run("edit", "edit --setup 1 --legs 10,10.1 --third 14.2 --exclude 0:20 "+cornerFolder)
		run("invert", "invert "+cornerFolder)
		run("monitor", "monitor --sim --count 1 --speed 0 --data "+dataFolder)
		f.nameNewSurvey(t, earthquakeFolder)
		run("sync --to", "sync --data "+dataFolder+" --to "+targetFolder)

		f.stored = f.readDocuments(t)
		f.backup = f.dir + "-backup"
		copyFolder(t, f.dir, f.backup)
		return f
	})
}

// nameNewSurvey replaces the random name of the survey that was just made, so that two programs' files correspond.
func (f *fieldwork) nameNewSurvey(t *testing.T, name string) {
	made, err := filepath.Glob(filepath.Join(f.dir, dataFolder, "[0-9]*"))
	if err != nil || len(made) != 1 {
		t.Fatalf("the new surveys are %q, want one: %v", made, err)
	}
	testkit.Must(t, os.Rename(made[0], filepath.Join(f.dir, name)))
}

// readDocuments decodes every JSON file. A key that is a path is made relative.
func (f *fieldwork) readDocuments(t *testing.T) documents {
	stored := documents{}
	for path, content := range readFolder(t, f.dir) {
		if strings.HasSuffix(path, ".json") {
			stored[path] = decode(t, []byte(strings.ReplaceAll(string(content), f.dir+"/", "")))
		}
	}
	return stored
}

// restore puts the folder back as the program left it.
func (f *fieldwork) restore(t *testing.T) {
	testkit.Must(t, os.RemoveAll(f.dir))
	copyFolder(t, f.backup, f.dir)
}

// copy returns a folder with the same content, for work that need not be in the same place.
func (f *fieldwork) copy(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "fieldwork")
	copyFolder(t, f.backup, dir)
	return dir
}

// simulatedUnit returns the configuration of a unit that runs at a multiple of real time.
func simulatedUnit(speed int) string {
	return fmt.Sprintf("source = \"sim\"\ndata = %q\n[sim]\nspeed = %d\n[sync]\nto = %q\n", dataFolder, speed, targetFolder)
}
