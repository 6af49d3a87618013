package analysis

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"tsuji/internal/table"
)

// A Position is where a named sensor stands, in metres: X to the east, Y to the north.
type Position struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

// Distance returns the distance to q in metres.
func (p Position) Distance(q Position) float64 { return math.Hypot(q.X-p.X, q.Y-p.Y) }

// A Layout lists the sensors of an array.
type Layout []Position

const (
	minSpacing = 0.1
	maxSpacing = 20e3
)

// Corner returns the layout of an L. The first name stands at the corner, the
// second legA to the east of it, and the third legB away, at an angle in
// degrees anticlockwise from the first leg.
func Corner(names [3]string, legA, legB, angle float64) (Layout, error) {
	if !(min(legA, legB) >= minSpacing && max(legA, legB) <= maxSpacing) {
		return nil, fmt.Errorf("legs of %g and %g m: each must be from %g to %g m", legA, legB, minSpacing, maxSpacing)
	}
	if !(angle > 0 && angle <= 180) {
		return nil, fmt.Errorf("a corner of %g°: it must be above 0° and at most 180°", angle)
	}
	sin, cos := math.Sincos(angle * math.Pi / 180)
	micrometres := func(v float64) float64 { return math.Round(v*1e6) / 1e6 }
	layout := Layout{{names[0], 0, 0}, {names[1], legA, 0}, {names[2], micrometres(legB * cos), micrometres(legB * sin)}}
	return layout, layout.Validate()
}

// Names returns the sensors' names in order.
func (l Layout) Names() []string {
	names := make([]string, len(l))
	for i, p := range l {
		names[i] = p.Name
	}
	return names
}

// Validate reports sensors that share a place or are absurdly far apart.
func (l Layout) Validate() error {
	for i, p := range l {
		for _, q := range l[:i] {
			if d := p.Distance(q); !(d >= minSpacing && d <= maxSpacing) {
				return fmt.Errorf("%s and %s are %.3g m apart; sensors must be %g to %g m apart, with coordinates in metres or under the header name, latitude, longitude",
					q.Name, p.Name, d, minSpacing, maxSpacing)
			}
		}
	}
	return nil
}

var (
	nameColumn    = table.Column{Name: "name", Aliases: []string{"station", "sensor", "id", "code", "sta", "point", "station name", "測点", "観測点", "名前"}}
	layoutColumns = []table.Column{
		nameColumn,
		{Name: "x", Aliases: []string{"east", "easting", "e"}},
		{Name: "y", Aliases: []string{"north", "northing", "n"}},
	}
)

// ReadLayout reads a table with a row per sensor: name, x and y in metres. A
// header may put the columns in another order, or name latitude and longitude
// in decimal degrees (WGS 84), which become metres from the first row. Further
// columns are ignored.
func ReadLayout(r io.Reader) (Layout, error) {
	t, err := table.Read(r)
	if err != nil {
		return nil, err
	}
	columns, geographic := layoutColumns, !t.Names(layoutColumns) && t.Names(geographicColumns)
	if geographic {
		columns = geographicColumns
	}
	rows, err := t.Select(columns)
	if err != nil {
		return nil, err
	}
	var layout Layout
	listed := map[string]bool{}
	for _, row := range rows {
		if geographic {
			row.Cells[1], row.Cells[2] = signedDegrees(row.Cells[1], "E", "W"), signedDegrees(row.Cells[2], "N", "S")
		}
		xy, err := row.Numbers(columns, 1)
		if err != nil {
			return nil, err
		}
		name := row.Cells[0]
		if name == "" {
			return nil, row.Errorf("the sensor has no name")
		}
		if listed[name] {
			return nil, row.Errorf("%s is listed twice", name)
		}
		layout, listed[name] = append(layout, Position{name, xy[0], xy[1]}), true
	}
	if geographic {
		return project(layout, rows)
	}
	return layout, checkThousands(rows)
}

var (
	grouped  = regexp.MustCompile(`^[-+]?[1-9][.,]\d{3}$`)
	hundreds = regexp.MustCompile(`^[-+]?[1-9]\d\d$`)
)

// checkThousands refuses a column of the like of 995 and 1,005, which could be 10 m apart or 994.
func checkThousands(rows []table.Row) error {
	for column := 1; column <= 2; column++ {
		find := func(pattern *regexp.Regexp) int {
			return slices.IndexFunc(rows, func(r table.Row) bool { return pattern.MatchString(r.Cells[column]) })
		}
		if i, j := find(grouped), find(hundreds); i >= 0 && j >= 0 {
			return rows[i].Errorf("beside %s, the mark in %s could separate thousands or decimals: leave it out, or add a fourth decimal", rows[j].Cells[column], rows[i].Cells[column])
		}
	}
	return nil
}
