// Package table reads small text tables as people and spreadsheets save them:
// in any common encoding, split by tabs, semicolons, commas or blanks, with
// decimal commas, full-width digits, comments, a title or a header.
package table

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// A Row is a line that is neither blank nor a comment.
type Row struct {
	Line  int
	Cells []string
	// comment is the line just above a table's first row, if that is one.
	comment string
}

// A Table is the rows of a file.
type Table []Row

// A Column is one that a reader wants, with the names a header may give it.
type Column struct {
	Name    string
	Aliases []string
}

// Separators are those that are tried, in order of preference. A blank stands for any run of white space.
const Separators = "\t; ,"

const maxLines = 500_000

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
	return Parse(Normalise(text))
}

// Normalise makes full-width digits, typographic minus signs and the like plain.
func Normalise(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(norm.NFKC.String(text), "\u2212", "-"), "\u200b", "")
}

// IsComment reports whether a line is a remark, as "#N/A" from a spreadsheet is not.
func IsComment(line string) bool {
	return comment.MatchString(line) && !spreadsheetError.MatchString(line)
}

// Parse splits normalised text into rows and cells.
func Parse(text string) (Table, error) {
	if strings.Count(text, "\n") > maxLines {
		return nil, fmt.Errorf("the file has more than the limit of %d lines for such a text", maxLines)
	}
	lines := strings.Split(text, "\n")
	comments := map[int]string{}
	for i, line := range lines {
		if IsComment(line) {
			comments[i+1], lines[i] = line, ""
		}
	}
	// The right separator is the one that yields the most numbers. Among equals,
	// an earlier one wins: "A 1,5 2,5" has decimal commas.
	var best Table
	most := -1
	for _, separator := range Separators {
		t, numbers := split(lines, separator)
		if numbers > most {
			best, most = t, numbers
		}
	}
	if len(best) == 0 {
		return nil, errors.New("the file is empty")
	}
	best[0].comment = comments[best[0].Line-1]
	return best, nil
}

func split(lines []string, separator rune) (t Table, numbers int) {
	for i, line := range lines {
		cells := Split(nil, line, separator)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 {
			t = append(t, Row{Line: i + 1, Cells: cells})
		}
		for _, cell := range cells {
			if _, ok := Number(strings.TrimRight(cell, "° NSEW")); ok { // degrees count too
				numbers++
			}
		}
	}
	// A spreadsheet's table may start in a later column.
	margin := math.MaxInt
	for _, row := range t {
		margin = min(margin, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	}
	for i := range t {
		t[i].Cells = t[i].Cells[margin:]
	}
	return t, numbers
}

// Split appends a line's cells to dst, without their quotes and padding.
func Split(dst []string, line string, separator rune) []string {
	switch {
	case strings.Contains(line, `"`):
		return append(dst, splitQuoted(line, separator)...)
	case separator == ' ':
		return slices.AppendSeq(dst, strings.FieldsSeq(line))
	}
	for cell := range strings.SplitSeq(line, string(separator)) {
		dst = append(dst, strings.TrimSpace(cell))
	}
	return dst
}

func splitQuoted(line string, separator rune) []string {
	if separator == ' ' {
		line = strings.Join(strings.Fields(line), " ")
	}
	buffer := buffers.Get().(*bufio.Reader)
	defer buffers.Put(buffer)
	buffer.Reset(strings.NewReader(strings.TrimRight(line, " \n")))
	reader := csv.NewReader(buffer)
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := reader.Read() // with lazy quotes, only an empty line fails
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

// buffers saves each line's reader from allocating one of its own.
var buffers = sync.Pool{New: func() any { return bufio.NewReader(nil) }}

// Names reports whether some row is a header that names all the columns.
func (t Table) Names(columns []Column) bool {
	return slices.ContainsFunc(t.uncover(columns), func(r Row) bool { return r.find(columns) != nil })
}

// uncover puts back a header that was written as a comment, as NumPy does. It must
// name the columns, and have a heading for each cell of a first row of numbers.
func (t Table) uncover(columns []Column) Table {
	if len(t) == 0 || t[0].CountNumbers() == 0 {
		return t
	}
	for _, separator := range Separators {
		header := Row{Line: t[0].Line - 1, Cells: JoinUnits(Split(nil, strings.TrimLeft(t[0].comment, "# \t"), separator))}
		if len(header.Cells) == len(t[0].Cells) && header.find(columns) != nil {
			return append(Table{header}, t...)
		}
	}
	return t
}

// Select returns the data rows, with one cell for each of the columns. A header,
// if there is one, says where they are; otherwise they come first and in order.
// Lines of words above the header or the data are a title.
func (t Table) Select(columns []Column) ([]Row, error) {
	t = t.uncover(columns)
	places := make([]int, len(columns))
	for i := range places {
		places[i] = i
	}
	first := slices.IndexFunc(t, func(r Row) bool { return r.find(columns) != nil })
	if first >= 0 {
		places = t[first].find(columns)
		if first++; first < len(t) && t[first].givesUnits(places) {
			first++
		}
	} else if first = slices.IndexFunc(t, func(r Row) bool { return r.CountNumbers() > 0 && len(r.Cells) > 1 }); first > 0 {
		// Unknown names could be in any order or unit, such as latitude and longitude.
		if above := t[first-1]; len(JoinUnits(above.Cells)) == len(t[first].Cells) || slices.ContainsFunc(above.Cells, foreignUnit.MatchString) {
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
		if len(row.Cells) > len(t[first].Cells) && row.CountNumbers() > t[first].CountNumbers() {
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
	unit        = regexp.MustCompile(`[ _]*([(\[](m|m/s|kg/m3|deg|degrees|°)[)\]]|[ _/](m|m/s|kg/m3|deg))$`)
	foreignUnit = regexp.MustCompile(`(?i)[(\[](ft|feet|[kcm]m)(/s)?[)\]]$`)
	usualUnit   = regexp.MustCompile(`(?i)^[(\[]?(m|m/s|kg/m3|deg|degrees|°|hz|-|)[)\]]?$`)
	onlyUnit    = regexp.MustCompile(`^[(\[][^ ]*[)\]]$`)
)

// JoinUnits returns a header's cells, with units that were split off at a blank, as in "x (m)", put back.
func JoinUnits(cells []string) (header []string) {
	for _, cell := range cells {
		if len(header) > 0 && len(header[len(header)-1]) < 100 && onlyUnit.MatchString(cell) {
			header[len(header)-1] += cell
		} else {
			header = append(header, cell)
		}
	}
	return header
}

// givesUnits reports whether a row has, at the places, only the units that are expected anyway.
func (r Row) givesUnits(places []int) bool {
	return r.CountNumbers() == 0 && !slices.ContainsFunc(places, func(i int) bool { return i < len(r.Cells) && !usualUnit.MatchString(r.Cells[i]) })
}

// find returns where a header row has each of the columns, or nil if it is none.
func (r Row) find(columns []Column) []int {
	header := JoinUnits(r.Cells)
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

// CountNumbers returns how many of the cells are numbers.
func (r Row) CountNumbers() (n int) {
	for _, cell := range r.Cells {
		if _, ok := Number(cell); ok {
			n++
		}
	}
	return n
}

// Number parses a finite decimal number written with a point or a comma.
func Number(cell string) (float64, bool) {
	isDigit := func(i int) bool { return i >= 0 && i < len(cell) && cell[i] >= '0' && cell[i] <= '9' }
	comma := false
	for i := range len(cell) {
		switch c := cell[i]; {
		case isDigit(i), c == '.', c == '-', c == '+', c == 'e', c == 'E':
		case c == ',' && isDigit(i-1) && isDigit(i+1):
			comma = true
		default:
			return 0, false
		}
	}
	if comma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return 0, false
	}
	return v, true
}
