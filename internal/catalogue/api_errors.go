package catalogue

// The API's refusals of a caller.
type (
	// OnlyLocalhost is a unit without a passphrase, called by another name.
	OnlyLocalhost struct{ wording }
	// UnknownHostName is a name that is not among the unit's.
	UnknownHostName struct{ wording }
	// LoginNeeded is a caller without a session.
	LoginNeeded struct {
		wording
		Path string
	}
)

var _ = enter(Entry{
	Code: "wrong_host_name", Topic: Errors, Meaning: "The unit was called by a name that it does not answer to.",
	Brief: "この名前では接続できません。",
},
	worded[OnlyLocalhost](
		"this unit answers only to localhost",
		"この装置には localhost からのみ接続できます。"),
	worded[UnknownHostName](
		"this unit does not answer to that name: use its address, or add the name to access.hosts",
		"この名前では接続できません。装置の IP アドレスを使ってください。"))

var _ = enter(Entry{Code: "login_needed", Topic: Errors, Meaning: "The caller has no session."},
	worded[LoginNeeded]("log in at {path}", "ログインしてください。"))

// The API's refusals of a request.
type (
	// BadRequest is the kind of every request that is malformed.
	BadRequest struct{ wording }
	// NotOffered is the kind of every request for a service that the unit lacks.
	NotOffered struct{ wording }
	// NoSyncTarget is a sync that is asked of a unit without a target.
	NoSyncTarget struct{ wording }
	// CannotPowerOff is a machine that was given no way to shut down.
	CannotPowerOff struct{ wording }
	// StillOn is a shutdown that failed.
	StillOn struct {
		wording
		Cause error
	}
	// NothingToExport is a result without the curve or the profile that an export holds.
	NothingToExport struct{ wording }
)

var _ = enter(Entry{Code: "bad_request", Topic: Errors, General: true, Meaning: "A request to the API is malformed."},
	worded[BadRequest]("the request cannot be read", "送信内容を読み取れませんでした。"))

var _ = enter(Entry{Code: "not_offered", Topic: Errors, General: true, Meaning: "The unit lacks the service that was asked for."},
	worded[NotOffered]("this unit does not offer that", "この装置ではその機能を使えません。"))

var _ = enter(Entry{Code: "no_sync_target", Topic: Errors, Meaning: "A sync was asked for, and no target is set."},
	worded[NoSyncTarget]("the configuration has no [sync] section", "同期先が未設定です。"))

var _ = enter(Entry{Code: "cannot_power_off", Topic: Errors, Meaning: "The page has no way to shut this machine down."},
	worded[CannotPowerOff]("this machine cannot be powered off from the page", "この装置の電源は、このページからは切れません。"))

var _ = enter(Entry{Code: "still_on", Topic: Errors, Meaning: "The request to shut down failed."},
	worded[StillOn]("the unit is still on: {cause}", "電源を切れませんでした。装置はまだ動いています。"))

var _ = enter(Entry{Code: "nothing_to_export", Topic: Errors, Meaning: "The survey lacks the curve or the profile that the export holds."},
	worded[NothingToExport]("there is no curve to export", "書き出せる曲線がありません。"))

// The API's refusals of an import.
type (
	// UploadOverLimit is more than the page takes at once.
	UploadOverLimit struct {
		wording
		Mebibytes int64
		Files     int
	}
	// UploadOverDisk is more than the disk has room for.
	UploadOverDisk struct{ wording }
	// UploadEmpty is a form without files.
	UploadEmpty struct{ wording }
	// UploadBadName is a file whose name cannot be stored.
	UploadBadName struct {
		wording
		Name string
	}
	// UploadBadRate is a typed sampling rate that no record can have.
	UploadBadRate struct {
		wording
		Value float64
	}
)

var _ = enter(Entry{
	Code: "upload_too_large", Topic: Errors, Meaning: "The files are more than the page imports at once.",
	Brief: "ファイルが大きすぎます。tsuji import コマンドで取り込んでください。",
}, worded[UploadOverLimit](
	"the page takes {mebibytes} MiB in up to {files} files, and the command tsuji import takes more",
	"ファイルが大きすぎます。このページで取り込めるのは {files} 個、合計 {mebibytes} MiB までです。tsuji import コマンドで取り込んでください。"))

var _ = enter(Entry{Code: "upload_no_room", Topic: Errors, Meaning: "The disk has no room for the files of an import."},
	worded[UploadOverDisk]("the files are too large for the room that is left on the disk", "ディスクの空きが足りず、取り込めません。"))

var _ = enter(Entry{Code: "upload_empty", Topic: Errors, Meaning: "An import has no files."},
	worded[UploadEmpty]("it has no files", "ファイルが選ばれていません。"))

var _ = enter(Entry{
	Code: "upload_bad_name", Topic: Errors, Meaning: "A file of an import has a name that cannot be stored.",
	Brief: "使えないファイル名があります。名前を変えてください。",
}, worded[UploadBadName]("{name:q} is no name for a file", "{name:q} はファイル名に使えません。名前を変えてください。"))

var _ = enter(Entry{Code: "upload_bad_rate", Topic: Errors, Meaning: "The sampling rate that was typed for an import is impossible. `value` is that rate."},
	worded[UploadBadRate]("{value:g} is no sampling rate in hertz", "{value:g} はサンプリング周波数 (Hz) として使えません。"))
