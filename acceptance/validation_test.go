//go:build acceptance

package acceptance

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const validationPage = "../docs/validation.md"

// A claim is a passage of the validation page. The page alone holds the figures, and the tests read them there.
type claim struct{ pattern *regexp.Regexp }

var claims []claim

// newClaim takes a passage with # in place of each figure, and @ in place of each word that a test measures.
func newClaim(passage string) claim {
	pattern := strings.NewReplacer("#", `(\d+(?:\.\d+)?)`, "@", `([a-z]+)`).Replace(regexp.QuoteMeta(passage))
	c := claim{regexp.MustCompile(pattern)}
	claims = append(claims, c)
	return c
}

// validationText returns the page as one line.
func validationText(t *testing.T) string {
	page, err := os.ReadFile(validationPage)
	testkit.Must(t, err)
	return strings.Join(strings.Fields(string(page)), " ")
}

// stated returns what the page has in the claim's blanks.
func (c claim) stated(t *testing.T) []string {
	t.Helper()
	matches := c.pattern.FindAllStringSubmatch(validationText(t), -1)
	if len(matches) != 1 {
		t.Fatalf("%s has %d passages like %s", validationPage, len(matches), c.pattern)
	}
	return matches[0][1:]
}

// check fails unless each measured value is what the page states, to the digits that it gives.
func (c claim) check(t *testing.T, measured ...any) {
	t.Helper()
	stated := c.stated(t)
	if len(stated) != len(measured) {
		t.Fatalf("%d values for the %d blanks of %s", len(measured), len(stated), c.pattern)
	}
	for i, text := range stated {
		var holds bool
		switch value := measured[i].(type) {
		case string:
			holds = value == text
		case int:
			holds = float64(value) == number(t, text)
		case float64:
			_, decimals, _ := strings.Cut(text, ".")
			holds = math.Abs(value-number(t, text)) <= 0.5*math.Pow10(-len(decimals))
		}
		if !holds {
			t.Errorf("%s says %q, and %v was measured in place of %s", validationPage, c.pattern.FindString(validationText(t)), measured[i], text)
		}
	}
}

func TestEveryFigureOfTheValidationPageIsClaimed(t *testing.T) {
	rest := validationText(t)
	for _, c := range claims {
		c.stated(t)
		rest = c.pattern.ReplaceAllString(rest, "")
	}
	for _, figure := range regexp.MustCompile(`.{0,40}\b\d.{0,40}`).FindAllString(rest, -1) {
		t.Errorf("no test holds the figure in %q", figure)
	}
}
