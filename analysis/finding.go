package analysis

import (
	"fmt"
	"slices"

	"tsuji/internal/catalogue"
)

// A Finding says what is wrong or worth knowing, and what to do about it.
// Programs may rely on Code, Station, Value and Setup, which docs/findings.md
// describes. The rest may change.
type Finding struct {
	Code string `json:"code"`
	// Message is in English.
	Message string `json:"message"`
	// Station and Value are the sensor and the chief number that it is about, if any.
	Station string  `json:"station,omitempty"`
	Value   float64 `json:"value,omitempty"`
	// Setup is the set-up that it is about, counted from 1, in a result of several.
	Setup int `json:"setup,omitempty"`
	// Wording names the message's template, and Parameters hold its further
	// values, so that it can be put into another language.
	Wording    string               `json:"wording,omitempty"`
	Parameters catalogue.Parameters `json:"parameters,omitzero"`
}

// In words the finding in a language: Japanese for a tag such as "ja", and English for any other.
func (f Finding) In(language string) string {
	return catalogue.Finding(f).In(catalogue.LanguageOf(language))
}

// Explain returns an error in the form of a finding, so that it too has a code
// and can be put into another language. The code is empty if the cause is not
// one that the program knows. It returns nil for no error.
func Explain(err error) *Finding {
	if err == nil {
		return nil
	}
	return new(Finding(catalogue.Explain(err)))
}

// Findings is a list of findings.
type Findings []Finding

// Note appends one of this program's own findings. Other modules use [Findings.Add].
func (f *Findings) Note(w catalogue.Wording) { *f = append(*f, Finding(catalogue.New(w))) }

// Add appends a finding with a formatted message. The pointer to it is valid until the next Add.
func (f *Findings) Add(code, format string, args ...any) *Finding {
	*f = append(*f, Finding{Code: code, Message: fmt.Sprintf(format, args...)})
	return &(*f)[len(*f)-1]
}

// Has reports whether there is a finding with one of the codes.
func (f Findings) Has(codes ...string) bool {
	return slices.ContainsFunc(f, func(finding Finding) bool { return slices.Contains(codes, finding.Code) })
}
