package results

import (
	"strconv"
	"strings"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
)

// A Section is an analysis's outcome in a form that the command line, the page
// and the report can show without knowing the analysis.
type Section struct {
	// Name is that of the analysis, and of its command.
	Name  string `json:"name"`
	Title Text   `json:"title"`
	// Setup is the one that it comes from, counted from 1, in a result of several.
	Setup    int               `json:"setup,omitempty"`
	Grade    analysis.Grade    `json:"grade"`
	Findings analysis.Findings `json:"findings"`
	Facts    []Fact            `json:"facts"`
	Plots    []Plot            `json:"plots"`
	Provenance
}

// Text is a label in each language.
type Text struct {
	English  string `json:"en"`
	Japanese string `json:"ja"`
}

// In returns the Japanese for a tag such as "ja", and the English for any other.
func (t Text) In(language string) string {
	if catalogue.LanguageOf(language) == catalogue.Japanese {
		return t.Japanese
	}
	return t.English
}

// A Fact is one number. Programs may rely on its Key.
type Fact struct {
	Key   string  `json:"key"`
	Label Text    `json:"label"`
	Value float64 `json:"value"`
	Unit  string  `json:"unit,omitempty"`
}

// String gives the value to four significant digits, with its unit.
func (f Fact) String() string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(f.Value, 'g', 4, 64), 64) // which has just written a number
	return strings.TrimSpace(strconv.FormatFloat(rounded, 'f', -1, 64) + " " + f.Unit)
}

// A Plot is one quantity against frequency in hertz. Programs may rely on its Key.
type Plot struct {
	Key string `json:"key"`
	// Label names the quantity and its unit.
	Label     Text      `json:"label"`
	Frequency []float64 `json:"frequency"`
	Curves    []Curve   `json:"curves"`
}

// A Curve has a finite value at each of its Plot's frequencies.
type Curve struct {
	Name   string    `json:"name"`
	Values []float64 `json:"values"`
}
