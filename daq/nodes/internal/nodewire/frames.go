// Package nodewire encodes and decodes what a digitizer node and its host say to
// each other. docs/node-protocol.md is the specification.
package nodewire

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
)

const (
	// Version is that of the protocol.
	Version = 1
	// Inputs is the number of values in a conversion.
	Inputs = 4
	// ConversionSize is in bytes.
	ConversionSize = 3 * Inputs
	// FullScale is the largest value of an input. The smallest is -FullScale-1.
	FullScale = 1<<23 - 1

	identitySize = 8
	samplesSize  = identitySize + 15 // without the conversions
	statusSize   = identitySize + 38
	startSize    = 2 + Inputs
)

var order = binary.BigEndian

// A Kind says what a frame holds.
type Kind byte

// The kinds of frame.
const (
	KindSamples Kind = 1 + iota
	KindStatus
	KindStart
)

// An Identity is a node's name in ASCII, padded with zeros.
type Identity [identitySize]byte

// NewIdentity cuts a name that is too long.
func NewIdentity(name string) (id Identity) {
	copy(id[:], name)
	return id
}

func (id Identity) String() string { return string(bytes.TrimRight(id[:], "\x00")) }

// Flags of a Samples frame.
const (
	PulseSeen = 1 << iota // PulseTick is valid
	PulseHigh             // the level of the pulse line as the frame was sent
)

// Samples is a run of consecutive conversions.
type Samples struct {
	Identity Identity
	Session  uint16
	// Counter numbers the first conversion, and Tick is the timer when it was ready.
	Counter, Tick uint32
	// PulseTick is the timer at the latest rising edge of the shared pulse.
	PulseTick uint32
	Flags     byte
	// Conversions is not copied by Decode.
	Conversions []byte
}

// Len returns the number of conversions.
func (s *Samples) Len() int { return len(s.Conversions) / ConversionSize }

// Value returns one input of one conversion, in counts.
func (s *Samples) Value(conversion, input int) int32 {
	b := s.Conversions[conversion*ConversionSize+3*input:]
	return int32(int8(b[0]))<<16 | int32(b[1])<<8 | int32(b[2])
}

// Decode reports whether the payload is well formed.
func (s *Samples) Decode(p []byte) bool {
	if len(p) <= samplesSize || (len(p)-samplesSize)%ConversionSize != 0 {
		return false
	}
	*s = Samples{Identity(p), order.Uint16(p[8:]), order.Uint32(p[10:]), order.Uint32(p[14:]), order.Uint32(p[18:]), p[22], p[samplesSize:]}
	return true
}

// Append adds the frame to dst.
func (s *Samples) Append(dst []byte) []byte {
	b := order.AppendUint16(append(begin(dst, KindSamples), s.Identity[:]...), s.Session)
	b = order.AppendUint32(order.AppendUint32(order.AppendUint32(b, s.Counter), s.Tick), s.PulseTick)
	return finish(append(append(b, s.Flags), s.Conversions...), len(dst))
}

// A State is how a node's converter answered when it was last started.
type State byte

// The states.
const (
	Working   State = iota
	DeadBus         // all zeros or all ones
	WrongChip       // something other than an ADS131M04
	Garbled         // a bad CRC, or a register that did not read back
	NoData          // DRDY is missing or irregular
)

// Status is what a node says about itself, four times a second.
type Status struct {
	Identity Identity
	Session  uint16 // 0 until a host starts it
	Version  byte
	State    State
	// TickRate is the timer's nominal frequency, Hz. Period, from one conversion
	// to the next, and Delay, of the converter's filter, are in ticks.
	TickRate, Period, Delay uint32
	// Restarts counts the converter's faults in this session.
	Restarts uint16
	Gains    [Inputs]byte
	// Test is each input's reading of the converter's test level.
	Test [Inputs]int32
}

// Decode reports whether the payload is well formed. Of another version it
// reads only as far as Version.
func (s *Status) Decode(p []byte) bool {
	if len(p) <= 10 {
		return false
	}
	*s = Status{Identity: Identity(p), Session: order.Uint16(p[8:]), Version: p[10]}
	if s.Version != Version || len(p) < statusSize {
		return s.Version != Version
	}
	s.State, s.TickRate, s.Period, s.Delay = State(p[11]), order.Uint32(p[12:]), order.Uint32(p[16:]), order.Uint32(p[20:])
	s.Restarts, s.Gains = order.Uint16(p[24:]), [Inputs]byte(p[26:])
	for i := range s.Test {
		s.Test[i] = int32(order.Uint32(p[30+4*i:]))
	}
	return true
}

// Append adds the frame to dst.
func (s *Status) Append(dst []byte) []byte {
	b := order.AppendUint16(append(begin(dst, KindStatus), s.Identity[:]...), s.Session)
	b = append(b, s.Version, byte(s.State))
	b = order.AppendUint32(order.AppendUint32(order.AppendUint32(b, s.TickRate), s.Period), s.Delay)
	b = append(order.AppendUint16(b, s.Restarts), s.Gains[:]...)
	for _, v := range s.Test {
		b = order.AppendUint32(b, uint32(v))
	}
	return finish(b, len(dst))
}

// Start is the host's one command. Session 0 stops the node.
type Start struct {
	Session uint16
	Gains   [Inputs]byte
}

// Decode reports whether the payload is well formed.
func (s *Start) Decode(p []byte) bool {
	if len(p) != startSize {
		return false
	}
	*s = Start{order.Uint16(p), [Inputs]byte(p[2:])}
	return true
}

// Append adds the frame to dst.
func (s *Start) Append(dst []byte) []byte {
	return finish(append(order.AppendUint16(begin(dst, KindStart), s.Session), s.Gains[:]...), len(dst))
}

func begin(dst []byte, kind Kind) []byte { return append(dst, sync0, sync1, byte(kind), 0) }

// finish adds the length and the CRC to the frame that begins at b[start].
func finish(b []byte, start int) []byte {
	b[start+3] = byte(len(b) - start - headerSize)
	return order.AppendUint32(b, crc32.ChecksumIEEE(b[start+2:]))
}
