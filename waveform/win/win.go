// Package win reads WIN and WIN32, the formats of Japanese seismic networks and
// loggers, and their channel tables.
package win

import (
	"encoding/binary"
	"errors"
	"fmt"
	"time"

	"tsuji/waveform"
)

// A file is a run of blocks, each of a time and one packet per channel. All is
// big-endian. WIN32 has a file header, a longer time, and two more bytes before each packet.
type dialect struct{ fileHeader, blockHeader, packetPrefix int }

var (
	win16 = dialect{0, 10, 0}
	win32 = dialect{4, 16, 2}
)

const (
	packetHeader = 8 // channel, size code and count, first sample
	maxBlock     = 16 << 20
	// maxFaults bounds the search for whole blocks in a file that is mostly damage.
	maxFaults = 1000
)

var (
	order       = binary.BigEndian
	errCutShort = errors.New("the file ends inside it")
	errNoHeader = errors.New("it has no valid header")
)

type block struct {
	start   time.Time
	seconds float64
	length  int
	packets [][]byte
}

// Recognise reports whether data begin like a WIN or WIN32 file.
func Recognise(data []byte) bool {
	_, ok := detect(data)
	return ok
}

func detect(data []byte) (dialect, bool) {
	for _, d := range [...]dialect{win16, win32} {
		if len(data) > d.fileHeader {
			if _, err := d.block(data[d.fileHeader:]); err == nil || errors.Is(err, errCutShort) {
				return d, true
			}
		}
	}
	return dialect{}, false
}

// Decode returns the traces in a file, in counts. Their channel codes are the
// channel numbers as four hexadecimal digits, and they have no station: see
// [Table]. The format has no time zone, so its times are taken as UTC. A
// damaged or cut second becomes a gap and a warning.
func Decode(data []byte) (traces []waveform.Trace, warnings []string, err error) {
	d, ok := detect(data)
	if !ok {
		return nil, nil, errors.New("there is no WIN block")
	}
	c := collector{open: map[uint16]int{}}
	var first error
	for at, faults := d.fileHeader, 0; at < len(data); {
		b, err := d.block(data[at:])
		if err == nil {
			if c.add(b); c.total > waveform.MaxSamples {
				return nil, nil, waveform.ErrTooLarge
			}
			at += b.length
			continue
		}
		// Zeros are padding, or the header of another WIN32 file that was joined on.
		if first == nil && (data[at] != 0 || !errors.Is(err, errNoHeader)) {
			first = fmt.Errorf("the WIN block near byte %d cannot be read: %w", at, err)
		}
		if !errors.Is(err, errNoHeader) {
			if faults++; faults > maxFaults {
				return nil, nil, fmt.Errorf("%w; too many others are damaged too", first)
			}
		}
		at++
	}
	if first != nil && c.traces == nil {
		return nil, nil, first
	} else if first != nil {
		warnings = []string{fmt.Sprintf("%v; what is not whole is left out", first)}
	}
	return waveform.Join(c.traces), warnings, nil
}

// block divides the block at the start of data into its packets.
func (d dialect) block(data []byte) (b block, err error) {
	if len(data) < d.blockHeader {
		return b, errNoHeader
	}
	length, tenths, stamp := order.Uint32(data), uint32(10), data[4:10]
	if d == win32 {
		length, tenths, stamp = min(order.Uint32(data[12:]), maxBlock)+16, order.Uint32(data[8:]), data[:8]
	}
	if length < uint32(d.blockHeader) || length > maxBlock || tenths == 0 || tenths > 600 {
		return b, errNoHeader
	}
	var ok bool
	if b.start, ok = parseTime(stamp); !ok {
		return b, errNoHeader
	}
	if b.length, b.seconds = int(length), float64(tenths)/10; b.length > len(data) {
		return b, errCutShort
	}
	for rest := data[d.blockHeader:b.length]; len(rest) > 0; {
		rest = rest[min(d.packetPrefix, len(rest)):]
		size := packetLength(rest)
		if size == 0 {
			return b, errors.New("its channels do not fill it")
		}
		b.packets, rest = append(b.packets, rest[:size]), rest[size:]
	}
	return b, nil
}

// parseTime reads binary-coded decimals: from the year to the second, or from the century to the hundredth.
func parseTime(stamp []byte) (time.Time, bool) {
	var v [8]int
	offset := (len(v) - len(stamp)) / 2
	for i, b := range stamp {
		if b>>4 > 9 || b&15 > 9 {
			return time.Time{}, false
		}
		v[offset+i] = int(b>>4*10 + b&15)
	}
	if offset > 0 {
		if v[0] = 20; v[1] >= 70 {
			v[0] = 19
		}
	}
	t := time.Date(100*v[0]+v[1], time.Month(v[2]), v[3], v[4], v[5], v[6], v[7]*1e7, time.UTC)
	return t, (v[0] == 19 || v[0] == 20) && v[2] >= 1 && v[2] <= 12 && v[3] >= 1 && v[3] <= 31 && v[4] < 24 && v[5] < 60 && v[6] <= 60
}

// packetShape returns a packet's size code and number of samples. Codes 1 to 4
// are bytes per difference and 0 is half a byte; 5 is four bytes per plain sample.
func packetShape(packet []byte) (code, count int) {
	return int(packet[2] >> 4), int(order.Uint16(packet[2:]) & 0xfff)
}

// packetLength returns 0 unless b begins with a whole packet.
func packetLength(b []byte) int {
	if len(b) < packetHeader {
		return 0
	}
	code, count := packetShape(b)
	length := packetHeader + min(code, 4)*(count-1)
	if code == 0 {
		length = packetHeader + count/2
	}
	if code > 5 || count == 0 || length > len(b) {
		return 0
	}
	return length
}

func unpack(dst []float64, packet []byte) []float64 {
	code, count := packetShape(packet)
	value, b := int32(order.Uint32(packet[4:])), packet[packetHeader:]
	dst = append(dst, float64(value))
	for i := range count - 1 {
		switch code {
		case 0:
			value += int32(int8(b[i/2]<<(4*(i%2))) >> 4)
		case 1:
			value += int32(int8(b[i]))
		case 2:
			value += int32(int16(order.Uint16(b[2*i:])))
		case 3:
			value += int32(int8(b[3*i]))<<16 | int32(order.Uint16(b[3*i+1:]))
		case 4:
			value += int32(order.Uint32(b[4*i:]))
		case 5:
			value = int32(order.Uint32(b[4*i:]))
		}
		dst = append(dst, float64(value))
	}
	return dst
}

// A collector joins packets into traces.
type collector struct {
	traces  []waveform.Trace
	open    map[uint16]int // index of each channel's latest trace
	scratch []float64
	total   int
}

func (c *collector) add(b block) {
	for _, packet := range b.packets {
		c.scratch = unpack(c.scratch[:0], packet)
		c.total += len(c.scratch)
		number := order.Uint16(packet)
		t := waveform.Trace{Start: b.start, Rate: float64(len(c.scratch)) / b.seconds, Samples: c.scratch}
		if i, ok := c.open[number]; ok {
			if t.ID = c.traces[i].ID; c.traces[i].Extend(&t) {
				continue
			}
		}
		t.Channel, c.scratch = fmt.Sprintf("%04x", number), nil
		c.open[number], c.traces = len(c.traces), append(c.traces, t)
	}
}
