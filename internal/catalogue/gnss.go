package catalogue

// What a check finds in a GNSS receiver, and what follows from having no date.

// NoRMC is a receiver that gives no date.
type NoRMC struct {
	wording
	Port string
}

var _ = enter(Entry{
	Code: "gnss_no_rmc", Topic: GNSS,
	Meaning: "The receiver's sentence with the date is turned off. It is a fault, but stops no survey.",
	Brief:   "GNSS受信機が日付（RMCセンテンス）を送っていません。受信機の設定で有効にしてください。",
}, worded[NoRMC](
	"The receiver on {port} sends no RMC sentence, which has the date. Turn it on with the maker's tool.",
	"{port} の受信機が、日付を含むRMCセンテンスを送っていません。メーカーのツールで有効にしてください。"))

// ReceiverDateWrong is a receiver whose week number has rolled over.
type ReceiverDateWrong struct {
	wording
	Year int
}

var _ = enter(Entry{
	Code: "gnss_wrong_date", Topic: GNSS,
	Meaning: "The receiver's date is too early to be true, so the system clock will date surveys. It is a note.",
	Brief:   "GNSS受信機の日付が正しくないため、位置だけを使います。ファームウェアを更新してください。",
}, worded[ReceiverDateWrong](
	"The receiver's date is before {year:.0f}, so only its position is used. Update its firmware, or replace it.",
	"GNSS受信機の日付が {year:.0f} 年より前のため、位置だけを使います。ファームウェアを更新するか、受信機を交換してください。"))

// NoPPS is a silent or irregular PPS line.
type NoPPS struct {
	wording
	Line string
}

var _ = enter(Entry{
	Code: "gnss_no_pps", Topic: GNSS,
	Meaning: "There is a fix but no regular pulse. It is a note.",
	Brief:   "GNSS受信機からPPSパルスが届きません。配線を確認してください。",
}, worded[NoPPS](
	"The receiver has a fix, but no regular pulse comes on {line}. Check the wire from its PPS pin.",
	"GNSS受信機は測位できていますが、{line} に規則的なパルスが届きません。PPSピンからの配線を確認してください。"))

// NoFix is a receiver that does not see enough of the sky.
type NoFix struct{ wording }

var _ = enter(Entry{
	Code: "gnss_no_fix", Topic: GNSS,
	Meaning: "The receiver has no steady fix, so the system clock will date surveys. It is a note.",
}, worded[NoFix](
	"The receiver has no steady fix, so surveys are dated by the system clock. Give its antenna open sky, and wait a few minutes.",
	"GNSSの測位が安定しないため、装置の時計で日付を付けます。アンテナを空の開けた場所に置き、数分待ってください。"))

// DateUncertain is a recording dated by a clock that nothing had set.
type DateUncertain struct{ wording }

var _ = enter(Entry{
	Code: "date_uncertain", Topic: Recording,
	Meaning: "Neither GNSS nor a network had set the clock, or the files have no date.",
}, worded[DateUncertain](
	"Nothing had set the recorder's clock, so the date may be wrong. The results do not depend on it.",
	"装置の時計が合わせられていなかったため、日付が違う可能性があります。解析結果には影響しません。"))
