package catalogue

// What a conversion changed to fit the format.

// ScaledToUnit names the first such channel, and its unit.
type ScaledToUnit struct {
	wording
	Channel string
	Unit    string
}

// Scaled is for a file that names no unit.
type Scaled struct {
	wording
	Channel string
}

var _ = enter(Entry{
	Code: "scaled", Topic: Conversion,
	Meaning: "Counts were multiplied by their files' scale factors.",
	Brief:   "カウント値に各ファイルのスケール係数を掛けました。",
}, worded[ScaledToUnit](
	"Counts are multiplied by their files' scale factors. Those of {channel} are now in {unit}.",
	"カウント値に各ファイルのスケール係数を掛けました。{channel} の単位は {unit} になります。"), worded[Scaled](
	"Counts are multiplied by their files' scale factors. Those of {channel} are now in physical units.",
	"カウント値に各ファイルのスケール係数を掛けました。{channel} は物理量の単位になります。"))

// SamplesRounded is the loss of digits.
type SamplesRounded struct{ wording }

// DriftDropped is the loss of the later time stamps.
type DriftDropped struct {
	wording
	Channel      string
	Milliseconds float64
}

var _ = enter(Entry{
	Code: "rounded", Topic: Conversion,
	Meaning: "SAC could not keep all digits of the samples, or the drift of the time stamps.",
	Brief:   "SACに収まらない値または時刻を丸めました。",
}, worded[SamplesRounded](
	"SAC keeps seven digits of a sample, so some are rounded. The other formats keep them all.",
	"SACは値を7桁までしか保持しないため、一部を丸めました。他の形式ではすべての桁が残ります。"), worded[DriftDropped](
	"The time stamps of {channel} drift by {milliseconds:.1f} ms, and SAC keeps only the first.",
	"{channel} のタイムスタンプは {milliseconds:.1f} ms ずれていきますが、SACには最初の時刻しか残りません。"))

// NameReplaced is a name that is too long, or not ASCII.
type NameReplaced struct {
	wording
	Name        string
	Replacement string
}

// ComponentsRenamed is a pair of horizontals in SAF.
type ComponentsRenamed struct {
	wording
	Station string
}

var _ = enter(Entry{
	Code: "renamed", Topic: Conversion,
	Meaning: "A name or a component was changed to fit the format.",
	Brief:   "形式に合わせて名前を変えました。",
}, worded[NameReplaced](
	"The format has no room for the name {name:q}, which becomes {replacement}.",
	"この形式には名前 {name:q} が収まらないため、{replacement} に変えました。"), worded[ComponentsRenamed](
	"Components 1 and 2 of {station} become N and E, whichever way they pointed.",
	"{station} の第1・第2成分を、実際の向きにかかわらずN・E成分としました。"))

// Resampled names the first such channel, and the rate in hertz.
type Resampled struct {
	wording
	Channel string
	Rate    float64
}

var _ = enter(Entry{
	Code: "resampled", Topic: Conversion,
	Meaning: "Channels off the common grid were resampled, since a row of CSV or SAF holds one instant.",
	Brief:   "時刻をそろえるため、一部のチャンネルをリサンプリングしました。",
}, worded[Resampled](
	"A row holds all channels at one instant, so those such as {channel} are resampled, at {rate:g} Hz. miniSEED and SAC keep them as they are.",
	"1行に全チャンネルの同時刻の値を並べるため、{channel} などを {rate:g} Hz でリサンプリングしました。miniSEEDとSACでは元のまま残ります。"))

// ChannelsLeftOut names the first such channel.
type ChannelsLeftOut struct {
	wording
	Channel string
}

var _ = enter(Entry{
	Code: "left_out", Topic: Conversion,
	Meaning: "Channels that are not of a station of three components were left out of SAF.",
	Brief:   "SAFには3成分の観測点しか入らないため、一部のチャンネルを除きました。",
}, worded[ChannelsLeftOut](
	"SAF holds only stations of three components, so channels such as {channel} are left out.",
	"SAFには3成分の観測点しか入らないため、{channel} などのチャンネルを除きました。"))

// TrimmedForSAF is a station whose components do not cover the same times.
type TrimmedForSAF struct {
	wording
	Station string
}

// The entry is that of records whose common span is analysed.
func init() {
	addWording("trimmed", "trimmed_for_saf", worded[TrimmedForSAF](
		"SAF holds only the times at which all three components of {station} have samples.",
		"SAFには、{station} の3成分すべてにデータがある時間だけが入ります。"))
}
