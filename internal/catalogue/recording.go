package catalogue

// Simulated labels data that no sensor recorded.
type Simulated struct{ wording }

var _ = enter(Entry{Code: "simulated", Topic: Recording, Meaning: "The data describe no real site."},
	worded[Simulated](
		"These data are simulated. They describe no real site.",
		"これは模擬データです。実在の地点の結果ではありません。"))

// Interrupted is a recording that ended before its time.
type Interrupted struct{ wording }

var _ = enter(Entry{Code: "interrupted", Topic: Recording, Meaning: "The recording ended by a fault, and holds what came before it."},
	worded[Interrupted](
		"The recording was interrupted. What it holds is analysed.",
		"記録が途中で途切れました。残っている部分を解析しています。"))

// RecordingFailed names the fault that ended a recording.
type RecordingFailed struct {
	wording
	Cause error
}

var _ = enter(Entry{
	Code: "recording_failed", Topic: Recording, Meaning: "This is the fault that ended the recording.",
	Brief: "障害のため記録が停止しました。",
}, worded[RecordingFailed](
	"The recording stopped because {cause}.",
	"障害のため記録が停止しました：{cause}"))

// PoorTiming is a rig's own report that its channels are skewed.
type PoorTiming struct {
	wording
	Value        float64 // seconds
	Milliseconds float64
}

var _ = enter(Entry{
	Code: "poor_timing", Topic: Array, Effect: Biased, Meaning: "The rig reports over 2 ms of skew between its channels. `value` is in seconds.",
	Brief: "チャンネル間の時刻が {value} 秒ずれている可能性があり、C40に影響します。",
}, worded[PoorTiming](
	"The channels may be {milliseconds:.1f} ms out of step, enough to move C40.",
	"チャンネル間の時刻が {milliseconds:.1f} ms ずれている可能性があり、C40に影響します。"))
