package ground

// Classes holds something for each of the three building codes.
type Classes[T any] struct {
	NEHRP     T `json:"nehrp"`
	Eurocode8 T `json:"eurocode8"`
	ASCE722   T `json:"asce7_22"`
}

// A scale lists a code's classes from the softest, and the Vs30 between them.
// The softest class ends below its limit; the others include theirs.
type scale struct {
	names  []string
	limits []float64
}

var (
	nehrp     = scale{[]string{"E", "D", "C", "B", "A"}, []float64{180, 360, 760, 1500}}
	eurocode8 = scale{[]string{"D", "C", "B", "A"}, []float64{180, 360, 800}}
	asce722   = scale{
		[]string{"E", "DE", "D", "CD", "C", "BC", "B", "A"},
		[]float64{152.4, 213.4, 304.8, 442.0, 640.1, 914.4, 1524},
	}
)

func (s scale) index(vs30 float64) int {
	for i, limit := range s.limits {
		if vs30 < limit || i > 0 && vs30 == limit {
			return i
		}
	}
	return len(s.limits)
}

// Classify returns the site classes for a Vs30. It cannot rule out the classes
// that rest on soil tests, such as NEHRP F or Eurocode 8 E, S1 and S2.
func Classify(vs30 float64) Classes[string] {
	name := func(s scale) string { return s.names[s.index(vs30)] }
	return Classes[string]{name(nehrp), name(eurocode8), name(asce722)}
}

// ClassifyRange returns every class that a Vs30 from low to high falls in, softest first.
func ClassifyRange(low, high float64) Classes[[]string] {
	names := func(s scale) []string { return append([]string(nil), s.names[s.index(low):s.index(high)+1]...) }
	return Classes[[]string]{names(nehrp), names(eurocode8), names(asce722)}
}
