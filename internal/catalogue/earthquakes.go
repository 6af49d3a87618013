package catalogue

// An analysis of an earthquake that ended in an error.
type (
	// TransferFailed is that of the transfer function.
	TransferFailed struct {
		wording
		Cause error
	}
	// IdentifyFailed is that of the layers.
	IdentifyFailed struct {
		wording
		Cause error
	}
)

var _ = enter(Entry{
	Code: "transfer_failed", Topic: Borehole, Effect: Biased, Meaning: "The monitor could not find an earthquake's transfer function. The recording is kept.",
	Brief: "伝達関数を求められませんでした。",
}, worded[TransferFailed](
	"The transfer function could not be found: {cause}. The recording is kept.",
	"伝達関数を求められませんでした。記録は残っています：{cause}"))

var _ = enter(Entry{
	Code: "identify_failed", Topic: Borehole, Effect: Fatal, Meaning: "The monitor could not find Vs and Q from an earthquake. The recording is kept.",
	Brief: "S波速度とQ値を求められませんでした。",
}, worded[IdentifyFailed](
	"Vs and Q could not be found: {cause}. The recording is kept.",
	"S波速度とQ値を求められませんでした。記録は残っています：{cause}"))

// EarthquakeCutShort says how much of an earthquake was recorded.
type EarthquakeCutShort struct {
	wording
	Value float64 // seconds after the trigger
}

// InterruptedEarthquake is the same for an analysis that does not know when the trigger came.
type InterruptedEarthquake struct {
	wording
	Folder string
}

var _ = enter(Entry{
	Code: "earthquake_cut_short", Topic: Borehole, Effect: Biased,
	Meaning: "The recording ends before the earthquake had passed, because a sensor or the source failed, the source ended, or the monitor stopped. In the monitor's own findings, `value` is the seconds that it holds after the trigger.",
	Brief:   "記録は地震が収まる前に途切れています。解析結果は信頼できません。",
}, worded[EarthquakeCutShort](
	"The recording ends {value:.0f} s after the trigger, before the earthquake had passed. Distrust its analyses.",
	"記録はトリガーの {value:.0f} 秒後に、地震が収まる前に途切れています。解析結果は信頼できません。",
), worded[InterruptedEarthquake](
	"The recording in {folder} was interrupted before the earthquake had passed. Distrust what is found from it.",
	"{folder} の記録は、地震が収まる前に途切れています。その解析結果は信頼できません。"))

// A record without vertical multiple reflection, as each of its users finds it.
type (
	// OtherDelay is from the transfer function, when most frames agree on a delay that the model does not predict.
	OtherDelay struct {
		wording
		Predicted, Tolerance, Commonest int
		Seconds                         float64
	}
	// NoReflection is from the transfer function, when they agree on none.
	NoReflection struct {
		wording
		Predicted, Tolerance int
	}
	// StrongPartUsed is from the identification of layers.
	StrongPartUsed struct {
		wording
		Record string
	}
	// NoEarthquake is from the monitor.
	NoEarthquake struct{ wording }
)

var _ = enter(Entry{
	Code: "no_multiple_reflection", Topic: Borehole, Effect: Biased,
	Meaning: "No run of frames was accepted as vertical multiple reflection, so the motion may not be the upgoing S wave that the analyses assume.",
	Brief:   "鉛直方向の重複反射とみなせる区間がありません。",
}, worded[OtherDelay](
	"No part of the record is vertical multiple reflection with b = {predicted} ± {tolerance}. "+
		"The commonest b is {commonest}, a travel time of {seconds:.3g} s: check the model, the depth and the clocks, or widen the tolerance of b.",
	"b = {predicted} ± {tolerance} の鉛直重複反射とみなせる区間がありません。最も多い b は {commonest}（走時 {seconds:.3g} 秒）です。モデル、深さ、時計を確認するか、b の許容幅を広げてください。",
), worded[NoReflection](
	"No part of the record is vertical multiple reflection with b = {predicted} ± {tolerance}. "+
		"The motion may be surface waves or noise. If not, check the time stamps, and the borehole sensor's azimuth and polarity.",
	"b = {predicted} ± {tolerance} の鉛直重複反射とみなせる区間がありません。表面波かノイズの可能性があります。そうでなければ、時刻と地中センサーの方位・極性を確認してください。",
), worded[StrongPartUsed](
	"No part of {record} is vertical multiple reflection by this model, so its strong part is used.",
	"このモデルでは {record} に鉛直重複反射とみなせる区間がないため、主要動の部分を使います。",
), worded[NoEarthquake](
	"No vertical multiple reflection was found, so this may be no earthquake. Distrust its Vs and Q.",
	"鉛直方向の重複反射が見つからず、地震ではない可能性があります。S波速度とQ値は信頼できません。"))
