package daq

import (
	"context"
	"fmt"

	"tsuji/analysis"
)

// A Rig is a Source made of hardware. Building one touches no device: Open and
// Check do, and let go of them afterwards, so a unit starts with parts missing
// and works once they are plugged in.
//
// A rig leaves GOMAXPROCS alone. A program that does other work while it records
// should raise that by two, or conversions may wait in Go's scheduler and be lost.
type Rig interface {
	Source
	// Check finds and tests each device. It must not run during a recording.
	Check(ctx context.Context) []Device
}

// A Wiring says where a sensor is connected. Its Responses are complete but for
// VoltsPerCount, which the rig works out.
type Wiring struct {
	Sensor
	// Node is the identity of the sensor's digitizer, in a rig of nodes.
	Node string
	// Inputs has the converter's input for each component, counted from 0
	// through all chips, or within the node.
	Inputs []int
}

// A Device is the outcome of checking one converter, node or receiver.
type Device struct {
	// Name says which it is and where it is connected.
	Name string `json:"name"`
	// Found is what answered there, or empty if nothing did.
	Found string `json:"found"`
	// Rate is the measured number of conversions a second, or 0.
	Rate float64 `json:"rate"`
	// Clock describes the state of its clock in a few words.
	Clock string `json:"clock"`
	// SelfTest has an entry for each input that could be tested.
	SelfTest []SelfTest `json:"self_test"`
	// Faults stop or spoil a survey, and Notes do not. Each says what to do.
	Faults analysis.Findings `json:"faults"`
	Notes  analysis.Findings `json:"notes"`
}

// A SelfTest is a converter input's reading of a known level, in counts.
type SelfTest struct {
	Input    int     `json:"input"`
	Measured float64 `json:"measured"`
	Expected float64 `json:"expected"`
	Pass     bool    `json:"pass"`
}

// A SettingError is a wrong value in a rig's configuration.
type SettingError struct {
	// Key is its place in the file, with arrays of tables counted from 0:
	// "cabled.drdy", "cabled.chip.1.spi" or "sensor.2.inputs".
	Key string
	// Problem states the cause and the remedy.
	Problem string
}

func (e *SettingError) Error() string { return e.Key + ": " + e.Problem }

// BadSetting returns a SettingError with a formatted problem.
func BadSetting(key, format string, args ...any) error {
	return &SettingError{Key: key, Problem: fmt.Sprintf(format, args...)}
}

// A Claim is a GPIO line or a device that a setting takes for itself. No two
// settings may claim the same.
type Claim struct {
	Key string // as in SettingError
	// Resource is a line's name, such as "GPIO17", or a device's path.
	Resource string
}
