package catalogue

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// A Template is a wording's text in one language, for a client that words findings itself.
type Template struct {
	Code string `json:"code"`
	Text string `json:"text"`
}

// Templates returns every wording by its name. For English there are none, since a finding has its message.
func Templates(language Language) map[string]Template {
	all := map[string]Template{}
	if language == English {
		return all
	}
	for name, t := range templates {
		all[name] = Template{Code: t.code, Text: t.japanese}
	}
	return all
}

// Briefs returns the Brief of every code, or the Japanese that stands in for it. For English there are none.
func Briefs(language Language) map[string]string {
	all := map[string]string{}
	if language == English {
		return all
	}
	for code := range entries {
		all[code] = briefOf(code)
	}
	return all
}

// A Clue explains the errors whose English message holds a certain text.
type Clue struct {
	English string `json:"english"`
	Text    string `json:"text"`
}

// shortestClue is in bytes. It is chosen: a shorter text, such as "is missing", is part of too many messages.
const shortestClue = 11

// Clues serves the API's clients that know an error only by its message. The
// first clue that fits holds: General ones come last, and a text before any
// that is part of it. For English there are none.
func Clues(language Language) []Clue {
	if language == English {
		return []Clue{}
	}
	var specific, general []Clue
	for name, t := range templates {
		entry := entries[t.code]
		clue, ok := t.clue()
		borrowed := name != snakeCase(t.parameters.Name()) // from another code, whose English it shares
		switch {
		case !ok || borrowed || !slices.Contains(topicsOfErrors, entry.Topic):
		case entry.General:
			general = append(general, clue)
		default:
			specific = append(specific, clue)
		}
	}
	return slices.Concat(longestFirst(specific), longestFirst(general))
}

// topicsOfErrors include the hardware's, whose findings also end a recording as errors.
var topicsOfErrors = []Topic{Errors, Converters, Nodes}

// clue pairs the longest literal part of the English with Japanese that needs no parameter.
func (t template) clue() (clue Clue, ok bool) {
	for _, literal := range placeholder.Split(t.english, -1) {
		literal = strings.Trim(literal, " .,:;()")
		if len(literal) > len(clue.English) {
			clue.English = literal
		}
	}
	clue.Text = t.japanese
	if placeholder.MatchString(clue.Text) {
		clue.Text = briefOf(t.code)
	}
	clue.Text = placeholder.ReplaceAllString(clue.Text, "…") // the message, which is shown too, has the station or the value
	return clue, len(clue.English) >= shortestClue
}

func longestFirst(clues []Clue) []Clue {
	slices.SortFunc(clues, func(a, b Clue) int {
		return cmp.Or(cmp.Compare(len(b.English), len(a.English)), cmp.Compare(a.English, b.English), cmp.Compare(a.Text, b.Text))
	})
	return slices.CompactFunc(clues, func(a, b Clue) bool { return a.English == b.English })
}

// Redacted returns the finding with each of its texts passed through redact, those of its causes too.
func (f Finding) Redacted(redact func(string) string) Finding {
	values := f.Parameters.values()
	for name, value := range values {
		switch value := value.(type) {
		case string:
			values[name] = redact(value)
		case Finding:
			values[name] = value.Redacted(redact)
		}
	}
	f.Message = redact(f.Message)
	f.Station = redact(f.Station)
	f.Parameters = newParameters(values)
	return f
}

// Err is the reverse of [Explain]: an error with the finding's message, which is explained by the finding. It wraps nothing.
func (f Finding) Err() error {
	if f.Code == "" {
		return errors.New(f.Message)
	}
	return &problem{finding: f}
}
