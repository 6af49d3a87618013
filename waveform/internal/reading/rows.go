package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"tsuji/internal/table"
	"tsuji/waveform"
)

// Rows is the content of a Body.
type Rows struct {
	Count    int
	Columns  []Column
	Warnings []string
}

// A Column holds numbers, or dates or times of day as seconds after Origin.
type Column struct {
	// Values has NaN for a missing one, and is nil if all are missing.
	Values []float64
	Stamps bool
	Origin time.Time
	// Ambiguous is set if Origin's day and month could be the other way round.
	Ambiguous bool
	// Zoned is set if the first stamp gives its zone.
	Zoned bool

	// Of its numbers, so many look like "1,234", like "987", and otherwise.
	grouped, small, other int
}

// Read parses the rows. Promised is their number according to a header, or 0.
// A last row that is cut, or text after it, is left out with a warning.
func (b *Body) Read(promised int) (*Rows, error) {
	r, number := &Rows{}, len(b.Preamble)
	var cells []string
	var pending error // a fault, unless no row follows it
	var previous []string
	for line := range strings.Lines(b.text) {
		if number++; isSkipped(line) {
			continue
		}
		if len(line) > maxLine {
			return nil, fmt.Errorf("line %d is longer than the limit of %d bytes", number, maxLine)
		}
		cells = table.Split(cells[:0], line, b.Separator)
		if !strings.HasSuffix(line, "\n") && (r.Count+1 < promised || promised == 0 && lostDecimals(line, previous)) {
			pending = cmp.Or(pending, fmt.Errorf("line %d: the file ends inside it", number))
			break
		}
		switch err := r.add(cells, b.Width); {
		case err == nil && pending != nil:
			return nil, pending
		case err == nil:
			previous = append(previous[max(len(previous)-19, 0):], line)
		case pending == nil && (len(b.Preamble) == 0 || strings.TrimSpace(line) != strings.TrimSpace(b.Preamble[len(b.Preamble)-1])):
			pending = fmt.Errorf("line %d: %w", number, err)
		case pending != nil && r.Count > 0 && (table.Row{Cells: cells}).CountNumbers() >= max(b.Width, 2):
			return nil, pending // these are rows of another shape, and no footer
		}
		if r.Count > waveform.MaxSamples/max(len(r.Columns), 1) {
			return nil, waveform.ErrTooLarge
		}
	}
	if r.Count == 0 {
		return nil, cmp.Or(pending, ErrNoRows)
	}
	if r.Warnings = CutShort(r.Count, promised); pending != nil && r.Warnings == nil {
		r.Warnings = []string{fmt.Sprintf("%v; the rows end before it", pending)}
	}
	return r, r.checkGrouping()
}

// lostDecimals reports whether a line ends in fewer decimals than 20 before it all did.
func lostDecimals(line string, previous []string) bool {
	decimals := func(line string) int {
		line = strings.TrimSpace(line)
		whole := strings.TrimRight(line, "0123456789eE+-")
		if !strings.HasSuffix(whole, ".") {
			return 0
		}
		return len(line) - len(whole)
	}
	return len(previous) == 20 && decimals(line) < decimals(previous[0]) &&
		!slices.ContainsFunc(previous, func(other string) bool { return decimals(other) != decimals(previous[0]) })
}

// add appends a row, or leaves everything as it was.
func (r *Rows) add(cells []string, width int) error {
	filled := len(cells)
	for filled > 0 && cells[filled-1] == "" {
		filled--
	}
	if r.Columns == nil {
		r.Columns = make([]Column, min(max(width, len(cells)), maxColumns))
	}
	if len(cells) < width || filled > len(r.Columns) || len(cells) < len(r.Columns) && r.hasValuesFrom(len(cells)) {
		return fmt.Errorf("there are %d cells here, and %d in the first row", filled, width)
	}
	var values [maxColumns]float64
	cells = cells[:min(len(cells), len(r.Columns))]
	for i, cell := range cells {
		var ok bool
		if i >= width && r.Columns[i].Values == nil && isRemark(cell) {
			values[i] = math.NaN()
		} else if values[i], ok = r.parse(&r.Columns[i], cell); !ok {
			return fmt.Errorf("%.40q in column %d is not a number, or not a time like the first", cell, i+1)
		}
	}
	for i, cell := range cells {
		c := &r.Columns[i]
		if c.Values == nil && math.IsNaN(values[i]) {
			continue
		}
		if c.Values == nil {
			c.Values = slices.Repeat([]float64{math.NaN()}, r.Count)
		}
		c.Values = append(c.Values, values[i])
		c.noteShape(cell)
	}
	r.Count++
	return nil
}

func (r *Rows) hasValuesFrom(first int) bool {
	return slices.ContainsFunc(r.Columns[first:], func(c Column) bool { return c.Values != nil })
}

func (r *Rows) parse(c *Column, cell string) (float64, bool) {
	if !c.Stamps {
		if v, ok := Sample(cell); ok || r.Count > 0 || !isStamp(cell) {
			return v, ok
		}
		c.Origin, c.Ambiguous, c.Stamps = Time(cell)
		c.Zoned = ZoneOf(cell) != nil
	}
	t, _, ok := Time(cell)
	return t.Sub(c.Origin).Seconds(), ok
}

func (c *Column) noteShape(cell string) {
	digits := strings.TrimLeft(cell, "+-")
	switch mark := strings.IndexAny(digits, ".,"); {
	case mark < 0 && len(digits) <= 3:
		c.small++
	case mark >= 1 && mark <= 3 && len(digits) == mark+4 && digits[0] != '0':
		c.grouped++
	default:
		c.other++
	}
}

// checkGrouping refuses counts with thousands separators. Decimals would either
// all be written to three places, or sometimes to fewer.
func (r *Rows) checkGrouping() error {
	for i, c := range r.Columns {
		if !c.Stamps && c.other == 0 && c.small > 0 && c.grouped > 0 && c.small+c.grouped >= 20 {
			return fmt.Errorf("column %d mixes numbers like 987 and 1,234 or 1.234, where the mark may separate thousands: save it without such marks", i+1)
		}
	}
	return nil
}

// FirstCells returns the cells of the first row.
func (b *Body) FirstCells() []string {
	line, _, _ := strings.Cut(b.text, "\n")
	return table.Split(nil, line, b.Separator)
}
