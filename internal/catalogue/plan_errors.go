package catalogue

// BadPlan is the error bad_plan.
type BadPlan struct{ wording }

var _ = enter(Entry{Code: "bad_plan", Topic: Errors, General: true, Meaning: "A plan or a correction cannot be carried out."},
	worded[BadPlan](
		"that cannot be done",
		"入力した値では実行できません。"))

// BadDuration is the error bad_duration.
type BadDuration struct {
	wording
	Seconds float64
}

var _ = enter(Entry{Code: "bad_duration", Topic: Errors, Meaning: "The duration is under one sample or over a year."},
	worded[BadDuration](
		"a duration of {seconds:g} s: it must be from one sample to a year",
		"記録時間は、1サンプルから1年の範囲で入力してください。"))

// NoTriangle is the error no_triangle.
type NoTriangle struct {
	wording
	Third, A, B, Least, Most float64
}

var _ = enter(Entry{
	Code: "no_triangle", Topic: Errors, Meaning: "The legs and the third side make no triangle.",
	Brief: "この3辺の長さでは三角形になりません。測り直してください。",
},
	worded[NoTriangle](
		"a third side of {third:g} m: with legs of {a:g} and {b:g} m it must be between {least:g} and {most:g} m",
		"この3辺の長さでは三角形になりません。3辺目は {least}～{most} m のはずです。測り直してください。"))

// AngleAndThird is the error angle_and_third.
type AngleAndThird struct{ wording }

var _ = enter(Entry{Code: "angle_and_third", Topic: Errors, Meaning: "Both the angle and the third side were given."},
	worded[AngleAndThird](
		"give the angle or the third side, not both",
		"夾角と3辺目は、どちらか一方だけを入力してください。"))

// NotThreeSensors is the error not_three_sensors.
type NotThreeSensors struct {
	wording
	Count    int
	Stations string
}

var _ = enter(Entry{Code: "not_three_sensors", Topic: Errors, Meaning: "Legs were given for more or fewer than three sensors."},
	worded[NotThreeSensors](
		"an L has 3 sensors, and there are {count} ({stations}): choose three, corner first, or give a layout",
		"L字配置のセンサーは3台です。角を先頭に3台を選ぶか、配置ファイルを指定してください。"))

// MixedSurvey is the error mixed_survey.
type MixedSurvey struct{ wording }

var _ = enter(Entry{Code: "mixed_survey", Topic: Errors, Meaning: "A set-up cannot be added to a huddle, nor a simulated one to a real survey, nor the reverse."},
	worded[MixedSurvey](
		"a survey cannot mix huddles with set-ups, or simulated data with real",
		"校正と測定、模擬データと実測データは、同じ測定にまとめられません。"))

// SiteTooLong is the error site_too_long.
type SiteTooLong struct {
	wording
	Name, Notes int
}

var _ = enter(Entry{
	Code: "site_too_long", Topic: Errors, Meaning: "The site's name or notes are too long.",
	Brief: "地点名またはメモが長すぎます。",
},
	worded[SiteTooLong](
		"a site's name may have {name} characters, and its notes {notes}",
		"地点名は {name} 文字、メモは {notes} 文字までです。"))

// BadLocation is the error bad_location.
type BadLocation struct {
	wording
	Latitude, Longitude float64
}

var _ = enter(Entry{Code: "bad_location", Topic: Errors, Meaning: "The latitude or the longitude is out of range."},
	worded[BadLocation](
		"a latitude of {latitude:g}° and a longitude of {longitude:g}°: they must be within ±90° and ±180°",
		"緯度は ±90°、経度は ±180° の範囲で入力してください。"))

// NoSuchSetup is the error no_such_setup.
type NoSuchSetup struct {
	wording
	Number, Count int
}

var _ = enter(Entry{Code: "no_such_setup", Topic: Errors, Meaning: "The survey has no set-up of that number."},
	worded[NoSuchSetup](
		"there is no set-up {number}: they run from 1 to {count}",
		"その番号の配置はありません。"))

// NoSetupLeft is the error no_setup_left.
type NoSetupLeft struct{ wording }

var _ = enter(Entry{Code: "no_setup_left", Topic: Errors, Meaning: "Every set-up would be left out."},
	worded[NoSetupLeft](
		"a survey needs one set-up that is not left out",
		"すべての配置を除外することはできません。"))

// LastSetupLeftOut is the error last_setup_left_out.
type LastSetupLeftOut struct{ wording }

var _ = enter(Entry{Code: "last_setup_left_out", Topic: Errors, Meaning: "A correction names no set-up, and the last is left out."},
	worded[LastSetupLeftOut](
		"the last set-up is left out: give the number of the one to correct",
		"最後の配置は除外されています。修正する配置の番号を指定してください。"))

// HuddleHasNoLegs is the error huddle_has_no_legs.
type HuddleHasNoLegs struct{ wording }

var _ = enter(Entry{Code: "huddle_has_no_legs", Topic: Errors, Meaning: "Legs were given for a huddle."},
	worded[HuddleHasNoLegs](
		"a huddle has no legs, as its sensors stand side by side",
		"校正ではセンサーを並べて置くため、辺長は指定できません。"))

// EarthquakeIsWhole is the error earthquake_is_whole.
type EarthquakeIsWhole struct{ wording }

var _ = enter(Entry{Code: "earthquake_is_whole", Topic: Errors, Meaning: "A stretch was to be left out of an earthquake, whose analyses take the whole record."},
	worded[EarthquakeIsWhole](
		"an earthquake's analyses cannot leave out a stretch: choose a part with --from and --to of tsuji borehole",
		"地震記録の解析では、区間を除外できません。tsuji borehole の --from と --to で範囲を指定してください。"))

// BadFiles is the error bad_files.
type BadFiles struct{ wording }

var _ = enter(Entry{Code: "bad_files", Topic: Errors, General: true, Meaning: "The files make no survey."},
	worded[BadFiles](
		"the files cannot be imported",
		"このファイルは取り込めません。"))

// PlacesUnknown is the error places_unknown.
type PlacesUnknown struct{ wording }

var _ = enter(Entry{Code: "places_unknown", Topic: Errors, Meaning: "An array was asked for without a layout or legs."},
	worded[PlacesUnknown](
		"the sensors' places are unknown: give a layout or the legs of the L",
		"センサーの位置が分かりません。配置ファイルか辺長を指定してください。"))

// NotInLayout is the error not_in_layout.
type NotInLayout struct {
	wording
	Station, Stations string
}

var _ = enter(Entry{
	Code: "not_in_layout", Topic: Errors, Meaning: "The layout lacks a station that the records have.",
	Brief: "配置ファイルにない観測点があります。",
},
	worded[NotInLayout](
		"station {station} is missing from the layout, which lists {stations}",
		"観測点 {station} が配置ファイルにありません。配置ファイルにあるのは {stations} です。"))

// NoSuchStation is the error no_such_station.
type NoSuchStation struct {
	wording
	Station, Stations string
}

var _ = enter(Entry{
	Code: "no_such_station", Topic: Errors, Meaning: "The records lack a station that was named.",
	Brief: "指定された観測点の記録がありません。",
},
	worded[NoSuchStation](
		"there is no record of station {station}; the stations are {stations}",
		"観測点 {station} の記録がありません。記録にあるのは {stations} です。"))
