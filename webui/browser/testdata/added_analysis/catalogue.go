package catalogue

// RoughLevel is a level from under a minute.
type RoughLevel struct {
	wording
	Value float64 // seconds
}

var _ = enter(Entry{Code: "rough_level", Topic: Recording, Effect: Imprecise, Meaning: "The level is from under a minute."},
	worded[RoughLevel]("The level is from only {value} s.", "振幅は {value} 秒分だけから求めました。"))
