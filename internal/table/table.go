// Package table reads small text tables as people and spreadsheets save them:
// in any common encoding, split by tabs, semicolons, commas or blanks, with
// decimal commas, full-width digits, comments, a title or a header.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A Row is a line that is neither blank nor a comment.
type Row struct {
	Line  int
	Cells []string
}

// A Table is the rows of a file.
type Table []Row

// A Column is one that a reader wants, with the names a header may give it.
type Column struct {
	Name    string
	Aliases []string
}

var (
	comment          = regexp.MustCompile(`^[ \t"]*(#|sep=|` + "```)")
	spreadsheetError = regexp.MustCompile(`^[ \t"]*#(N/A|NV|##|[A-Z/0]+[!?])`)
)

// Read splits a file into rows and cells.
func Read(r io.Reader) (Table, error) {
	text, err := ReadText(r)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\u2212", "-", "\u200b", "").Replace(norm.NFKC.String(text))
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if comment.MatchString(line) && !spreadsheetError.MatchString(line) {
			lines[i] = ""
		}
	}
	// The right separator is the one that yields the most numbers. Among equals,
	// an earlier one wins: "A 1,5 2,5" has decimal commas.
	var best Table
	most := -1
	for _, separator := range "\t; ," {
		t, numbers := split(lines, separator)
		if numbers > most {
			best, most = t, numbers
		}
	}
	if len(best) == 0 {
		return nil, errors.New("the file is empty")
	}
	return best, nil
}

func split(lines []string, separator rune) (t Table, numbers int) {
	for i, line := range lines {
		cells := splitLine(line, separator)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 {
			row := Row{i + 1, cells}
			t, numbers = append(t, row), numbers+row.countNumbers()
		}
	}
	// A spreadsheet's table may start in a later column.
	for len(t) > 0 && !slices.ContainsFunc(t, func(r Row) bool { return r.Cells[0] != "" }) {
		for i := range t {
			t[i].Cells = t[i].Cells[1:]
		}
	}
	return t, numbers
}

func splitLine(line string, separator rune) []string {
	if separator == ' ' {
		line = strings.Join(strings.Fields(line), " ")
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := reader.Read() // with lazy quotes, only an empty line fails
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

// Select returns the data rows, with one cell for each of the columns. A header,
// if there is one, says where they are; otherwise they come first and in order.
// Lines of words above the header or the data are a title.
func (t Table) Select(columns []Column) ([]Row, error) {
	places := make([]int, len(columns))
	for i := range places {
		places[i] = i
	}
	first := slices.IndexFunc(t, func(r Row) bool { return r.find(columns) != nil })
	if first >= 0 {
		places = t[first].find(columns)
		first++
	} else if first = slices.IndexFunc(t, func(r Row) bool { return r.countNumbers() > 0 && len(r.Cells) > 1 }); first > 0 {
		// Unknown names could be in any order or unit, such as latitude and longitude.
		if above := t[first-1]; len(above.Cells) == len(t[first].Cells) {
			return nil, above.Errorf("the header %q does not name the columns %s", strings.Join(above.Cells, ", "), names(columns))
		}
	}
	if first < 0 || first == len(t) {
		return nil, fmt.Errorf("there are no rows of %s", names(columns))
	}
	var rows []Row
	for _, row := range t[first:] {
		if row.find(columns) != nil {
			continue // the header again, in files that were joined
		}
		if len(row.Cells) <= slices.Max(places) {
			return nil, row.Errorf("%q lacks some of the columns %s", strings.Join(row.Cells, " "), names(columns))
		}
		if len(row.Cells) > len(t[first].Cells) && row.countNumbers() > t[first].countNumbers() {
			return nil, row.Errorf("there are %d cells here and %d on line %d", len(row.Cells), len(t[first].Cells), t[first].Line)
		}
		selected := Row{Line: row.Line}
		for _, place := range places {
			selected.Cells = append(selected.Cells, row.Cells[place])
		}
		rows = append(rows, selected)
	}
	return rows, nil
}

var (
	unit     = regexp.MustCompile(`[ _]*([(\[](m|m/s|kg/m3)[)\]]|[ _/](m|m/s|kg/m3))$`)
	onlyUnit = regexp.MustCompile(`^[(\[][^ ]*[)\]]$`)
)

// find returns where a header row has each of the columns, or nil if it is none.
func (r Row) find(columns []Column) []int {
	var header []string
	for _, cell := range r.Cells {
		if onlyUnit.MatchString(cell) && len(header) > 0 { // "x (m)", split at the blank
			header[len(header)-1] += cell
		} else {
			header = append(header, cell)
		}
	}
	places := make([]int, len(columns))
	for i, column := range columns {
		places[i] = slices.IndexFunc(header, func(cell string) bool {
			name := unit.ReplaceAllString(strings.ToLower(cell), "")
			return name == column.Name || slices.Contains(column.Aliases, name)
		})
		if places[i] < 0 {
			return nil
		}
	}
	return places
}

func names(columns []Column) string {
	list := make([]string, len(columns))
	for i, column := range columns {
		list[i] = column.Name
	}
	return strings.Join(list, ", ")
}

// Numbers parses the cells of the columns from the given one on.
func (r Row) Numbers(columns []Column, from int) ([]float64, error) {
	if len(r.Cells) < len(columns) {
		return nil, r.Errorf("%q lacks some of the columns %s", strings.Join(r.Cells, " "), names(columns))
	}
	var values []float64
	for i := from; i < len(columns); i++ {
		v, ok := Number(r.Cells[i])
		if !ok {
			return nil, r.Errorf("%s is %q, which is not a number", columns[i].Name, r.Cells[i])
		}
		values = append(values, v)
	}
	return values, nil
}

// Errorf returns an error that names the row's line.
func (r Row) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.Line, fmt.Errorf(format, args...))
}

func (r Row) countNumbers() (n int) {
	for _, cell := range r.Cells {
		if _, ok := Number(cell); ok {
			n++
		}
	}
	return n
}

var decimal = regexp.MustCompile(`^[-+]?(\d+([.,]\d+|\.)?|\.\d+)([eE][-+]?\d+)?$`)

// Number parses a finite decimal number written with a point or a comma.
func Number(cell string) (float64, bool) {
	if !decimal.MatchString(cell) {
		return 0, false
	}
	v, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return v, err == nil && !math.IsInf(v, 0)
}
