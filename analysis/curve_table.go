package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"tsuji/internal/table"
)

// The roles of a curve's columns. Low and high bound a 95 % interval, as in
// tsuji's own results; min and max are Geopsy's, one deviation from the average.
const (
	roleFrequency = "frequency"
	rolePeriod    = "period"
	roleValue     = "value"
	roleDeviation = "deviation"
	roleFactor    = "factor"
	roleLow       = "low"
	roleHigh      = "high"
	roleMode      = "mode"
	roleMax       = "max"
)

// headings are tried in order on a header's cells, in lower case and with blanks for punctuation.
var headings = []struct {
	pattern *regexp.Regexp
	role    string
	kind    CurveKind
}{
	{regexp.MustCompile(`^(f|freq|frequency|frequencies|frequenz|fréquence|frequenza|frecuencia|周波数|振動数)( hz)?$|^hz$`), roleFrequency, ""},
	{regexp.MustCompile(`^(period|周期)( s| sec)?$|^t s$`), rolePeriod, ""},
	{regexp.MustCompile(`^(sd|std|stddev|sigma|standard deviation) factor$`), roleFactor, ""},
	{regexp.MustCompile(`\b(sd|(vel|slo)?std|stdev|stddev|sigma|deviation|error|err|uncertainty)\b|σ|標準偏差`), roleDeviation, ""},
	{regexp.MustCompile(`^(mode( no| number| index)?|モード|次数)$`), roleMode, ""},
	{regexp.MustCompile(`\blow\b`), roleLow, ""},
	{regexp.MustCompile(`\bhigh\b`), roleHigh, ""},
	{regexp.MustCompile(`^max$`), roleMax, ""},
	{regexp.MustCompile(`\bslowness\b|\bs/k?m\b`), roleValue, SlownessCurve},
	{regexp.MustCompile(`velocity|\bvel\b|^(c|v|vr|vph)$|\bk?m/s\b|速度`), roleValue, VelocityCurve},
	{regexp.MustCompile(`\b(h/v|hv|hvsr|ratio)\b`), roleValue, HVCurve},
	{regexp.MustCompile(`^(value|average|mean|amplitude)$`), roleValue, ""},
}

var (
	punctuation    = regexp.MustCompile(`[\s_()\[\]#".]+`)
	speedUnit      = regexp.MustCompile(`\b(k?m[/ ]s|s[/ ]k?m)\b`)
	curveUnit      = regexp.MustCompile(`^(hz|s|sec|k?m/s|s/k?m|-|)$`)
	foreignUnit    = regexp.MustCompile(`\b(ft|feet|fps|cm|mm|ms/m)\b`)
	otherDeviation = regexp.MustCompile(`%|\b(percent|factor|log|ln|log10|relative)\b`)
	convention     = regexp.MustCompile(`(?i)horizontals?(?:[ _]components)?\W{1,4}(squared|geometric|vector|energy)`)
	commentHeader  = regexp.MustCompile(`(?im)^([ \t"]*)#+[ \t]*((?:freq(?:uency)?|period|f)\b[^=:\n]*)$`)
)

func plain(cell string) string {
	return strings.TrimSpace(punctuation.ReplaceAllString(strings.ToLower(cell), " "))
}

func heading(cell string) (role string, kind CurveKind) {
	name := plain(cell)
	for _, h := range headings {
		if h.pattern.MatchString(name) {
			return h.role, h.kind
		}
	}
	return "", ""
}

// curveColumns gives the place of each role.
type curveColumns map[string]int

// readCurveTable returns one curve, or one for each mode that a column names.
func readCurveTable(text string) ([]Curve, error) {
	t, err := table.Parse(uncommentHeader(text))
	if err != nil {
		return nil, err
	}
	var c Curve
	geopsy := strings.Contains(text, "GEOPSY output") && strings.Contains(text, "f0 from average")
	columns, rows, err := c.findRows(t, geopsy)
	if err != nil {
		return nil, err
	}
	if geopsy {
		c.Kind = HVCurve
	}
	if m := convention.FindStringSubmatch(text); m != nil && c.Horizontal == "" {
		c.Horizontal = strings.Replace(strings.ToLower(m[1]), "energy", "vector", 1)
	}
	var curves []Curve
	for _, row := range rows {
		p, mode, err := columns.point(row)
		if err != nil {
			return nil, row.Errorf("%w", err)
		}
		i := slices.IndexFunc(curves, func(c Curve) bool { return c.Mode == mode })
		if c.Mode = mode; i < 0 {
			i, curves = len(curves), append(curves, c)
		}
		if err := curves[i].add(p); err != nil {
			return nil, row.Errorf("%w", err)
		}
	}
	return finish(curves)
}

// findRows returns the columns and the rows of points, and notes in c what a header says.
func (c *Curve) findRows(t table.Table, geopsy bool) (columns curveColumns, rows []table.Row, err error) {
	first := slices.IndexFunc(t, func(r table.Row) bool { return r.CountNumbers() >= 2 && 2*r.CountNumbers() >= len(r.Cells) })
	if first < 0 {
		return nil, nil, errors.New("there are no rows of frequency and value")
	}
	columns, rows = curveColumns{roleFrequency: 0, roleValue: 1, roleDeviation: 2}, t[first:]
	width := len(t[first].Cells)
	switch at := slices.IndexFunc(t[:first], isCurveHeader); {
	case at >= 0:
		header := t[at]
		// The header comes again in files that were joined.
		rows = slices.DeleteFunc(t[at+1:], func(r table.Row) bool { return slices.Equal(r.Cells, header.Cells) })
		header.Cells = table.JoinUnits(header.Cells)
		if width = len(header.Cells); at+1 < first && isUnitsRow(rows[0], width) {
			for i, unit := range rows[0].Cells {
				header.Cells[i] += " " + strings.Trim(unit, "-")
			}
			rows = rows[1:]
		}
		if columns, err = c.readHeader(header, geopsy); err != nil {
			return nil, nil, err
		}
	case first > 0 && len(t[first-1].Cells) == width:
		return nil, nil, t[first-1].Errorf("%q is neither a row of numbers nor a header that names frequency, and velocity, slowness or H/V", strings.Join(t[first-1].Cells, ", "))
	case width > 3:
		return nil, nil, t[first].Errorf("there are %d columns, and no header to say which are frequency, value and standard deviation", width)
	}
	if i := slices.IndexFunc(rows, func(r table.Row) bool { return len(r.Cells) > width }); i >= 0 {
		return nil, nil, rows[i].Errorf("there are %d cells here, and %d columns", len(rows[i].Cells), width)
	}
	return columns, rows, nil
}

func isUnitsRow(row table.Row, width int) bool {
	return len(row.Cells) <= width && !slices.ContainsFunc(row.Cells, func(cell string) bool { return !curveUnit.MatchString(plain(cell)) })
}

// uncommentHeader uncovers a header that is written as a comment, as Geopsy's is.
func uncommentHeader(text string) string {
	return commentHeader.ReplaceAllStringFunc(text, func(line string) string {
		bare := commentHeader.ReplaceAllString(line, "$1$2")
		for _, separator := range table.Separators {
			cells := table.Split(nil, bare, separator)
			if isCurveHeader(table.Row{Cells: cells}) && (separator != ' ' || hasRole(cells[1:min(len(cells), 3)], roleValue)) {
				return bare
			}
		}
		return line
	})
}

func isCurveHeader(row table.Row) bool {
	return len(row.Cells) > 1 && row.CountNumbers() == 0 && hasRole(row.Cells, roleFrequency, rolePeriod)
}

func hasRole(cells []string, roles ...string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		role, _ := heading(cell)
		return slices.Contains(roles, role)
	})
}

// readHeader finds the columns, and notes in c what their names say.
func (c *Curve) readHeader(row table.Row, geopsy bool) (curveColumns, error) {
	columns, cells := curveColumns{}, row.Cells
	for i, cell := range cells {
		role, kind := heading(cell)
		if other, taken := columns[role]; taken {
			return nil, row.Errorf("both %q and %q could be the %s: keep one", cells[other], cell, role)
		}
		if name := plain(cell); role == roleValue && foreignUnit.MatchString(name) || role == roleDeviation && otherDeviation.MatchString(name) {
			return nil, row.Errorf("%q: give values in m/s, km/s, s/m or s/km, and deviations in the unit of the values", cell)
		}
		if role == roleValue {
			c.describe(plain(cell), kind)
		}
		if role != "" && (role != roleMax || geopsy) {
			columns[role] = i
		}
	}
	if _, ok := columns[roleValue]; !ok {
		return nil, row.Errorf("the header %q names no column of velocity, slowness, H/V or value", strings.Join(cells, ", "))
	}
	for _, role := range []string{roleDeviation, roleLow, roleHigh} {
		if place, ok := columns[role]; ok && unitOf(plain(cells[place])) != "" && unitOf(plain(cells[place])) != cmp.Or(c.Unit, siUnits[c.Kind]) {
			return nil, row.Errorf("%q: give it in the unit of the values, %q", cells[place], cells[columns[roleValue]])
		}
	}
	return columns, nil
}

var siUnits = map[CurveKind]string{"": "m/s", VelocityCurve: "m/s", SlownessCurve: "s/m"}

func unitOf(name string) string { return strings.ReplaceAll(speedUnit.FindString(name), " ", "/") }

// describe takes what the name of the value's column says.
func (c *Curve) describe(name string, kind CurveKind) {
	word := func(choices ...string) (found string) {
		for _, choice := range choices {
			if strings.Contains(name, choice) {
				found = choice
			}
		}
		return found
	}
	c.Kind, c.Unit = kind, unitOf(name)
	c.Horizontal, c.Wave, c.Group = word("squared", "geometric", "vector"), word("rayleigh", "love"), word("group", "群") != ""
}

func (columns curveColumns) point(row table.Row) (p CurvePoint, mode int, err error) {
	number := func(role string) float64 { // 0 if there is none
		place, ok := columns[role]
		if !ok || place >= len(row.Cells) || row.Cells[place] == "" {
			return 0
		}
		v, ok := table.Number(row.Cells[place])
		if !ok {
			err = cmp.Or(err, fmt.Errorf("the %s is %q, which is not a number", role, row.Cells[place]))
		}
		return v
	}
	p = CurvePoint{number(roleFrequency), number(roleValue), number(roleDeviation)}
	if period := number(rolePeriod); p.Frequency == 0 && period > 0 {
		p.Frequency = 1 / period
	}
	if err == nil && (p.Frequency == 0 || p.Value == 0) {
		return p, 0, errors.New("the frequency or the value is missing, or 0")
	}
	if low, high := number(roleLow), number(roleHigh); p.Deviation == 0 && low > 0 && high > 0 {
		p.Deviation = p.Value * math.Log(high/low) / (2 * 1.96)
	}
	if factor := number(roleFactor); factor > 0 {
		p.Deviation = p.Value * math.Log(factor)
	}
	if upper := number(roleMax); upper > 0 {
		p.Deviation = p.Value * math.Log(upper/p.Value)
	}
	const highestMode = 1000
	n := number(roleMode)
	if n != math.Trunc(n) || n < 0 || n > highestMode {
		return p, 0, fmt.Errorf("the mode is %g; it must be a whole number, with 0 for the fundamental", n)
	}
	return p, int(n), err
}
