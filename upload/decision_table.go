package upload

// none stands for an empty cell.
const none facts = 0

// rules decide what is overwritten. Exactly one holds for any facts, so their order
// does not matter. docs/sync.md has the same table, and a test compares the two.
var rules = []rule{
	// direction, file, copy, is, is not, action, reason
	{eitherWay, anyFile, identical, none, none, skip, "Both sides have it."},
	{eitherWay, anyFile, absent, none, none, write, "Nothing is in the way."},

	{sending, recordingFile, damaged, none, none, repair, "The index shows that this very recording was there."},
	{sending, recordingFile, different, none, none, refuse, "A recording has no later version, so this is another."},

	{sending, otherFile, damaged, none, none, repair, "The index shows that this version was there. What is there now is put aside."},
	{sending, otherFile, different, decayed, none, refuse, "No one has edited it here, so the target may have the only sound copy."},
	{sending, otherFile, different, agreed, decayed, replace, "Only this side has changed it."},
	{sending, otherFile, different, builtOn, decayed | agreed, keep, "Someone has edited this version further."},
	{sending, otherFile, different, outdated, decayed | agreed | builtOn, replace, "The target is a stick that missed some runs."},
	{sending, otherFile, different, none, decayed | agreed | builtOn | outdated, refuse, "Both sides have changed it, or it is another survey's."},

	{sending, computedFile, unlike, overtaken, none, skip, "It was computed for an earlier `survey.json`."},
	{sending, computedFile, damaged, none, overtaken, repair, "The index shows that this version was there."},
	{sending, computedFile, different, agreed, overtaken, replace, "Only this side has computed it again."},
	{sending, computedFile, different, builtOn, overtaken | agreed, keep, "Someone has computed it again since."},
	{sending, computedFile, different, none, overtaken | agreed | builtOn, replace, "It is no one's work, and can be computed again."},

	{fetching, recordingFile, unlike, agreed, none, repair, "This very recording was here. What is here now is put aside."},
	{fetching, recordingFile, unlike, none, agreed, refuse, "A recording has no later version, so this is another."},

	{fetching, otherFile, unlike, agreed, none, keep, "Only this side has changed it."},
	{fetching, otherFile, unlike, builtOn, agreed, replace, "The target's version was made from this one."},
	{fetching, otherFile, unlike, unindexed, agreed | builtOn, replace, "Only the target has changed it."},
	{fetching, otherFile, unlike, none, agreed | builtOn | unindexed, refuse, "Both sides have changed it, or it is another survey's."},

	{fetching, computedFile, unlike, agreed, none, keep, "Only this side has computed it again."},
	{fetching, computedFile, unlike, overtaken, agreed, skip, "It was computed for an earlier `survey.json`."},
	{fetching, computedFile, unlike, none, agreed | overtaken, replace, "It is no one's work, and can be computed again."},
}
