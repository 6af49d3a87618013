// Wordings prints sample findings for every wording of the catalogue, each with
// its Japanese, as JSON. A browser test holds the page's wording against them.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"
	"syscall"

	"tsuji/internal/catalogue"
)

type sample struct {
	Finding  catalogue.Finding `json:"finding"`
	Japanese string            `json:"japanese"`
}

// numbers have exact halves, carries, and both sides of each change to an exponent.
var numbers = []float64{0, 2.5, -0.25, 0.125, 12.25, 1.005, 99.96, -100.5, 1234.5, 0.00254321, 0.0001, 1.5e-7, 999999, 1234567, 1e22}

var texts = []string{"S0", "NaN", "<b>{value} $& 横浜　\"a\\b\"\n\x01\U000e0001"}

var placeholder = regexp.MustCompile(`\{(\w+)(:q)?`)

func main() {
	var samples []sample
	for name, template := range catalogue.Templates(catalogue.Japanese) {
		findings, err := findingsOf(name, template)
		if err != nil {
			log.Fatal(err)
		}
		for _, f := range findings {
			samples = append(samples, sample{f, f.In(catalogue.Japanese)})
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(samples); err != nil {
		log.Fatal(err)
	}
}

func findingsOf(name string, template catalogue.Template) ([]catalogue.Finding, error) {
	const message = "Set-up 7: in {english}"
	findings := []catalogue.Finding{
		{Code: template.Code, Message: message},                                       // as the first release stored it
		{Code: template.Code, Message: message, Station: "{value}", Value: 0.0125},    // the same, of a sensor
		{Code: template.Code, Message: message, Wording: name, Setup: 2},              // without its parameters
		{Code: template.Code, Message: message, Wording: "of_a_later_day", Setup: 12}, // from a later program
		{Code: "of_a_later_day", Message: message, Wording: name, Setup: 1},
	}
	for i, value := range values() {
		f := catalogue.Finding{Code: template.Code, Message: message, Wording: name, Setup: i % 2}
		f.Station = texts[i%len(texts)]
		f.Value = numbers[i%len(numbers)]
		parameters := map[string]any{}
		for _, match := range placeholder.FindAllStringSubmatch(template.Text, -1) {
			name, quoted := match[1], match[2] != ""
			if quoted {
				parameters[name] = f.Station // only text is ever quoted
			} else if parameters[name] == nil {
				parameters[name] = value
			}
		}
		data, err := json.Marshal(parameters)
		if err != nil {
			return nil, err
		}
		if err := json.Unmarshal(data, &f.Parameters); err != nil {
			return nil, err
		}
		findings = append(findings, f)
	}
	return findings, nil
}

// values returns parameters of every kind: numbers, texts, and causes that are known, unknown, nested and incomplete.
func values() (all []any) {
	for _, x := range numbers {
		all = append(all, x)
	}
	for _, text := range texts {
		all = append(all, text)
	}
	full := fmt.Errorf("the card: %w", syscall.ENOSPC)
	return append(all,
		catalogue.Explain(full),
		catalogue.Explain(errors.New("unheard of")),
		catalogue.Explain(catalogue.Error(catalogue.RecordingFailed{Cause: full})),
		catalogue.Finding{Code: "recording_failed", Wording: "recording_failed", Message: "without its cause"})
}
