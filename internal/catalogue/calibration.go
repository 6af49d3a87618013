package catalogue

// HuddleTooShort is a component with too little sound record.
type HuddleTooShort struct {
	wording
	Component     string
	Value, Needed int // windows
}

var _ = enter(Entry{
	Code: "huddle_too_short", Topic: Calibration, Effect: Fatal,
	Meaning: "Fewer than 10 windows of 10 s were sound on all sensors, so that component is not calibrated. `value` is their number.",
	Brief:   "全センサーが同時に正常だった区間が {value} 個しかありません。各センサーの信号を確認し、離れて待ちながら記録時間を延ばしてください。",
}, worded[HuddleTooShort](
	"The {component} channels have been sound together for {value} windows, and need {needed}. "+
		"Record longer, stand back, and check that each gives a signal.",
	"{component} 成分で全センサーが同時に正常だった区間は {value} 個で、{needed} 個必要です。各センサーの信号を確認し、離れて待ちながら記録時間を延ばしてください。"))

// HuddleIncoherent is a channel that does not share the others' motion.
type HuddleIncoherent struct {
	wording
	Station, Component string
	Coherence          float64
}

var _ = enter(Entry{
	Code: "huddle_incoherent", Topic: Calibration, Effect: Fatal,
	Meaning: "A channel's coherence from 3 to 20 Hz is below 0.9, so that component is not calibrated.",
	Brief:   "{station} が他のセンサーと同じ動きをしていません。向きをそろえ、互いに接するようにしっかり据えてください。",
}, worded[HuddleIncoherent](
	"{station} {component} does not move with the others: its coherence is {coherence:.2f}. "+
		"Plant the sensors firmly, touching one another, with their arrows parallel.",
	"{station} の {component} 成分が他のセンサーと同じ動きをしていません（コヒーレンス {coherence:.2f}）。向きをそろえ、互いに接するようにしっかり据えてください。"))

// HuddleApart is a channel that is delayed against the others.
type HuddleApart struct {
	wording
	Station, Component string
}

var _ = enter(Entry{
	Code: "huddle_apart", Topic: Calibration, Effect: Fatal,
	Meaning: "A channel is over 0.5 rad out from 15 to 30 Hz. That is travel time, which must not be calibrated away, so that component is not calibrated.",
	Brief:   "{station} は高い周波数で他と位相がずれています。離れて置かれているか、据え付けが緩いか、時計がずれています。",
}, worded[HuddleApart](
	"{station} {component} is out of phase with the others at high frequency. "+
		"It does not stand beside them, or is loose, or its clock is wrong.",
	"{station} の {component} 成分は高い周波数で他と位相がずれています。離れて置かれているか、据え付けが緩いか、時計がずれています。"))

// HuddleReversed is a channel whose polarity differs from most.
type HuddleReversed struct {
	wording
	Station, Component string
}

var _ = enter(Entry{
	Code: "huddle_reversed", Topic: Calibration,
	Meaning: "A channel is reversed, and the calibration corrects it.",
	Brief:   "{station} は極性が逆ですが、校正で補正します。配線を直した場合は校正し直してください。",
}, worded[HuddleReversed](
	"{station} {component} is reversed, and the calibration corrects it. Calibrate again if you rewire it.",
	"{station} の {component} 成分は極性が逆ですが、校正で補正します。配線を直した場合は校正し直してください。"))

// HorizontalsUncalibrated goes with the verticals of a huddle in which a horizontal component failed.
type HorizontalsUncalibrated struct{ wording }

var _ = enter(Entry{Code: "huddle_horizontals", Topic: Calibration, Meaning: "The verticals are calibrated, but a horizontal component is not."},
	worded[HorizontalsUncalibrated](
		"The verticals agree, but a horizontal component does not, and is not calibrated. The calibration's own findings name it.",
		"上下動は一致しましたが、一致しない水平成分があり、その成分は校正していません。該当する成分は校正の所見に示します。"))
