// Package catalogue holds every finding and every error that the page or the
// report can show, each with its code, its effect on the grade and its wording
// in English and Japanese.
//
// An [Entry] is one code, with one meaning. It has one or more wordings. A
// wording is a struct whose fields are its parameters, and a template for each
// language:
//
//	type FarSensor struct {
//		wording
//		Station string
//		Value   float64 // metres
//	}
//
//	var _ = enter(Entry{Code: "far_sensor", Topic: Array, Effect: Biased, Meaning: "…"},
//		worded[FarSensor]("The layout puts {station} {value:.0f} m from …", "配置では {station} が…"))
//
// The fields Station and Value become the finding's own keys, and the others its
// parameters, under their names in snake case. A field is a string, a number or
// an error. [Finding.In] describes the templates.
//
// Stored findings name their wording after its struct. If a struct is renamed or
// gains a field, they are shown with the entry's Brief from then on.
package catalogue

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
)

// An Effect is what a finding does to the grade of the result that has it.
type Effect int

// The effects, from the least to the worst.
const (
	// Harmless leaves the grade as it is.
	Harmless Effect = iota
	// Imprecise makes the result doubtful, though its interval allows for the cause.
	Imprecise
	// Biased makes the result doubtful, and it may be wrong by more than its interval.
	Biased
	// Fatal leaves no result.
	Fatal
)

// An Entry is a code and what it means. Programs rely on both, so neither may change.
type Entry struct {
	Code   string
	Topic  Topic
	Effect Effect
	// Meaning is the code's line in the docs. It says what the value is, if there is one.
	Meaning string
	// Brief is Japanese that needs no parameter but {station} and {value}, for
	// findings that were stored without their wording. It is left out if the
	// entry has one wording, whose Japanese needs no more than that.
	Brief string
	// General marks an error that says only what kind of thing failed. [Explain]
	// prefers any cause that it wraps.
	General bool
}

// A Wording is one of this package's structs, filled in.
type Wording interface{ isWording() }

// wording is embedded in each of them.
type wording struct{}

func (wording) isWording() {}

// A template is a wording's text in each language.
type template struct {
	code              string
	parameters        reflect.Type
	english, japanese string
}

var (
	entries   = map[string]Entry{}    // by code
	templates = map[string]template{} // by the wording's name
)

func worded[W Wording](english, japanese string) template {
	return template{parameters: reflect.TypeFor[W](), english: english, japanese: japanese}
}

// enter adds an entry to the catalogue. It returns a value only so that it can stand beside its structs.
func enter(e Entry, wordings ...template) Entry {
	if _, taken := entries[e.Code]; taken {
		panic("the catalogue has the code " + e.Code + " twice")
	}
	entries[e.Code] = e
	for _, t := range wordings {
		t.code = e.Code
		templates[snakeCase(t.parameters.Name())] = t
	}
	return e
}

// Entries returns the whole catalogue, by topic and code.
func Entries() []Entry {
	return slices.SortedFunc(maps.Values(entries), func(a, b Entry) int {
		return cmp.Or(cmp.Compare(a.Topic, b.Topic), cmp.Compare(a.Code, b.Code))
	})
}

// EffectOf returns a code's effect. One that the catalogue lacks is harmless.
func EffectOf(code string) Effect { return entries[code].Effect }
