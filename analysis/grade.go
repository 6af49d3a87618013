package analysis

import "tsuji/internal/catalogue"

// A Grade says how far a result can be trusted.
type Grade string

// The grades. With Doubtful and None, the findings say why.
const (
	Good     Grade = "good"
	Doubtful Grade = "doubtful"
	None     Grade = "none"
)

// Grade returns the grade of a result that has these findings. found says whether
// the analysis arrived at a value at all. Every grade is decided here, by the
// effect that docs/findings.md gives for each code. A finding that names a set-up
// is about that one alone, and does not count.
func (f Findings) Grade(found bool) Grade {
	switch worst := f.worstEffect(); {
	case !found || worst == catalogue.Fatal:
		return None
	case worst == catalogue.Harmless:
		return Good
	}
	return Doubtful
}

// Biased reports whether a finding says that the result may be wrong by more than its interval.
func (f Findings) Biased() bool {
	for _, finding := range f {
		if finding.effect() == catalogue.Biased {
			return true
		}
	}
	return false
}

func (f Finding) effect() catalogue.Effect {
	if f.Setup != 0 {
		return catalogue.Harmless
	}
	return catalogue.EffectOf(f.Code)
}

func (f Findings) worstEffect() catalogue.Effect {
	worst := catalogue.Harmless
	for _, finding := range f {
		worst = max(worst, finding.effect())
	}
	return worst
}
