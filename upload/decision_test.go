package upload

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

var (
	directions = []facts{sending, fetching}
	fileKinds  = []facts{recordingFile, computedFile, otherFile}
	copies     = []facts{absent, identical, damaged, different}
	history    = []facts{agreed, builtOn, outdated, unindexed, decayed, overtaken}
)

// factNames are the words of docs/sync.md.
var factNames = map[facts]string{
	sending: "send", fetching: "fetch",
	recordingFile: "recording", computedFile: "computed", otherFile: "other",
	absent: "absent", identical: "identical", damaged: "damaged", different: "different",
	agreed: "agreed", builtOn: "built on", outdated: "outdated", unindexed: "unindexed", decayed: "decayed", overtaken: "overtaken",
}

func (f facts) names() (names []string) {
	for _, fact := range slices.Concat(directions, fileKinds, copies, history) {
		if f&fact != 0 {
			names = append(names, factNames[fact])
		}
	}
	return names
}

// everyCombination has one direction, one kind of file and one state of the copy, with any of the history.
func everyCombination() []facts {
	choices := [][]facts{directions, fileKinds, copies}
	for _, fact := range history {
		choices = append(choices, []facts{none, fact})
	}
	all := []facts{none}
	for _, choice := range choices {
		var longer []facts
		for _, f := range all {
			for _, fact := range choice {
				longer = append(longer, f|fact)
			}
		}
		all = longer
	}
	return all
}

func TestExactlyOneRuleHoldsForAnyFacts(t *testing.T) {
	var tried facts
	used := make([]bool, len(rules))
	for _, f := range everyCombination() {
		var rows []int
		for i, r := range rules {
			if r.holds(f) {
				rows = append(rows, i+1)
				used[i] = true
			}
		}
		if len(rows) != 1 {
			t.Errorf("for %q the rows %v hold", f.names(), rows)
		}
		tried |= f
	}
	for i, r := range rules {
		if !used[i] || (r.direction|r.file|r.copy|r.is|r.isNot)&^tried != 0 {
			t.Errorf("row %d never holds, or has a fact that was not tried", i+1)
		}
	}
}

// A repair restores the content that the destination is on record as having had.
func TestARecordingIsNeverOverwrittenByDifferentContent(t *testing.T) {
	for _, f := range everyCombination() {
		if f&recordingFile == 0 || f&unlike == 0 {
			continue
		}
		onRecord := f&sending != 0 && f&damaged != 0 || f&fetching != 0 && f&agreed != 0
		want := refuse
		if onRecord {
			want = repair
		}
		if got := decide(f); got != want {
			t.Errorf("%q: %s, want %s", f.names(), got, want)
		}
	}
}

func TestWorkIsReplacedOnlyByAVersionThatFollowsIt(t *testing.T) {
	for _, f := range everyCombination() {
		follows := f&fetching != 0 && f&(builtOn|unindexed) != 0 || f&sending != 0 && f&(agreed|outdated) != 0 && f&decayed == 0
		switch action := decide(f); {
		case action == write && f&absent == 0:
			t.Errorf("%q: it is written as if nothing were there", f.names())
		case action == replace && f&computedFile == 0 && !follows:
			t.Errorf("%q: it is replaced", f.names())
		}
	}
}

func TestTheManualShowsTheRules(t *testing.T) {
	cell := func(f, all facts) string {
		if f == all {
			return "any"
		}
		return strings.Join(f.names(), " or ")
	}
	table := "| Direction | File | Copy | History | Action | Reason |\n|---|---|---|---|---|---|\n"
	for _, r := range rules {
		conditions := r.is.names()
		for _, name := range r.isNot.names() {
			conditions = append(conditions, "not "+name)
		}
		table += fmt.Sprintf("| %s | %s | %s | %s | %s | %s |\n",
			cell(r.direction, eitherWay), cell(r.file, anyFile), cell(r.copy, none), strings.Join(conditions, ", "), r.action, r.reason)
	}
	manual := strings.ReplaceAll(read(t, "../docs", "sync.md"), "\r\n", "\n")
	if !strings.Contains(manual, table+"\n") {
		t.Errorf("docs/sync.md should have this table:\n%s", table)
	}
	for _, fact := range slices.Concat(fileKinds, copies, history) {
		testkit.Says(t, manual, "\n| "+factNames[fact]+" |")
	}
}

func TestADecayedPhotographDoesNotReplaceItsSoundCopy(t *testing.T) {
	data, dir, target, twin := sent(t)
	put(t, dir, "site.jpg", "as it was taken")
	expect(t, Push, data, target, plain, Sent)
	flip(t, dir, "site.jpg")
	decayedPhotograph := read(t, dir, "site.jpg")
	second := expect(t, Push, data, target, free, Diverged).Surveys[0].Name
	if read(t, twin, "site.jpg") != "as it was taken" || read(t, filepath.Join(target, second), "site.jpg") != decayedPhotograph {
		t.Error("the target does not have both versions")
	}
}

func TestAPhotographThatIsReplacedIsPutAside(t *testing.T) {
	data, dir, target, _ := sent(t)
	put(t, dir, "site.jpg", "as it was taken")
	expect(t, Push, data, target, plain, Sent)
	flip(t, dir, "site.jpg")
	// A fetch or a failed run leaves the ledger without the times that would show the decay.
	for address, rec := range readLedger(dir) {
		rec.Settled = nil
		rec.save(dir, address)
	}
	expect(t, Push, data, target, free, Sent)
	aside, err := fs.Glob(os.DirFS(target), private+"/replaced/*/*/*")
	if err != nil || len(aside) != 1 || read(t, target, aside[0]) != "as it was taken" {
		t.Errorf("put aside: %q, %v", aside, err)
	}
}

func TestALargeFileThatWasEditedAtTheTargetIsPutAside(t *testing.T) {
	data, dir, target, twin := sent(t)
	put(t, dir, "films/site.mp4", "as it was taken")
	expect(t, Push, data, target, plain, Sent)
	testkit.Must(t, os.Truncate(filepath.Join(twin, "films/site.mp4"), maxSmall+1))
	expect(t, Push, data, target, plain, Repaired)
	same(t, dir, twin)
	aside, err := fs.Glob(os.DirFS(target), private+"/replaced/*/*/films/site.mp4")
	if err != nil || len(aside) != 1 || len(read(t, target, aside[0])) != maxSmall+1 {
		t.Errorf("put aside: %q, %v", aside, err)
	}
}
