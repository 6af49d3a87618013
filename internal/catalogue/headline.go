package catalogue

// ProfileRefused is a survey whose Vs30 stays that of its curve, because its profile has the grade none.
type ProfileRefused struct{ wording }

var _ = enter(Entry{
	Code: "profile_refused", Topic: Profile, Effect: Biased,
	Meaning: "The survey's profile has the grade `none`, so its Vs30 stays the estimate from the curve alone. " +
		"The profile's own findings follow this one, and do not count in the survey's grade.",
}, worded[ProfileRefused](
	"No layered ground was found that explains the measured curves, so Vs30 is the estimate from the dispersion curve alone, "+
		"and may be wrong by more than its interval. Check the legs, or record again with others.",
	"観測曲線を説明できる成層地盤が見つからなかったため、Vs30は分散曲線のみからの推定値です。誤差が区間を超える可能性があります。"+
		"辺長を確認するか、辺長を変えて測定し直してください。"))
