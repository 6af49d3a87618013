// Package words holds what the program says in other languages than English.
// English is the source: a finding's own message, or the phrase itself.
package words

import (
	"maps"
	"math"
	"regexp"
	"strconv"
	"strings"

	"tsuji/analysis"
)

// Language returns "ja" for a tag such as "ja" or "ja-JP", and "en" for any other.
func Language(tag string) string {
	if base, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(tag), "_", "-"), "-"); base == "ja" {
		return "ja"
	}
	return "en"
}

// Phrase translates a phrase of the report, which may be a format for package fmt.
func Phrase(language, english string) string {
	if japanese, ok := japanesePhrases[english]; ok && Language(language) == "ja" {
		return japanese
	}
	return english
}

// Findings returns the templates by finding code. For English there are none.
//
// In a template, {station} stands for the finding's Station and {value} for its
// Value, in the unit that follows it. A value of 100 or more is rounded to a
// whole number and a smaller one to three significant digits, without trailing
// zeros or an exponent: 1234, 12.5, 0.0025. An absent value is 0.
// Where there is no template, or it needs a station and the finding has none,
// the finding's own message is shown.
func Findings(language string) map[string]string {
	templates := map[string]string{}
	if Language(language) == "ja" {
		maps.Copy(templates, japaneseFindings)
		maps.Copy(templates, japaneseFaults)
	}
	return templates
}

// setupPrefix begins the messages of a result that merges several set-ups.
var setupPrefix = regexp.MustCompile(`^Set-up (\d+): `)

// Finding renders a finding by the rules of Findings. It keeps the number of
// the set-up, and after a fault of the equipment also the English message,
// which alone names the part and the cause.
func Finding(language string, f analysis.Finding) string {
	template, isFault := japaneseFaults[f.Code]
	if !isFault {
		template = japaneseFindings[f.Code]
	}
	if Language(language) != "ja" || template == "" || f.Station == "" && strings.Contains(template, "{station}") {
		return f.Message
	}
	text := strings.NewReplacer("{station}", f.Station, "{value}", formatValue(f.Value)).Replace(template)
	if match := setupPrefix.FindStringSubmatch(f.Message); match != nil {
		text = "配置" + match[1] + "：" + text
	}
	if isFault {
		text += "（" + setupPrefix.ReplaceAllString(f.Message, "") + "）"
	}
	return text
}

func formatValue(v float64) string {
	if math.Abs(v) >= 100 {
		v = math.Round(v)
	} else {
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 3, 64), 64) // which has just written a number
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
