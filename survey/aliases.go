package survey

import (
	"tsuji/survey/inputs"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
)

// Setup has moved.
//
// Deprecated: Use [setups.Setup].
type Setup = setups.Setup

// Sensor has moved.
//
// Deprecated: Use [setups.Sensor].
type Sensor = setups.Sensor

// Legs has moved.
//
// Deprecated: Use [setups.Legs].
type Legs = setups.Legs

// Result has moved.
//
// Deprecated: Use [results.Result].
type Result = results.Result

// Headline has moved.
//
// Deprecated: Use [results.Headline].
type Headline = results.Headline

// Provenance has moved.
//
// Deprecated: Use [results.Provenance].
type Provenance = results.Provenance

// ArrayResult has moved.
//
// Deprecated: Use [results.ArrayResult].
type ArrayResult = results.ArrayResult

// HVResult has moved.
//
// Deprecated: Use [results.HVResult].
type HVResult = results.HVResult

// Calibration has moved.
//
// Deprecated: Use [results.Calibration].
type Calibration = results.Calibration

// Survey has moved.
//
// Deprecated: Use [storage.Survey].
type Survey = storage.Survey

// State has moved.
//
// Deprecated: Use [storage.State].
type State = storage.State

// Site has moved.
//
// Deprecated: Use [storage.Site].
type Site = storage.Site

// Edit has moved.
//
// Deprecated: Use [storage.Edit].
type Edit = storage.Edit

// File has moved.
//
// Deprecated: Use [storage.File].
type File = storage.File

// Summary has moved.
//
// Deprecated: Use [storage.Summary].
type Summary = storage.Summary

// Revision has moved.
//
// Deprecated: Use [storage.Revision].
type Revision = storage.Revision

// Input has moved.
//
// Deprecated: Use [inputs.Input].
type Input = inputs.Input

// Reading has moved.
//
// Deprecated: Use [inputs.Reading].
type Reading = inputs.Reading

// Selection has moved.
//
// Deprecated: Use [inputs.Selection].
type Selection = inputs.Selection

// LayoutError has moved.
//
// Deprecated: Use [inputs.LayoutError].
type LayoutError = inputs.LayoutError

// Delivery has moved.
//
// Deprecated: Use [inputs.Delivery].
type Delivery = inputs.Delivery

// Recorder has moved.
//
// Deprecated: Use [recording.Recorder].
type Recorder = recording.Recorder

// Plan has moved.
//
// Deprecated: Use [recording.Plan].
type Plan = recording.Plan

// Progress has moved.
//
// Deprecated: Use [recording.Progress].
type Progress = recording.Progress

// Health has moved.
//
// Deprecated: Use [recording.Health].
type Health = recording.Health

// Space has moved.
//
// Deprecated: Use [recording.Space].
type Space = recording.Space

// Traces has moved.
//
// Deprecated: Use [recording.Traces].
type Traces = recording.Traces

// Channel has moved.
//
// Deprecated: Use [recording.Channel].
type Channel = recording.Channel

// Unit has moved.
//
// Deprecated: Use [unit.Unit].
type Unit = unit.Unit

// Status has moved.
//
// Deprecated: Use [unit.Status].
type Status = unit.Status

// Reanalysis has moved.
//
// Deprecated: Use [unit.Reanalysis].
type Reanalysis = unit.Reanalysis

// Recording has moved.
//
// Deprecated: Use [storage.Recording].
const Recording = storage.Recording

// Complete has moved.
//
// Deprecated: Use [storage.Complete].
const Complete = storage.Complete

// Interrupted has moved.
//
// Deprecated: Use [storage.Interrupted].
const Interrupted = storage.Interrupted

// DefaultDuration has moved.
//
// Deprecated: Use [recording.DefaultDuration].
const DefaultDuration = recording.DefaultDuration

// ErrBusy has moved.
//
// Deprecated: Use [storage.ErrBusy].
var ErrBusy = storage.ErrBusy

// ErrBadPlan has moved.
//
// Deprecated: Use [storage.ErrBadPlan].
var ErrBadPlan = storage.ErrBadPlan

// ErrNoRate has moved.
//
// Deprecated: Use [inputs.ErrNoRate].
var ErrNoRate = inputs.ErrNoRate

// ErrBadFiles has moved.
//
// Deprecated: Use [inputs.ErrBadFiles].
var ErrBadFiles = inputs.ErrBadFiles

// ErrIdle has moved.
//
// Deprecated: Use [unit.ErrIdle].
var ErrIdle = unit.ErrIdle

// ErrNoSource has moved.
//
// Deprecated: Use [unit.ErrNoSource].
var ErrNoSource = unit.ErrNoSource
