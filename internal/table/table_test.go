package table_test

import (
	"slices"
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

// checkFirstRow checks that each text begins with sensor A at x = 1 and y = 2.
func checkFirstRow(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if rows, err := selectXY(t, text); err != nil || !slices.Equal(rows[0].Cells, []string{"A", "1", "2"}) {
			t.Errorf("%q: got %v, %v", text, rows, err)
		}
	}
}

func TestRowOfUnits(t *testing.T) {
	checkFirstRow(t, "name,x,y\n,m,m\nA,1,2\n", "name y x\n- [m] [m]\nA 2 1\n")
	if rows, _ := selectXY(t, "name,x,y\n,ft,ft\nA,1,2\n"); len(rows) == 1 {
		t.Error("a row of feet was passed over")
	}
}

func TestHeaderInAComment(t *testing.T) {
	checkFirstRow(t, "# name z x y\nA 9 1 2\n", "# site 4\n#y (m),x (m),name\n2\t1\tA\n", "# name and x and y\nA 1 2\n", "# name y x\nname x y\nA 1 2\n")
}
