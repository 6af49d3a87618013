package catalogue

// Busy is the error busy.
type Busy struct{ wording }

var _ = enter(Entry{Code: "busy", Topic: Errors, Meaning: "A survey is being recorded or edited."},
	worded[Busy](
		"a survey is being recorded",
		"測定中です。測定が終わってからやり直してください。"))

// Idle is the error idle.
type Idle struct{ wording }

var _ = enter(Entry{Code: "idle", Topic: Errors, Meaning: "There is no recording to stop."},
	worded[Idle](
		"no survey is being recorded",
		"測定中ではありません。"))

// NoSource is the error no_source.
type NoSource struct{ wording }

var _ = enter(Entry{Code: "no_source", Topic: Errors, Meaning: "The unit has no sensors."},
	worded[NoSource](
		"this unit has no sensors, and only serves stored surveys",
		"この装置にはセンサーがなく、保存済みの測定の閲覧だけができます。"))

// DiskFull is the error disk_full.
type DiskFull struct{ wording }

// NoRoomToStart is the error disk_full.
type NoRoomToStart struct {
	wording
	Kilobytes int64
	Folder    string
}

var _ = enter(Entry{
	Code: "disk_full", Topic: Errors, Meaning: "Only the disk's reserve is left.",
	Brief: "ディスクが満杯です。測定データを本体からコピーして、空きを作ってください。",
},
	worded[DiskFull](
		"the disk is full",
		"ディスクが満杯です。測定データを本体からコピーして、空きを作ってください。"),
	worded[NoRoomToStart](
		"the disk is full, with {kilobytes} kB left in {folder}: copy surveys off it and free space",
		"ディスクが満杯です（{folder} の空きは {kilobytes} kB）。測定データを本体からコピーして、空きを作ってください。"))

// SourceFailed is the error source_failed.
type SourceFailed struct {
	wording
	Cause error
}

var _ = enter(Entry{Code: "source_failed", Topic: Errors, General: true, Meaning: "The samples stopped coming."},
	worded[SourceFailed](
		"the source failed: {cause}",
		"センサーからのデータが途絶えました。電源と配線を確認してください。"))

// SourceEnded is the error source_ended.
type SourceEnded struct{ wording }

var _ = enter(Entry{Code: "source_ended", Topic: Errors, Meaning: "The source had no more samples while the ground was still shaking."},
	worded[SourceEnded](
		"its samples ended while the ground was shaking",
		"揺れている間にデータが終わりました。"))

// SignalLost is the error signal_lost.
type SignalLost struct {
	wording
	Station string
}

var _ = enter(Entry{Code: "signal_lost", Topic: Errors, Meaning: "During an earthquake, a sensor's samples were missing or constant for over 2 s."},
	worded[SignalLost](
		"{station} gave no more signal",
		"{station} の信号が途絶えました。ケーブルと電源を確認してください。"))

// MonitorStopped is the error monitor_stopped.
type MonitorStopped struct{ wording }

var _ = enter(Entry{Code: "monitor_stopped", Topic: Errors, Meaning: "The monitor was stopped during an earthquake."},
	worded[MonitorStopped](
		"the monitor was stopped",
		"監視が停止されました。"))

// NotWritten is the error not_written.
type NotWritten struct {
	wording
	Cause error
}

var _ = enter(Entry{Code: "not_written", Topic: Errors, General: true, Meaning: "The recording could not be written."},
	worded[NotWritten](
		"the recording could not be written: {cause}",
		"記録を書き込めませんでした。カードを確認してください。"))

// FolderTaken is the error folder_taken.
type FolderTaken struct {
	wording
	Folder string
}

var _ = enter(Entry{Code: "folder_taken", Topic: Errors, Meaning: "A new survey's folder already holds one."},
	worded[FolderTaken](
		"{folder} already holds a survey, and a recording is never overwritten",
		"このフォルダーには測定がすでにあります。記録は上書きしません。"))

// NotASurvey is the error not_a_survey.
type NotASurvey struct {
	wording
	Folder string
	Cause  error
}

var _ = enter(Entry{Code: "not_a_survey", Topic: Errors, Meaning: "The folder has no `survey.json`."},
	worded[NotASurvey](
		"{folder} is not a survey folder: {cause}",
		"測定のフォルダーが見つからないか、必要なファイルがありません。"))

// LaterFormat is the error later_format.
type LaterFormat struct {
	wording
	Found, Known int
}

var _ = enter(Entry{Code: "later_format", Topic: Errors, Meaning: "A later tsuji wrote the file."},
	worded[LaterFormat](
		"it has format version {found}, and this program reads up to {known}: use a newer tsuji",
		"新しい版で作られたファイルです。tsuji を更新してください。"))

// NoFormat is the error no_format.
type NoFormat struct{ wording }

var _ = enter(Entry{Code: "no_format", Topic: Errors, Meaning: "The file gives no format version."},
	worded[NoFormat](
		"it has no format version",
		"ファイルに形式の版が書かれていません。"))

// UnusableCalibration is the error unusable_calibration.
type UnusableCalibration struct{ wording }

var _ = enter(Entry{Code: "unusable_calibration", Topic: Errors, Meaning: "The file holds a huddle that failed."},
	worded[UnusableCalibration](
		"it is not a usable calibration",
		"使える校正データではありません。"))

// OtherSensors is the error other_sensors.
type OtherSensors struct{ wording }

var _ = enter(Entry{Code: "other_sensors", Topic: Errors, Meaning: "The calibration is for other sensors or gains."},
	worded[OtherSensors](
		"it was made with other sensors or gains",
		"別のセンサーまたはゲインで作られた校正データです。"))

// NotInCalibration is the error not_in_calibration.
type NotInCalibration struct {
	wording
	Station string
}

var _ = enter(Entry{Code: "not_in_calibration", Topic: Errors, Meaning: "The calibration lacks a station's vertical."},
	worded[NotInCalibration](
		"the calibration has no vertical channel of station {station}",
		"校正データに {station} の上下動成分がありません。"))

// NoCurveToInvert is the error no_curve_to_invert.
type NoCurveToInvert struct{ wording }

var _ = enter(Entry{Code: "no_curve_to_invert", Topic: Errors, Meaning: "The survey has too little of a trusted curve for a Vs profile."},
	worded[NoCurveToInvert](
		"the survey has no trusted dispersion curve to invert: see its findings",
		"逆解析に使える分散曲線がありません。所見を確認してください。"))

// InversionFailed is the error inversion_failed.
type InversionFailed struct {
	wording
	Cause error
}

var _ = enter(Entry{Code: "inversion_failed", Topic: Errors, General: true, Meaning: "The inversion ended in a fault of the program."},
	worded[InversionFailed](
		"the inversion failed: {cause}",
		"逆解析に失敗しました。"))
