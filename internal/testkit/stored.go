package testkit

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// Unchanged checks that a value read from a stored JSON sample still has all that the sample holds.
func Unchanged(t testing.TB, sample []byte, value any) {
	t.Helper()
	written, err := json.Marshal(value)
	Must(t, err)
	var before, after map[string]any
	Must(t, json.Unmarshal(sample, &before))
	Must(t, json.Unmarshal(written, &after))
	for key, want := range before {
		if !reflect.DeepEqual(after[key], want) {
			t.Errorf("%s has become %v", key, after[key])
		}
	}
}

// LaterFindingFields are those that the first release did not store. survey/testdata/format-1-left-out has them.
var LaterFindingFields = []string{"analysis.Finding.Setup", "analysis.Finding.Wording", "analysis.Finding.Parameters"}

// WholeSample checks a sample of a stored format against the value that was read from it. The value
// must give back all that the sample holds, and the sample must set every field that the value's
// type can store, so that no key can be lost or renamed unseen. A field added later needs a new sample,
// and is named here among those that the old one cannot have.
func WholeSample(t testing.TB, sample []byte, value any, later ...string) {
	t.Helper()
	Unchanged(t, sample, value)
	set := map[string]bool{}
	noteFields(reflect.ValueOf(value), set)
	maps.DeleteFunc(set, func(name string, isSet bool) bool { return isSet || slices.Contains(later, name) })
	if len(set) > 0 {
		t.Errorf("the sample never sets %s", strings.Join(slices.Sorted(maps.Keys(set)), ", "))
	}
}

// noteFields records, for each stored field of the structs in v, whether it is anywhere other than zero or empty.
func noteFields(v reflect.Value, set map[string]bool) {
	switch v.Kind() {
	case reflect.Pointer:
		noteFields(v.Elem(), set)
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			noteFields(v.Index(i), set)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() && field.Tag.Get("json") != "-" {
				name := v.Type().String() + "." + field.Name
				set[name] = set[name] || !value.IsZero() && (value.Kind() != reflect.Slice || value.Len() > 0)
				noteFields(value, set)
			}
		}
	}
}
