package table_test

import (
	"testing"

	"tsuji/internal/table"
	"tsuji/internal/testkit"
)

func selectXY(t *testing.T, text string) ([]table.Row, error) {
	parsed, err := table.Parse(text)
	testkit.Must(t, err)
	return parsed.Select([]table.Column{{Name: "name"}, {Name: "x"}, {Name: "y"}})
}

func TestUnknownHeaderWithBlanksIsNoTitle(t *testing.T) {
	for _, header := range []string{"name x (ft) y (ft)", "name north (m) east (m)", "sensor name x [cm] y [cm]"} {
		_, err := selectXY(t, header+"\nA 1 2\nB 3 4\n")
		testkit.Fails(t, err, "line 1", "does not name")
	}
}
