package catalogue

// DamagedFile passes on a file reader's warning, which names the file and the place.
type DamagedFile struct {
	wording
	Detail string
}

var _ = enter(Entry{
	Code: "damaged_file", Topic: Recording, Meaning: "Part of a file could not be read, or not for certain, as with an unknown time zone.",
	Brief: "ファイルに、読み取れない部分か解釈の不確かな部分があります。",
}, worded[DamagedFile](
	"{detail}.",
	"ファイルに、読み取れない部分か解釈の不確かな部分があります。（{detail}）"))

// Files that are passed over.
type (
	// FileSkipped names one.
	FileSkipped struct {
		wording
		Cause error
	}
	// MoreFilesSkipped counts those that are too many to name.
	MoreFilesSkipped struct {
		wording
		Value  float64
		Folder string
	}
)

var _ = enter(Entry{
	Code: "file_skipped", Topic: Recording,
	Meaning: "A file in a folder is no recording that can be read, and is passed over. `value` counts those beyond the first ten.",
	Brief:   "読み込まなかったファイルがあります。",
}, worded[FileSkipped](
	"A file is passed over. {cause}.",
	"読み込まなかったファイルがあります：{cause}",
), worded[MoreFilesSkipped](
	"{value:.0f} more files in {folder} are passed over.",
	"{folder} には、ほかにも読み込まなかったファイルが {value:.0f} 個あります。"))

// VerticalAssumed is for files that name no components.
type VerticalAssumed struct{ wording }

var _ = enter(Entry{Code: "vertical_assumed", Topic: Recording, Meaning: "The files name no components, so each channel is taken as a vertical sensor."},
	worded[VerticalAssumed](
		"The files name no components, so each channel is taken as a vertical sensor. If that is wrong, give the components.",
		"ファイルに成分の指定がないため、各チャンネルを上下動センサーとみなしました。違う場合は成分を指定してください。"))

// StartAssumed is for files that give no time.
type StartAssumed struct{ wording }

var _ = enter(Entry{Code: "start_assumed", Topic: Recording, Meaning: "The files give no start time, and are taken to have started together."},
	worded[StartAssumed](
		"The files give no start time, so they are taken to have started together.",
		"ファイルに開始時刻がないため、すべて同時に始まったものとみなしました。"))

// Trimmed names the shortest of some records, and the time that they share.
type Trimmed struct {
	wording
	Station string
	Seconds float64
}

var _ = enter(Entry{
	Code: "trimmed", Topic: Recording, Meaning: "The records' ends differ by more than two samples, and only their common span is analysed, or written by `convert`.",
	Brief: "記録の開始・終了時刻がそろっていないため、共通する時間だけを使います。最も短いのは {station} の記録です。",
}, worded[Trimmed](
	"The records start or end at different times, and are trimmed to the {seconds:.6g} s that they share. That of {station} is the shortest.",
	"記録の開始・終了時刻がそろっていないため、共通する {seconds:.6g} 秒間だけを使います。最も短いのは {station} の記録です。"))

// CornerAssumed names the stations of an L in the order in which they were taken.
type CornerAssumed struct {
	wording
	Station, First, Second string
}

var _ = enter(Entry{
	Code: "corner_assumed", Topic: Array, Meaning: "The first station was taken as the corner.",
	Brief: "{station} をL字の角とみなしました。違う場合は、角を先頭にして観測点を指定してください。",
}, worded[CornerAssumed](
	"{station} is taken as the corner, and {first} and {second} as the ends of the legs. If that is wrong, name the stations, corner first.",
	"{station} をL字の角、{first} と {second} を辺の端とみなしました。違う場合は、角を先頭にして観測点を指定してください。"))

// SeveralStations says whose H/V is given.
type SeveralStations struct {
	wording
	Chosen, Stations string
}

var _ = enter(Entry{
	Code: "several_stations", Topic: HV, Meaning: "The first of several stations was analysed.",
	Brief: "記録に複数の観測点があるため、最初の3成分観測点のH/Vを示します。他の観測点は名前で指定してください。",
}, worded[SeveralStations](
	"This is the H/V of {chosen}. The records hold {stations}; name one to choose it.",
	"{chosen} のH/Vです。記録には {stations} があり、他の観測点は名前で指定できます。"))
