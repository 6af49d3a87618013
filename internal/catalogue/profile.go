package catalogue

// The findings of an inversion for the Vs profile.

// Curves that no model fits. Value is in standard deviations.
type (
	// NoDispersionFit is given if there is a dispersion curve.
	NoDispersionFit struct {
		wording
		Value float64
	}
	// NoHVFit is given if there is only H/V.
	NoHVFit struct {
		wording
		Value float64
	}
)

var _ = enter(Entry{
	Code: "no_fit", Topic: Profile, Effect: Fatal,
	Meaning: "The misfit of the dispersion curve, or of H/V alone, exceeds 3. `value` is that misfit, in standard deviations.",
	Brief:   "観測曲線に合う地盤モデルがありません（残差は標準偏差の {value} 倍）。この速度構造は使わないでください。曲線と探索範囲を確認してください。",
}, worded[NoDispersionFit](
	"No model fits the dispersion curve: the best misses it by {value:.1f} standard deviations. Do not use this profile. Check the curve, and widen any bounds.",
	"分散曲線に合う地盤モデルがありません（最良でも残差は標準偏差の {value:.1f} 倍）。この速度構造は使わないでください。曲線を確認し、探索範囲を広げてください。",
), worded[NoHVFit](
	"No model fits the H/V curve: the best misses it by {value:.1f} standard deviations. Do not use this profile. Check the curve, and widen any bounds.",
	"H/V曲線に合う地盤モデルがありません（最良でも残差は標準偏差の {value:.1f} 倍）。この速度構造は使わないでください。曲線を確認し、探索範囲を広げてください。"))

// NotUnique is an inversion of H/V alone in which nothing sets the scale.
type NotUnique struct{ wording }

var _ = enter(Entry{
	Code: "not_unique", Topic: Profile, Effect: Fatal,
	Meaning: "H/V alone was inverted with both thickness and Vs free, and it cannot fix both.",
}, worded[NotUnique](
	"H/V alone cannot fix both thickness and Vs: a ground twice as thick and twice as fast has nearly the same curve. "+
		"This profile is not unique. Fix Vs, or add a dispersion curve.",
	"H/Vだけでは層厚とS波速度の両方は決まりません。層厚と速度がともに2倍の地盤でも、ほぼ同じ曲線になります。"+
		"この速度構造は一意ではありません。S波速度を固定するか、分散曲線を加えてください。"))

// PoorDispersionFit is a profile that misses the dispersion curve.
type PoorDispersionFit struct {
	wording
	Value float64 // standard deviations
}

var _ = enter(Entry{
	Code: "poor_dispersion_fit", Topic: Profile, Effect: Imprecise,
	Meaning: "The misfit of the dispersion curve exceeds 1.6, and the errors are widened for it. `value` is that misfit, in standard deviations.",
}, worded[PoorDispersionFit](
	"The profile misses the dispersion curve by {value:.1f} standard deviations, and its errors are widened for that. "+
		"The curve may hold higher modes, or the ground may not be flat layers.",
	"速度構造と分散曲線の残差が標準偏差の {value:.1f} 倍あるため、誤差を広げています。高次モードが混じっているか、地盤が水平成層でない可能性があります。"))

// PoorHVFit is a profile that misses the H/V curve.
type PoorHVFit struct {
	wording
	Value float64 // standard deviations
}

var _ = enter(Entry{
	Code: "poor_hv_fit", Topic: Profile, Effect: Imprecise,
	Meaning: "The misfit of the H/V curve exceeds 1.6, so that curve has less weight. `value` is that misfit, in standard deviations.",
}, worded[PoorHVFit](
	"The profile misses the H/V curve by {value:.1f} standard deviations, so that curve was given less weight. Check its convention, and the sensors' coupling.",
	"速度構造とH/Vの残差が標準偏差の {value:.1f} 倍あるため、H/Vの重みを下げています。水平成分の合成方法とセンサーの据え付けを確認してください。"))

// WildPoints counts the outliers of both curves.
type WildPoints struct {
	wording
	Value int
}

var _ = enter(Entry{
	Code: "wild_points", Topic: Profile,
	Meaning: "Points more than 4 standard deviations from the fitted curves were given little weight. `value` is their number.",
}, worded[WildPoints](
	"Points far from the fitted curves were given little weight: {value} in all.",
	"理論曲線から大きく外れた {value} 点の重みを下げました。"))

// RisingCurve is a dispersion curve whose velocity rises with frequency.
type RisingCurve struct {
	wording
	Value float64 // hertz
}

var _ = enter(Entry{
	Code: "rising_curve", Topic: Profile, Effect: Biased,
	Meaning: "Velocity rises by more than 15 % with frequency, as over a stiff crust or at a jump to a higher mode. `value` is the frequency, in hertz.",
}, worded[RisingCurve](
	"The velocity rises with frequency near {value:.3g} Hz. That may be a stiff crust, or a higher mode, which would make the profile too fast.",
	"{value:.3g} Hz 付近で、速度が周波数とともに増加しています。表層が硬いか、高次モードの影響が考えられます。後者の場合、速度構造は過大になります。"))

// Reversal is a soft layer under a stiffer one.
type Reversal struct {
	wording
	Value float64 // metres
}

var _ = enter(Entry{
	Code: "reversal", Topic: Profile,
	Meaning: "A layer that the program chose, within the resolved depth, is more than 30 % slower than one above it. `value` is the depth of its top, in metres.",
}, worded[Reversal](
	"The profile has a soft layer under a stiffer one, from about {value:.0f} m. Surface waves fix such ground poorly: "+
		"check it against a log, or forbid reversals and compare the fits.",
	"深さ約 {value:.0f} m から、硬い層の下に軟らかい層があります。このような地盤は表面波では決まりにくいため、"+
		"検層結果と照合するか、速度の逆転を禁止した結果と比べてください。"))

// FewModels is an ensemble that is too small to show the range of profiles.
type FewModels struct {
	wording
	Value    int // the models that fit
	Searches int
}

var _ = enter(Entry{
	Code: "few_models", Topic: Profile, Effect: Biased,
	Meaning: "Fewer than 10 of the 40 further fits succeeded, so the range may be too narrow. `value` is their number.",
	Brief:   "追加の探索で適合した構造が {value} 個しかなく、範囲が狭すぎる可能性があります。乱数の初期値を変えて確認してください。",
}, worded[FewModels](
	"Only {value} of {searches} further searches found a profile that fits, so the range may be too narrow. Try another seed.",
	"追加の探索 {searches} 回のうち、適合した構造は {value} 個しかなく、範囲が狭すぎる可能性があります。乱数の初期値を変えて確認してください。"))

// WideVs30 is a profile whose Vs30 has a wide interval.
type WideVs30 struct {
	wording
	Value float64 // per cent
}

var _ = enter(Entry{
	Code: "wide_vs30", Topic: Profile, Effect: Imprecise,
	Meaning: "The ends of Vs30's interval differ by more than a factor of 1.5. `value` is how far the upper end lies above Vs30, in per cent.",
}, worded[WideVs30](
	"The profile's Vs30 is uncertain by {value:.0f} %. A dispersion curve over a wider band would narrow it.",
	"速度構造によるVs30に {value:.0f} % の不確かさがあります。より広い帯域の分散曲線があれば小さくなります。"))

// ShallowData are curves that do not reach deep enough for Vs30.
type ShallowData struct {
	wording
	Value float64 // metres
}

var _ = enter(Entry{
	Code: "shallow_data", Topic: Profile, Effect: Biased,
	Meaning: "There is a dispersion curve, and the resolved depth is less than 20 m. `value` is that depth, in metres.",
}, worded[ShallowData](
	"The data resolve only the top {value:.0f} m, so Vs30 rests on what is assumed below. Use longer legs.",
	"データで決まるのは深さ {value:.0f} m までで、Vs30はそれ以深の仮定に依存します。辺長を長くしてください。"))

// Vs30Disagrees is a profile whose Vs30 is far from C40.
type Vs30Disagrees struct {
	wording
	Value float64 // C40, in m/s
	Vs30  float64
}

var _ = enter(Entry{
	Code: "vs30_disagrees", Topic: Profile,
	Meaning: "C40 lies outside the interval of the profile's Vs30, and more than 10 % from it. `value` is C40, in m/s.",
	Brief: "速度構造によるVs30が、C40（{value} m/s）と食い違います。深さ 30 m までに強い速度コントラストがあれば、よくあることです。" +
		"速度構造にそれが見られなければ、検層結果と照合してください。",
}, worded[Vs30Disagrees](
	"The profile's Vs30, {vs30:.0f} m/s, disagrees with C40, {value:.0f} m/s. That is usual over a strong contrast in the top 30 m. "+
		"If the profile shows none, check it against a log.",
	"速度構造によるVs30（{vs30:.0f} m/s）が、C40（{value:.0f} m/s）と食い違います。深さ 30 m までに強い速度コントラストがあれば、よくあることです。"+
		"速度構造にそれが見られなければ、検層結果と照合してください。"))

// Values that ended at a bound of their search. Value is the layer, counted from 1.
type (
	// ThicknessAtBound has its bounds in metres.
	ThicknessAtBound struct {
		wording
		Value     int
		Low, High float64
	}
	// VsAtBound has its bounds in m/s.
	VsAtBound struct {
		wording
		Value     int
		Low, High float64
	}
)

var _ = enter(Entry{
	Code: "at_bound", Topic: Profile, Effect: Biased,
	Meaning: "A stated layer's thickness or Vs ended at a bound of its search. `value` is the layer, counted from 1.",
	Brief:   "第{value}層の層厚またはS波速度が探索範囲の端に達しました。範囲を広げるか、初期値を見直してください。",
}, worded[ThicknessAtBound](
	"The thickness of layer {value} ended at a bound of its search, {low:.4g} to {high:.4g}. Widen the bounds, or start nearer.",
	"第{value}層の層厚が探索範囲（{low:.4g}～{high:.4g} m）の端に達しました。範囲を広げるか、初期値を見直してください。",
), worded[VsAtBound](
	"The Vs of layer {value} ended at a bound of its search, {low:.4g} to {high:.4g}. Widen the bounds, or start nearer.",
	"第{value}層のS波速度が探索範囲（{low:.4g}～{high:.4g} m/s）の端に達しました。範囲を広げるか、初期値を見直してください。"))

// Values that the data do not fix. Value is the layer, counted from 1.
type (
	// UnresolvedThickness comes from an inversion.
	UnresolvedThickness struct {
		wording
		Value int
	}
	// UnresolvedVs comes from an inversion.
	UnresolvedVs struct {
		wording
		Value int
	}
	// UnresolvedVsOfModes comes from a fit of Vs to the curves of modes.
	UnresolvedVsOfModes struct {
		wording
		Value int
	}
)

var _ = enter(Entry{
	Code: "unresolved_layer", Topic: Profile, Effect: Imprecise,
	Meaning: "The curves do not fix a stated layer's thickness or Vs: its standard error is above 50 %, or above 20 % in a fit of modes. " +
		"`value` is the layer, counted from 1.",
	Brief: "第{value}層の層厚またはS波速度は、このデータでは決まりません。値を固定するか、層数を減らしてください。",
}, worded[UnresolvedThickness](
	"The data do not fix the thickness of layer {value}. Fix it, or use fewer layers.",
	"第{value}層の層厚は、このデータでは決まりません。値を固定するか、層数を減らしてください。",
), worded[UnresolvedVs](
	"The data do not fix the Vs of layer {value}. Fix it, or use fewer layers.",
	"第{value}層のS波速度は、このデータでは決まりません。値を固定するか、層数を減らしてください。",
), worded[UnresolvedVsOfModes](
	"The curves do not fix the Vs of layer {value}. Join it to a neighbour, or widen the band.",
	"第{value}層のS波速度は、この分散曲線では決まりません。隣の層とまとめるか、帯域を広げてください。"))

// DoubtfulCurve is a profile from an array's result that is not good.
type DoubtfulCurve struct{ wording }

var _ = enter(Entry{
	Code: "doubtful_curve", Topic: Profile, Effect: Biased,
	Meaning: "The array's own grade is not good, as the survey, its JSON or its exported curve says.",
}, worded[DoubtfulCurve](
	"The array's result is not graded good, and the profile is no better than its curve. See the array's findings.",
	"分散曲線の判定が良好ではないため、そこから求めた速度構造にも注意が必要です。アレイ解析の所見を確認してください。"))
