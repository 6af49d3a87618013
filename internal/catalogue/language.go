package catalogue

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Language is one that the catalogue is written in.
type Language string

// The languages.
const (
	English  Language = "en"
	Japanese Language = "ja"
)

// LanguageOf returns Japanese for a tag such as "ja" or "ja-JP", and English for any other.
func LanguageOf(tag string) Language {
	tag = strings.ReplaceAll(strings.ToLower(tag), "_", "-")
	if base, _, _ := strings.Cut(tag, "-"); base == string(Japanese) {
		return Japanese
	}
	return English
}

// placeholder matches {name} and {name:format}.
var placeholder = regexp.MustCompile(`\{([a-z0-9_]+)(?::(\.\d[fg]|g|q))?\}`)

// In words a finding in a language. The page follows the same rules.
//
// In a template, {name} stands for a parameter, the station or the value. A
// number of 100 or more is rounded to a whole one, and a smaller one to three
// significant digits. {name:.1f} gives decimals, {name:.4g} significant digits,
// {name:g} every digit, and {name:q} text in quotes. An error is given in the
// language, if the catalogue knows it, and then in its own words.
//
// A finding whose wording is unknown is given by its entry's Brief and its own
// message, or failing that by its message alone.
func (f Finding) In(language Language) string {
	if language == English {
		return f.Message
	}
	if text, ok := f.translate(); ok {
		return setupPrefix(language, f.Setup) + text
	}
	return f.Message
}

func (f Finding) translate() (text string, ok bool) {
	if t, known := templates[f.Wording]; known && t.code == f.Code {
		if text, ok := f.fill(t.japanese, Japanese); ok {
			return text, true
		}
	}
	brief := briefOf(f.Code)
	if brief == "" || f.Station == "" && strings.Contains(brief, "{station}") {
		return "", false
	}
	text, ok = f.fill(brief, Japanese)
	return withOriginal(text, f.Message), ok
}

func withOriginal(translation, message string) string { return translation + "（" + message + "）" }

// briefOf returns a code's Brief, or the Japanese that stands in for it.
func briefOf(code string) string {
	if brief := entries[code].Brief; brief != "" {
		return brief
	}
	for _, t := range templates {
		if t.code == code {
			return placeholder.ReplaceAllString(t.japanese, "{$1}")
		}
	}
	return ""
}

func setupPrefix(language Language, setup int) string {
	switch {
	case setup == 0:
		return ""
	case language == Japanese:
		return fmt.Sprintf("配置%d：", setup)
	}
	return fmt.Sprintf("Set-up %d: ", setup)
}

// fill puts the finding's values into a template, and reports whether it had them all.
func (f Finding) fill(template string, language Language) (text string, complete bool) {
	values := f.Parameters.values()
	values["station"] = f.Station
	values["value"] = f.Value
	complete = true
	text = placeholder.ReplaceAllStringFunc(template, func(match string) string {
		parts := placeholder.FindStringSubmatch(match)
		name, format := parts[1], parts[2]
		switch value := values[name].(type) {
		case string:
			return formatText(value, format)
		case float64:
			return formatNumber(value, format)
		case Finding:
			return formatCause(value, language)
		}
		complete = false
		return match
	})
	return text, complete
}

func formatText(text, format string) string {
	if format == "q" {
		return strconv.Quote(text)
	}
	return text
}

func formatNumber(x float64, format string) string {
	if format != "" {
		return fmt.Sprintf("%"+format, x)
	}
	if math.Abs(x) >= 100 {
		x = math.Round(x)
	} else {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64) // which has just written a number
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// formatCause keeps an error's own words, as they may name a file or a part that its entry does not.
func formatCause(cause Finding, language Language) string {
	t, known := templates[cause.Wording]
	if language == English || !known {
		return cause.Message
	}
	text, complete := cause.fill(t.japanese, language)
	if !complete {
		return cause.Message
	}
	return withOriginal(text, cause.Message)
}
