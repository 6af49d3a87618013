// Package files reads a recording in any supported format. The format is
// recognised by content first, so a fault is reported in that format's terms.
package files

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"tsuji/waveform"
	"tsuji/waveform/knet"
	"tsuji/waveform/mseed"
	"tsuji/waveform/sac"
)

// ErrNoSamples is wrapped by the error for a file that is empty or holds only
// headers or text.
var ErrNoSamples = errors.New("it holds no samples")

// Read returns the traces in a file, one per unbroken run, and warnings about
// parts of it that could not be read. Errors and warnings name the file.
func Read(path string) (traces []waveform.Trace, warnings []string, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	traces, warnings, err = decode(data)
	if err == nil && len(traces) == 0 {
		err = ErrNoSamples
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	for i, w := range warnings {
		warnings[i] = path + ": " + w
	}
	return traces, warnings, nil
}

func decode(data []byte) ([]waveform.Trace, []string, error) {
	switch {
	case len(data) == 0:
		return nil, nil, fmt.Errorf("the file is empty: %w", ErrNoSamples)
	case bytes.HasPrefix(data, []byte("MS\x03")):
		return nil, nil, errors.New("this is miniSEED 3; only miniSEED 2 and binary SAC can be read")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return nil, nil, errors.New("this is compressed with gzip; unpack it first")
	case knet.Recognise(data):
		return knet.Decode(data)
	case sac.Recognise(data) && !mseed.Recognise(data[:64]):
		return sac.Decode(data)
	case mseed.Recognise(data):
		return mseed.Decode(data)
	}
	return nil, nil, errors.New("the format is not recognised: it is neither miniSEED 2 nor binary SAC")
}
