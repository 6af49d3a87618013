//go:build acceptance

package release

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// documents are decoded JSON values, by the name of the command, file or request that gave each.
type documents map[string]any

func decode(t *testing.T, text []byte) any {
	t.Helper()
	var document any
	if err := json.Unmarshal(text, &document); err != nil {
		t.Fatalf("%v in %.200q", err, text)
	}
	return document
}

// lookUp follows keys into nested objects, and returns nil if one is missing.
func lookUp(document any, keys ...string) any {
	for _, key := range keys {
		object, _ := document.(map[string]any)
		document = object[key]
	}
	return document
}

// elements returns those of a list, and none for any other value.
func elements(value any) []any {
	list, _ := value.([]any)
	return list
}

func typeOf(value any) string {
	switch value.(type) {
	case map[string]any:
		return "an object"
	case []any:
		return "a list"
	case string:
		return "a string"
	case float64:
		return "a number"
	case bool:
		return "a boolean"
	}
	return "null"
}

// lostKeys lists the keys of the released documents that the later ones lack, or have with another type.
func (d documents) lostKeys(later documents) []string {
	var lost []string
	for _, name := range slices.Sorted(maps.Keys(d)) {
		if now, ok := later[name]; ok {
			lost = append(lost, lostKeys(name+": ", []any{d[name]}, []any{now})...)
		} else {
			lost = append(lost, name+" is gone")
		}
	}
	return lost
}

// lostKeys compares all the values that were found at a path with all that are. The elements of a list are
// pooled, since a key may be set in only some. A null that was released promises no type.
func lostKeys(path string, before, after []any) []string {
	for _, value := range before {
		sameType := func(other any) bool { return typeOf(other) == typeOf(value) }
		if value != nil && !slices.ContainsFunc(after, sameType) {
			return []string{fmt.Sprintf("%s was %s, and is %s", path, typeOf(value), typeOf(after[0]))}
		}
	}
	var lost []string
	was, is := children(before), children(after)
	for _, step := range slices.Sorted(maps.Keys(was)) {
		if len(is[step]) > 0 {
			lost = append(lost, lostKeys(path+step, was[step], is[step])...)
		} else if !dependsOnTheVerdict(path + step) {
			lost = append(lost, path+step+" is gone")
		}
	}
	return lost
}

// children pools the values one step below the given ones, by that step: ".key", or "[]" into a list.
func children(values []any) map[string][]any {
	below := map[string][]any{}
	for _, value := range values {
		switch value := value.(type) {
		case map[string]any:
			for key, child := range value {
				below["."+key] = append(below["."+key], child)
			}
		case []any:
			if len(value) > 0 {
				below["[]"] = append(below["[]"], value...)
			}
		}
	}
	return below
}

// dependsOnTheVerdict reports whether a corrected method may rightly leave nothing at a path, by finding other
// faults or none. The API's description promises these keys.
func dependsOnTheVerdict(path string) bool {
	endings := []string{".findings[]", ".findings[].station", ".findings[].value", ".rejected[]"}
	return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(path, ending) })
}

// lostValues lists the values of a stored document that a later one does not hold. It may have further keys.
func lostValues(path string, stored, later any) []string {
	if typeOf(stored) != typeOf(later) {
		return []string{fmt.Sprintf("%s was %s, and is %s", path, typeOf(stored), typeOf(later))}
	}
	var lost []string
	switch stored := stored.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(stored)) {
			if now, ok := later.(map[string]any)[key]; ok {
				lost = append(lost, lostValues(path+"."+key, stored[key], now)...)
			} else {
				lost = append(lost, path+"."+key+" is gone")
			}
		}
	case []any:
		now := elements(later)
		if len(now) != len(stored) {
			return []string{fmt.Sprintf("%s had %d elements, and has %d", path, len(stored), len(now))}
		}
		for i := 0; i < len(stored) && len(lost) == 0; i++ { // the first element that differs speaks for the rest
			lost = lostValues(fmt.Sprintf("%s[%d]", path, i), stored[i], now[i])
		}
	default:
		if stored != later {
			return []string{fmt.Sprintf("%s was %v, and is %v", path, stored, later)}
		}
	}
	return lost
}

func TestDocumentsMayOnlyGrow(t *testing.T) {
	const released = `{"a": 1, "b": null, "list": [{"x": 1}, {"x": 2, "y": "s"}]}`
	for _, c := range []struct{ later, keys, values string }{
		{`{"a": 1, "b": null, "list": [{"x": 1, "z": 0}, {"x": 2, "y": "s"}], "new": 0}`, "", ""},
		{`{"a": 2, "b": null, "list": [{"x": 1}, {"x": 2, "y": "s"}]}`, "", ".a was 1, and is 2"},
		{`{"a": 1, "b": 3, "list": [{"x": 1}, {"x": 2, "y": "s"}]}`, "", ".b was null, and is a number"},
		{`{"a": "1", "b": null, "list": [{"x": 1}, {"x": 2, "y": "s"}]}`, ".a was a number, and is a string", ".a was a number, and is a string"},
		{`{"a": 1, "list": [{"x": 1}, {"x": 2, "y": "s"}]}`, ".b is gone", ".b is gone"},
		{`{"a": 1, "b": null, "list": [{"x": 1}, {"x": 2}]}`, ".list[].y is gone", ".list[1].y is gone"},
		{`{"a": 1, "b": null, "list": []}`, ".list[] is gone", ".list had 2 elements, and has 0"},
	} {
		before, after := decode(t, []byte(released)), decode(t, []byte(c.later))
		if got := strings.Join(lostKeys("", []any{before}, []any{after}), "; "); got != c.keys {
			t.Errorf("%s: the keys' verdict is %q, want %q", c.later, got, c.keys)
		}
		if got := strings.Join(lostValues("", before, after), "; "); got != c.values {
			t.Errorf("%s: the values' verdict is %q, want %q", c.later, got, c.values)
		}
	}
}
