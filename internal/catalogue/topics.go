package catalogue

// A Topic is a section of docs/findings.md.
type Topic int

// The topics, in the order of that page.
const (
	Recording Topic = iota
	Array
	HV
	Profile
	Calibration
	Modes
	Borehole
	Conversion
	Check
	Converters
	Nodes
	GNSS
	// Errors are never findings of a result.
	Errors
)
