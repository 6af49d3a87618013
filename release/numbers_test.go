//go:build acceptance

package release

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	// roundingTolerance is the relative difference that is allowed. It is chosen: ten million times a float64's
	// precision leaves room for sums in another order, and is far below any change of a method.
	roundingTolerance = 1e-9
	// smallShare is chosen too. A number near zero is usually a difference of larger ones, and has their rounding.
	// So none is taken as smaller than this share of the largest under the same key.
	smallShare = 1e-3
)

// wordingKeys hold prose or a version, which may change.
var wordingKeys = []string{"message", "test", "program", "analysed_by"}

// A comparison holds the outcome for two programs' results.
type comparison struct {
	// scales holds the largest magnitude in each column of the earlier result.
	scales map[string]float64
	count  int
	// largest is the greatest relative difference, and where says whose it is.
	largest float64
	where   string
	// unequal lists what differs other than in a number's value.
	unequal []string
}

func compareNumbers(before, after any) *comparison {
	c := &comparison{scales: map[string]float64{}}
	c.noteScales("", []any{before})
	c.compare("", before, after, "")
	return c
}

// compare descends both results. The column is the path without its indices.
func (c *comparison) compare(path string, before, after any, column string) {
	if typeOf(before) != typeOf(after) {
		c.differs(path, typeOf(before), typeOf(after))
		return
	}
	switch before := before.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(before)) {
			if !slices.Contains(wordingKeys, key) {
				c.compare(path+"."+key, before[key], lookUp(after, key), column+"."+key)
			}
		}
	case []any:
		now := elements(after)
		if was, is := outline(before), outline(now); was != is {
			c.differs(path, was, is)
			return
		}
		for i := range before {
			c.compare(fmt.Sprintf("%s[%d]", path, i), before[i], now[i], column+"[]")
		}
	case float64:
		c.count++
		now := after.(float64)
		if now == before {
			return
		}
		difference := math.Abs(now-before) / max(math.Abs(before), math.Abs(now), smallShare*c.scales[column])
		if difference > c.largest {
			c.largest = difference
			c.where = fmt.Sprintf("%s was %v, and is %v", path, before, now)
		}
	default:
		if before != after {
			c.differs(path, before, after)
		}
	}
}

func (c *comparison) differs(path string, before, after any) {
	c.unequal = append(c.unequal, fmt.Sprintf("%s was %v, and is %v", path, before, after))
}

// outline gives a list's length, and its codes if it has any.
func outline(list []any) string {
	words := []string{fmt.Sprintf("a list of %d", len(list))}
	for _, element := range list {
		if code, ok := lookUp(element, "code").(string); ok {
			words = append(words, code)
		}
	}
	return strings.Join(words, " ")
}

// noteScales records the largest magnitude in each column.
func (c *comparison) noteScales(column string, values []any) {
	for _, value := range values {
		if number, ok := value.(float64); ok {
			c.scales[column] = max(c.scales[column], math.Abs(number))
		}
	}
	for step, below := range children(values) {
		c.noteScales(column+step, below)
	}
}

func (c *comparison) agrees() bool { return len(c.unequal) == 0 && c.largest <= roundingTolerance }

func TestOnlyRoundingWordingAndNewKeysMayDiffer(t *testing.T) {
	const result = `{"c40": 200, "phase": [1, 1e-17], "grade": "good", "findings": [{"code": "gap", "message": "A gap."}]}`
	for _, c := range []struct {
		from, to string
		agrees   bool
	}{
		{"200", "200.00000000001", true},
		{"1e-17", "-3e-17", true},
		{"A gap.", "There is a gap.", true},
		{`"grade"`, `"new": 1, "grade"`, true},
		{"200", "200.0001", false},
		{"200", "null", false},
		{"1e-17", "1e-6", false},
		{", 1e-17", "", false},
		{"good", "doubtful", false},
		{`"gap"`, `"gaps"`, false},
		{`"c40"`, `"c"`, false},
	} {
		changed := strings.Replace(result, c.from, c.to, 1)
		if got := compareNumbers(decode(t, []byte(result)), decode(t, []byte(changed))); got.agrees() != c.agrees {
			t.Errorf("%s: agreement is %t, want %t: %+v", changed, got.agrees(), c.agrees, got)
		}
	}
}
