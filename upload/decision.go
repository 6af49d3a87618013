package upload

import "slices"

// Facts are all that decides what becomes of one file. A set of them is their bitwise or.
type facts uint

const (
	// The direction: one of these holds.
	sending facts = 1 << iota
	fetching

	// The file: one of these holds. A computed one is a result or a profile.
	recordingFile
	computedFile
	otherFile

	// The copy at the destination: one of these holds. It is absent if neither the folder
	// nor its index has one, and damaged if only the index has what would be sent.
	absent
	identical
	damaged
	different

	// The history: any of these may hold.

	// agreed: the target's version is the last that both sides had alike, or one that this side has tried to send since.
	agreed
	// builtOn: the target's index lists the local version among those that the target's replaced.
	builtOn
	// outdated: the target's version was agreed once, and the target has never had the one that was agreed last.
	outdated
	// unindexed: the target has no index, and the local version is the last that both sides had alike.
	unindexed
	// decayed: the local file's content has changed, and its size and time have not.
	decayed
	// overtaken: the destination's survey.json is the later one.
	overtaken
)

const (
	eitherWay = sending | fetching
	anyFile   = recordingFile | computedFile | otherFile
	unlike    = damaged | different
)

// An action is what a run does with a file.
type action string

const (
	// skip copies nothing.
	skip action = "skip"
	// keep copies nothing, since the destination has the later version.
	keep action = "keep"
	// write copies to where there is no file.
	write action = "write"
	// replace copies a later version over an earlier one.
	replace action = "replace"
	// repair copies the version that the destination is known to have had over what it has now.
	repair action = "repair"
	// refuse copies none of the survey's files to this name. The survey takes a second one.
	refuse action = "refuse"
)

// A rule is a row of the table.
type rule struct {
	// The direction, the file and the copy must each be one of these.
	direction, file, copy facts
	// Of the history, all of is must hold, and none of isNot.
	is, isNot facts
	action    action
	reason    string
}

func (r rule) holds(f facts) bool {
	applies := f&r.direction != 0 && f&r.file != 0 && f&r.copy != 0
	return applies && f&r.is == r.is && f&r.isNot == 0
}

// decide returns the action of the one rule that holds.
func decide(f facts) action {
	i := slices.IndexFunc(rules, func(r rule) bool { return r.holds(f) })
	if i < 0 {
		return refuse // a test shows that the table has no gap
	}
	return rules[i].action
}
