//go:build acceptance

package release

import (
	"bytes"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var storedSurveys = []string{huddleFolder, cornerFolder, earthquakeFolder}

// An upgrade is a later program at work on what a release has stored.
type upgrade struct {
	t               *testing.T
	released, later *tree
	*fieldwork
	// files are as the release left them.
	files  map[string][]byte
	broken []string
}

func checkStored(t *testing.T, released, later *tree) []string {
	u := &upgrade{t: t, released: released, later: later, fieldwork: released.fieldwork(t)}
	u.restore(t)
	u.files = readFolder(t, u.dir)
	u.requireFullSample()

	u.fetch()
	u.sync("before any change", "unchanged")
	u.serve()
	u.readSamples()
	u.compareFiles("after reading", u.dir, func(name string) bool { return !isCache(name) })
	u.sync("after reading", "unchanged", "sent")
	u.rewrite()
	u.sync("after an edit", "unchanged", "sent")
	u.compareFiles("after an edit", u.dir, func(name string) bool { return !isCache(name) && path.Base(name) != "survey.json" })
	u.recordCalibrated()
	return u.broken
}

// isCache reports whether a later program may write a file anew merely by reading and syncing.
func isCache(name string) bool {
	return path.Base(name) == "result.json" || strings.Contains(name, "/.")
}

func (u *upgrade) failf(format string, args ...any) {
	u.broken = append(u.broken, fmt.Sprintf(format, args...))
}

func (u *upgrade) holds(name string, stored, later any) {
	u.broken = append(u.broken, lostValues(name+": ", stored, later)...)
}

func (u *upgrade) document(name string) any {
	return decode(u.t, readFile(u.t, filepath.Join(u.dir, name)))
}

// requireFullSample sees that the release has stored all that the check is meant to open.
func (u *upgrade) requireFullSample() {
	for _, name := range []string{
		dataFolder + "/calibration.json", cornerFolder + "/setup-2.mseed", cornerFolder + "/calibration-2.json",
		cornerFolder + "/profile.json", cornerFolder + "/.sync.json", earthquakeFolder + "/borehole.json",
	} {
		if len(u.files[name]) == 0 {
			u.t.Fatalf("the release did not store %s", name)
		}
	}
	edited := elements(lookUp(u.stored[cornerFolder+"/survey.json"], "setups"))[0]
	if lookUp(edited, "recorded_layout") == nil || lookUp(edited, "exclude") == nil {
		u.t.Fatalf("the release did not store the edit: %v", edited)
	}
}

// compareFiles sees that each chosen file is in dir as the release wrote it.
func (u *upgrade) compareFiles(when, dir string, chosen func(name string) bool) {
	now := readFolder(u.t, dir)
	for _, name := range slices.Sorted(maps.Keys(u.files)) {
		if chosen(name) && !bytes.Equal(u.files[name], now[name]) {
			u.failf("%s is changed or missing %s", name, when)
		}
	}
}

// fetch restores the surveys from the release's target into an empty folder.
func (u *upgrade) fetch() {
	office := u.t.TempDir()
	u.expectOutcomes("a fetch", u.later.tsuji(u.t, u.dir, "sync --from "+targetFolder+" --data", filepath.Join(office, dataFolder)), "received")
	u.compareFiles("after a fetch", office, func(name string) bool {
		return slices.Contains(storedSurveys, path.Dir(name)) && !strings.HasPrefix(path.Base(name), ".")
	})
}

func (u *upgrade) sync(when string, allowed ...string) {
	u.expectOutcomes("a sync "+when, u.later.tsuji(u.t, u.dir, "sync --verify --data "+dataFolder+" --to "+targetFolder), allowed...)
}

func (u *upgrade) expectOutcomes(what string, report any, allowed ...string) {
	transfers := elements(lookUp(report, "surveys"))
	if len(transfers) != len(storedSurveys) {
		u.failf("%s met %d surveys of %d", what, len(transfers), len(storedSurveys))
	}
	for _, transfer := range transfers {
		outcome, _ := lookUp(transfer, "outcome").(string)
		if !slices.Contains(allowed, outcome) || lookUp(transfer, "name") != lookUp(transfer, "folder") {
			u.failf("%s gave %v, want one of %q under the same name", what, transfer, allowed)
		}
	}
}

// serve sees that the daemon gives back every stored value.
func (u *upgrade) serve() {
	lastPlan := u.released.tour(u.t).lastPlan
	writeFile(u.t, filepath.Join(u.dir, lastPlanFile), string(lastPlan))
	d := u.later.start(u.t, u.dir, "serve --data "+dataFolder)
	defer d.stop()
	u.holds(lastPlanFile, decode(u.t, lastPlan), lookUp(d.get("/status"), "last_plan"))
	listed := elements(lookUp(d.get("/surveys"), "surveys"))
	hasError := func(summary any) bool { return lookUp(summary, "error") != nil }
	if len(listed) != len(storedSurveys) || slices.ContainsFunc(listed, hasError) {
		u.failf("the surveys are listed as %v", listed)
	}
	for _, folder := range storedSurveys {
		opened := d.get("/surveys/" + path.Base(folder))
		u.holds(folder+"/survey.json", u.stored[folder+"/survey.json"], lookUp(opened, "survey"))
		u.compareResult(folder+"/result.json", lookUp(opened, "result"))
	}
	profile, event := cornerFolder+"/profile.json", earthquakeFolder+"/borehole.json"
	u.holds(profile, u.stored[profile], lookUp(d.get("/surveys/corner/profile"), "profile"))
	u.holds(event, u.stored[event], d.get("/surveys/earthquake/earthquake"))
}

// compareResult asks every value of a result that is served from the release's file. One that was computed again
// may have other numbers, and must have every key.
func (u *upgrade) compareResult(name string, served any) {
	if bytes.Equal(u.files[name], readFile(u.t, filepath.Join(u.dir, name))) {
		u.holds(name, u.stored[name], served)
		return
	}
	u.broken = append(u.broken, lostKeys(name+", computed again: ", []any{u.stored[name]}, []any{served})...)
}

// readSamples sees that both programs find the same samples in the recordings.
func (u *upgrade) readSamples() {
	for _, folder := range storedSurveys {
		u.holds("tsuji info "+folder, u.released.tsuji(u.t, u.backup, "info "+folder), u.later.tsuji(u.t, u.dir, "info "+folder))
	}
}

// rewrite has the later program write each survey.json and result.json anew, by changing the notes.
func (u *upgrade) rewrite() {
	const notes = "revisited"
	for _, folder := range storedSurveys {
		u.later.tsuji(u.t, u.dir, "edit --notes "+notes+" "+folder)
		want := decode(u.t, u.files[folder+"/survey.json"])
		lookUp(want, "site").(map[string]any)["notes"] = notes
		u.holds(folder+"/survey.json after an edit", want, u.document(folder+"/survey.json"))
	}
	u.later.tsuji(u.t, u.dir, "reanalyse "+dataFolder)
	for _, folder := range storedSurveys {
		name := folder + "/result.json"
		u.broken = append(u.broken, lostKeys(name+", analysed again: ", []any{u.stored[name]}, []any{u.document(name)})...)
	}
	if lookUp(u.document(cornerFolder+"/result.json"), "array", "calibrated") != true {
		u.failf("%s is analysed again without its calibration", cornerFolder)
	}
}

// recordCalibrated sees that a new survey gets the whole of the release's calibration.
func (u *upgrade) recordCalibrated() {
	const name = dataFolder + "/calibration.json"
	folder, _ := lookUp(u.later.tsuji(u.t, u.dir, "record --sim --mismatch 0.1 --speed 0 --duration 5 --data "+dataFolder), "folder").(string)
	u.holds(name+" in a new survey", u.stored[name], u.document(folder+"/calibration-1.json"))
}
