package catalogue

// BandLimited gives the band that is left of an H/V curve.
type BandLimited struct {
	wording
	Low, High float64 // hertz
}

var _ = enter(Entry{
	Code: "band_limited", Topic: HV,
	Meaning: "Some of the requested frequencies cannot be resolved, and are left out.",
	Brief:   "区間長とサンプリング周波数の制約により、曲線の周波数範囲を狭めています。",
}, worded[BandLimited](
	"The curve is limited to {low:.3g} to {high:.3g} Hz by the window length and the sampling rate.",
	"区間長とサンプリング周波数の制約により、曲線の周波数範囲を {low:.3g}～{high:.3g} Hz に狭めています。"))

// WeakVertical is a station whose vertical component is the weakest.
type WeakVertical struct {
	wording
	Station string
	Ratio   float64
}

// WeakFirstHorizontal is a station whose first horizontal component is the weakest.
type WeakFirstHorizontal struct {
	wording
	Station string
	Ratio   float64
}

// WeakSecondHorizontal is a station whose second horizontal component is the weakest.
type WeakSecondHorizontal struct {
	wording
	Station string
	Ratio   float64
}

var _ = enter(Entry{
	Code: "weak_component", Topic: HV, Effect: Fatal,
	Meaning: "One component is over 20 times weaker than another, or H/V is higher than any ground makes it. No peak is given.",
	Brief:   "{station} の1成分が他より極端に小さいため、ピークは示しません。故障しているか、ゲインが異なります。",
}, worded[WeakVertical](
	"The vertical component of {station} is {ratio:.0f} times weaker than another, so no peak is given. It is broken or has another gain.",
	"{station} の上下動成分が他の成分の {ratio:.0f} 分の1しかないため、ピークは示しません。故障しているか、ゲインが異なります。",
), worded[WeakFirstHorizontal](
	"The first horizontal component of {station} is {ratio:.0f} times weaker than another, so no peak is given. "+
		"It is broken or has another gain.",
	"{station} の第1水平成分が他の成分の {ratio:.0f} 分の1しかないため、ピークは示しません。故障しているか、ゲインが異なります。",
), worded[WeakSecondHorizontal](
	"The second horizontal component of {station} is {ratio:.0f} times weaker than another, so no peak is given. "+
		"It is broken or has another gain.",
	"{station} の第2水平成分が他の成分の {ratio:.0f} 分の1しかないため、ピークは示しません。故障しているか、ゲインが異なります。"))

// MachineLine lists narrow lines in the spectra.
type MachineLine struct {
	wording
	Frequencies string // hertz, separated by commas
}

var _ = enter(Entry{
	Code: "machine_line", Topic: HV,
	Meaning: "The spectra have narrow lines, and f0 was sought without them.",
	Brief:   "機械によると思われる鋭いスペクトルピークがあります。曲線には含まれますが、f0はこれを除いて求めています。",
}, worded[MachineLine](
	"The spectra have narrow lines at {frequencies} Hz, probably from machines. The curve shows them, and f0 is sought without them.",
	"機械によると思われる鋭いスペクトルピークが {frequencies} Hz にあります。曲線には含まれますが、f0はこれを除いて求めています。"))

// PeakOutsideSearch is a higher peak than any in the search band.
type PeakOutsideSearch struct {
	wording
	Value, Low, High float64 // the peak and the band, in hertz
}

var _ = enter(Entry{
	Code: "peak_outside_search", Topic: HV,
	Meaning: "The highest peak lies outside the search band, at `value` hertz.",
	Brief:   "曲線の最大のピーク（{value} Hz）は探索範囲の外にあります。地盤によるものであれば、範囲を広げてください。",
}, worded[PeakOutsideSearch](
	"The curve's highest peak, at {value:.3g} Hz, lies outside the search band of {low:g} to {high:g} Hz. "+
		"Widen the band if it is the ground's own.",
	"曲線の最大のピーク（{value:.3g} Hz）は探索範囲（{low:g}～{high:g} Hz）の外にあります。地盤によるものであれば、範囲を広げてください。"))

// NoPeak is an H/V curve without an f0.
type NoPeak struct {
	wording
	Low, High float64 // the band that was searched, in hertz
}

var _ = enter(Entry{
	Code: "no_peak", Topic: HV,
	Meaning: "The curve has no peak in the search band. The curve itself holds.",
	Brief:   "探索範囲にピークがありません。岩盤や、深さとともに徐々に硬くなる地盤ではよくあることです。",
}, worded[NoPeak](
	"The curve has no peak from {low:.3g} to {high:.3g} Hz. That is usual on rock, and where stiffness rises gradually with depth.",
	"{low:.3g}～{high:.3g} Hz にピークがありません。岩盤や、深さとともに徐々に硬くなる地盤ではよくあることです。"))

// UnreliableCurve is SESAME's verdict on a curve.
type UnreliableCurve struct{ wording }

var _ = enter(Entry{
	Code: "unreliable_curve", Topic: HV,
	Meaning: "The curve fails one of SESAME's three criteria for reliability.",
}, worded[UnreliableCurve](
	"The curve fails SESAME's reliability criteria at its peak. Record longer, or use longer windows.",
	"ピーク付近で、曲線がSESAMEの信頼性基準を満たしません。記録時間か区間長を延ばしてください。"))

// UnclearPeak is SESAME's verdict on a peak.
type UnclearPeak struct{ wording }

var _ = enter(Entry{
	Code: "unclear_peak", Topic: HV,
	Meaning: "The peak passes fewer than five of SESAME's six criteria for clarity.",
}, worded[UnclearPeak](
	"The peak passes fewer than five of SESAME's six criteria for a clear peak.",
	"明瞭なピークに関するSESAMEの6基準のうち、満たすものが5つ未満です。"))

// CoarseSmoothing is a Parzen window that is too wide for the peak.
type CoarseSmoothing struct {
	wording
	Width, Peak float64 // hertz
}

var _ = enter(Entry{
	Code: "coarse_smoothing", Topic: HV,
	Meaning: "The peak lies below twice the width of the Parzen window, which flattens and shifts it.",
	Brief:   "ピークの周波数に対してParzenウィンドウの幅が広く、ピークがつぶれたりずれたりします。区間長を延ばし、ko:40 を使ってください。",
}, worded[CoarseSmoothing](
	"Parzen smoothing of {width:g} Hz flattens and shifts a peak as low as {peak:.2g} Hz. Use longer windows and ko:40.",
	"幅 {width:g} Hz のParzenウィンドウでは、{peak:.2g} Hz ほど低いピークはつぶれたりずれたりします。区間長を延ばし、ko:40 を使ってください。"))
