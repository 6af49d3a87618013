package catalogue

import "strings"

// OneStretch holds the parameters of a fault that cost a station one stretch of
// its record. Times are in seconds, and LeftOut and Total count windows.
type OneStretch struct {
	wording
	Station        string
	LeftOut, Total int
	From1, To1     float64
}

// TwoStretches is [OneStretch] for two.
type TwoStretches struct {
	wording
	Station                string
	LeftOut, Total         int
	From1, To1, From2, To2 float64
}

// ThreeStretches is [OneStretch] for three, or for the first three of more.
type ThreeStretches struct {
	wording
	Station                            string
	LeftOut, Total                     int
	From1, To1, From2, To2, From3, To3 float64
}

// wordedByStretches returns a fault's wordings for one, two, three and more stretches, which it lists in place of {when}.
func wordedByStretches[Once, Twice, Thrice, Often Wording](english, japanese string) []template {
	const (
		english1  = "from {from1:.0f} to {to1:.0f} s"
		english2  = english1 + ", from {from2:.0f} to {to2:.0f} s"
		english3  = english2 + ", from {from3:.0f} to {to3:.0f} s"
		japanese1 = "{from1:.0f}～{to1:.0f} 秒"
		japanese2 = japanese1 + "、{from2:.0f}～{to2:.0f} 秒"
		japanese3 = japanese2 + "、{from3:.0f}～{to3:.0f} 秒"
	)
	at := func(text, when string) string { return strings.Replace(text, "{when}", when, 1) }
	return []template{
		worded[Once](at(english, english1), at(japanese, japanese1)),
		worded[Twice](at(english, english2), at(japanese, japanese2)),
		worded[Thrice](at(english, english3), at(japanese, japanese3)),
		worded[Often](at(english, english3+", and later"), at(japanese, japanese3+"、およびそれ以降")),
	}
}

type (
	// GapOnce words one stretch of missing samples.
	GapOnce OneStretch
	// GapTwice words two.
	GapTwice TwoStretches
	// GapThrice words three.
	GapThrice ThreeStretches
	// GapOften words the first three of more.
	GapOften ThreeStretches
)

var _ = enter(Entry{
	Code: "gap", Topic: Recording, Meaning: "Samples are missing, and the windows that lack them are left out.",
	Brief: "{station} の記録に欠測があり、その区間を除外しました。",
}, wordedByStretches[GapOnce, GapTwice, GapThrice, GapOften](
	"{station} lacks samples {when}; {left_out} of {total} windows are left out.",
	"{station} の記録に欠測があり（{when}）、{total} 区間のうち {left_out} 区間を除外しました。")...)

type (
	// DeadOnce words one stretch of a channel without a signal.
	DeadOnce OneStretch
	// DeadTwice words two.
	DeadTwice TwoStretches
	// DeadThrice words three.
	DeadThrice ThreeStretches
	// DeadOften words the first three of more.
	DeadOften ThreeStretches
)

var _ = enter(Entry{
	Code: "dead_channel", Topic: Recording, Meaning: "A channel was constant or fell silent beside the others, and those windows are left out.",
	Brief: "{station} に信号のない区間があり、除外しました。ケーブルとコネクターを確認してください。",
}, wordedByStretches[DeadOnce, DeadTwice, DeadThrice, DeadOften](
	"{station} gave no signal {when}; {left_out} of {total} windows are left out. Check its cable and plug.",
	"{station} に信号がなく（{when}）、{total} 区間のうち {left_out} 区間を除外しました。ケーブルとコネクターを確認してください。")...)

type (
	// ClippedOnce words one stretch of clipped microtremor.
	ClippedOnce OneStretch
	// ClippedTwice words two.
	ClippedTwice TwoStretches
	// ClippedThrice words three.
	ClippedThrice ThreeStretches
	// ClippedOften words the first three of more.
	ClippedOften ThreeStretches
)

// ClippedEarthquake is a record of a vertical array that is clipped.
type ClippedEarthquake struct {
	wording
	Station string
}

var _ = enter(Entry{
	Code: "clipped", Topic: Recording, Meaning: "The samples reached the recorder's limit. An analysis of microtremor leaves those windows out, and that of an earthquake is distorted.",
	Brief: "{station} に振り切れた区間があります。微動の解析ではその区間を除外しますが、地震記録の解析では結果が歪みます。設置後に落ち着くまで待つか、ゲインを下げてください。",
}, append(wordedByStretches[ClippedOnce, ClippedTwice, ClippedThrice, ClippedOften](
	"{station} was clipped or sat on a rail {when}; {left_out} of {total} windows are left out. Let it settle after planting, or lower its gain.",
	"{station} が振り切れており（{when}）、{total} 区間のうち {left_out} 区間を除外しました。設置後に落ち着くまで待つか、ゲインを下げてください。",
), worded[ClippedEarthquake](
	"{station} is clipped, which distorts the result. Use a later part of the record, or a weaker earthquake.",
	"{station} が振り切れているため、結果が歪みます。記録の後半か、より弱い地震を使ってください。"))...)

// Transients is a station that lost many windows to disturbances.
type Transients struct {
	wording
	Station        string
	LeftOut, Total int // windows
}

var _ = enter(Entry{
	Code: "transients", Topic: Recording, Meaning: "More than a third of a station's windows were disturbed, and are left out.",
	Brief: "{station} に突発的な振動が多く入っています。周囲で人やケーブルを動かさないようにするか、記録時間を延ばしてください。",
}, worded[Transients](
	"{station} is often disturbed; {left_out} of {total} windows are left out. Keep people and cables still around it, or record longer.",
	"{station} に突発的な振動が多く入り、{total} 区間のうち {left_out} 区間を除外しました。周囲で人やケーブルを動かさないようにするか、記録時間を延ばしてください。"))

// TooFewArrayWindows is an array whose sensors share too little sound record.
type TooFewArrayWindows struct {
	wording
	Seconds float64 // that are needed
}

// NoUsableWindow is a station without one sound window.
type NoUsableWindow struct {
	wording
	Seconds float64 // of a window
}

var _ = enter(Entry{
	Code: "too_few_windows", Topic: Recording, Effect: Fatal, Meaning: "The record is too short or too disturbed for any result.",
	Brief: "解析に使える区間が足りません。記録時間を延ばしてください。",
}, worded[TooFewArrayWindows](
	"There are too few usable windows: three sensors must be undisturbed together for at least {seconds:.0f} s. Record longer.",
	"解析に使える区間が足りません。3台のセンサーが同時に乱れなく記録した時間が {seconds:.0f} 秒以上必要です。記録時間を延ばしてください。",
), worded[NoUsableWindow](
	"There is no usable window of {seconds:g} s. Record longer, or use shorter windows.",
	"解析に使える {seconds:g} 秒の区間がありません。記録時間を延ばすか、区間長を短くしてください。"))
