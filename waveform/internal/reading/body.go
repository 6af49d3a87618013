package reading

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"tsuji/internal/table"
)

const (
	maxPreamble = 2000 // lines
	maxColumns  = 256
	maxLine     = 1 << 16 // bytes
	probeRows   = 3       // so many alike in a row begin the body
)

// ErrNoRows is the error for a text without rows of numbers.
var ErrNoRows = errors.New("there are no rows of samples")

// A Body is the rows of samples in a text.
type Body struct {
	// Preamble has the lines above the first row.
	Preamble  []string
	Separator rune
	// Width is the number of columns, without empty ones or remarks at the end.
	Width int

	text string
}

// FindBody finds the rows of numbers in normalised text, at or after the line with the given index.
func FindBody(text string, from int) (*Body, error) {
	lines := strings.SplitN(text, "\n", maxPreamble+1)
	lines = lines[:min(len(lines), maxPreamble)]
	for i := from; i < len(lines); i++ {
		var b Body
		most := 0
		for _, separator := range table.Separators {
			if width, numbers := probe(lines[i:], separator); numbers > most {
				b.Separator, b.Width, most = separator, width, numbers
			}
		}
		if most == 0 {
			continue
		}
		if err := b.settleCommas(lines[from:i], lines[i:]); err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		// A flaw among the first rows must not turn them into preamble.
		first := from + slices.IndexFunc(lines[from:], b.resemblesRow)
		if first < from || first > i {
			first = i
		}
		b.Preamble, b.text = lines[:first], text
		for _, line := range b.Preamble {
			b.text = b.text[len(line)+1:]
		}
		return &b, nil
	}
	return nil, ErrNoRows
}

// probe returns the width of the rows that begin at the first line, and how
// many numbers it has. Both are 0 if no run of rows begins there.
func probe(lines []string, separator rune) (width, numbers int) {
	rows := 0
	for i, line := range lines[:min(len(lines), 20)] {
		if isSkipped(line) && i > 0 {
			continue
		}
		w, n, flaws := measure(line, separator)
		if i == 0 {
			width, numbers = w, n
		}
		if n == 0 || flaws > 0 || w != width {
			if rows > 1 && i == len(lines)-1 { // the file ends inside it
				break
			}
			return 0, 0
		}
		if rows++; rows == probeRows {
			break
		}
	}
	if rows < 2 {
		return 0, 0
	}
	return width, numbers
}

// measure counts a line's cells, the numbers among them, and those that can be neither sample nor time.
func measure(line string, separator rune) (width, numbers, flaws int) {
	if len(line) > maxLine || strings.Count(line, string(separator)) > maxColumns && separator != ' ' {
		return 0, 0, 1
	}
	cells := table.Split(nil, line, separator)
	for separator != ' ' && len(cells) > 2 && isRemark(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	for i, cell := range cells {
		if cell == "" || cell == "-" { // a row of dashes may stand for units
			continue
		}
		if _, ok := Sample(cell); ok {
			numbers++
		} else if !isStamp(cell) {
			flaws++
		}
		if width = i + 1; width > maxColumns {
			return 0, 0, 1
		}
	}
	return width, numbers, flaws
}

func (b *Body) resemblesRow(line string) bool {
	width, numbers, flaws := measure(line, b.Separator)
	if isSkipped(line) || numbers == 0 || flaws > 0 {
		return false
	}
	return width == b.Width || b.Separator != ' ' && len(table.Split(nil, line, b.Separator)) == b.Width
}

// settleCommas tells two columns of whole numbers from one with decimal commas.
func (b *Body) settleCommas(above, rows []string) error {
	if b.Separator != ',' || b.Width != 2 || slices.ContainsFunc(rows[:max(len(rows)-1, 1)], func(line string) bool {
		_, single := table.Number(strings.TrimSpace(line))
		return !single && !isSkipped(line)
	}) {
		return nil
	}
	for _, line := range slices.Backward(above) {
		if _, single := table.Number(strings.TrimSpace(line)); single || strings.TrimSpace(line) == "" {
			continue
		}
		if strings.ContainsAny(line, ":=") {
			break
		}
		if !strings.Contains(line, ",") {
			b.Separator, b.Width = '\t', 1
		}
		return nil
	}
	return fmt.Errorf("%q could be two columns, or one with a decimal comma: put a header above that names them", rows[0])
}

// isRemark reports whether a cell is empty or begins like a word.
func isRemark(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	_, missing := Sample(cell)
	return cell == "" || unicode.IsLetter(first) && !missing
}

func isStamp(cell string) bool {
	if len(cell) > 40 || !strings.Contains(cell, ":") && strings.Contains(cell, " ") {
		return false
	}
	_, _, ok := Time(cell)
	return ok
}

// isSkipped reports whether a line is blank, an empty row of a spreadsheet, or a comment.
func isSkipped(line string) bool {
	line = strings.TrimLeft(line, " \t,;\"\n")
	return line == "" || (line[0] == '#' || line[0] == '`') && table.IsComment(line)
}
