package catalogue

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unicode"

	"tsuji/internal/testkit"
)

func placeholders(template string) map[string]string {
	formats := map[string]string{}
	for _, match := range placeholder.FindAllStringSubmatch(template, -1) {
		formats[match[1]] = match[2]
	}
	return formats
}

func TestTemplatesFitTheirParameters(t *testing.T) {
	for name, wording := range templates {
		kinds := map[string]reflect.Kind{}
		for field := range wording.parameters.Fields() {
			isError := field.Type == reflect.TypeFor[error]()
			isNumber := field.Type.ConvertibleTo(reflect.TypeFor[float64]())
			if !field.Anonymous && !isError && !isNumber && field.Type.Kind() != reflect.String {
				t.Errorf("%s: %s is no string, number or error", name, field.Name)
			}
			if !field.Anonymous {
				kinds[snakeCase(field.Name)] = field.Type.Kind()
			}
		}
		for _, text := range []string{wording.english, wording.japanese} {
			if strings.ContainsAny(placeholder.ReplaceAllString(text, ""), "{}") {
				t.Errorf("%s: %q has a malformed placeholder", name, text)
			}
			for parameter, format := range placeholders(text) {
				kind, known := kinds[parameter]
				if !known || format != "" && (kind == reflect.String) != (format == "q") {
					t.Errorf("%s: its struct has no field for {%s:%s}", name, parameter, format)
				}
			}
		}
		used := placeholders(wording.english)
		for parameter := range kinds {
			if _, ok := used[parameter]; !ok && parameter != "station" && parameter != "value" {
				t.Errorf("%s: the English leaves out {%s}", name, parameter)
			}
		}
		if !strings.ContainsFunc(wording.japanese, func(r rune) bool { return unicode.In(r, unicode.Hiragana, unicode.Han) }) {
			t.Errorf("%s has no Japanese", name)
		}
	}
}

func TestEveryEntryHasAMeaningAndABrief(t *testing.T) {
	wordings := map[string]int{}
	for _, wording := range templates {
		wordings[wording.code]++
	}
	for _, e := range Entries() {
		if !strings.HasSuffix(e.Meaning, ".") || wordings[e.Code] == 0 {
			t.Errorf("%s needs a wording, and a sentence for its meaning", e.Code)
		}
		if wordings[e.Code] > 1 && e.Brief == "" {
			t.Errorf("%s has several wordings, and needs a Brief", e.Code)
		}
		needed := placeholders(briefOf(e.Code))
		delete(needed, "station")
		delete(needed, "value")
		if len(needed) > 0 {
			t.Errorf("%s needs a Brief without %v", e.Code, slices.Sorted(maps.Keys(needed)))
		}
	}
}

func TestAFindingSurvivesJSONAndIsWordedAgain(t *testing.T) {
	cause := fmt.Errorf("the card: %w", syscall.ENOSPC)
	for want, f := range map[string]Finding{
		"配置2：チャンネル間の時刻が 2.5 ms": New(PoorTiming{Value: 0.0025, Milliseconds: 2.5}).InSetup(2),
		"時刻が NaN ms": New(PoorTiming{Milliseconds: math.NaN()}),
		"ディスクに空きがありません。（the card: no space left on device）": New(RecordingFailed{Cause: cause}),
		"停止しました：<{value}>": New(RecordingFailed{Cause: errors.New("<{value}>")}),
	} {
		data, err := json.MarshalIndent(f, "", "  ")
		testkit.Must(t, err)
		var stored Finding
		testkit.Must(t, json.Unmarshal(data, &stored))
		if stored != f {
			t.Errorf("%s is read as %+v", data, stored)
		}
		testkit.Says(t, stored.In(LanguageOf("ja-JP")), want)
		testkit.Says(t, stored.In(LanguageOf("fr")), f.Message)
	}
}

func TestAFindingWithoutItsWordingKeepsItsMessage(t *testing.T) {
	stored := Finding{Code: "poor_timing", Message: "in English", Value: 0.00254321}
	testkit.Says(t, stored.In(Japanese), "0.00254 秒", "（in English）")
	stored.Wording = "poor_timing" // whose parameters it lacks
	testkit.Says(t, stored.In(Japanese), "0.00254 秒", "（in English）")
	if text := (Finding{Code: "unheard_of", Message: "in English"}).In(Japanese); text != "in English" {
		t.Errorf("an unknown code is worded as %q", text)
	}
}

func TestAnErrorIsExplainedByItsValueAndNotByItsText(t *testing.T) {
	failed := Error(RecordingFailed{Cause: fs.ErrPermission})
	if !errors.Is(failed, fs.ErrPermission) {
		t.Error("the error does not wrap its cause")
	}
	for err, want := range map[error]string{
		fmt.Errorf("corner: %w", failed):                   "recording_failed",
		errors.Join(errors.New("first"), syscall.EROFS):    "read_only_disk",
		errors.New("a site named no space left on device"): "",
	} {
		if f := Explain(err); f.Code != want || f.Message != err.Error() {
			t.Errorf("%q is explained as %+v, want the code %q", err, f, want)
		}
	}
}
