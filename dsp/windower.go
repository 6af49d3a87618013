package dsp

import "math"

// A Windower cuts a stream of several channels into overlapping windows. The
// windows do not depend on how the stream is divided into blocks, which is why
// live and stored data give the same numbers.
type Windower struct {
	window  [][]float64
	step    int
	start   int64 // stream index of the window's first sample
	filled  int
	started bool
}

// NewWindower returns a Windower whose windows are length samples long and
// begin step samples apart, with 0 < step <= length.
func NewWindower(channels, length, step int) *Windower {
	w := &Windower{window: make([][]float64, channels), step: step}
	for c := range w.window {
		w.window[c] = make([]float64, length)
	}
	return w
}

// Push adds a block, one equally long slice per channel, whose first sample has
// the given index in the stream, and calls emit for each window it completes.
// The first window begins with the first block. Samples that the index jumps
// over are NaN, samples that it repeats are dropped, and a window of nothing
// but NaN is not emitted. The window is valid only during the call to emit,
// which must not change it.
func (w *Windower) Push(index int64, block [][]float64, emit func(start int64, window [][]float64)) {
	if !w.started {
		w.start, w.started = index, true
	}
	length := len(w.window[0])
	for end := index + int64(len(block[0])); w.next() < end; {
		n := length - w.filled
		if missing := index - w.next(); missing > 0 {
			n = int(min(int64(n), missing))
			for _, channel := range w.window {
				FillGap(channel[w.filled : w.filled+n])
			}
		} else {
			for c, channel := range w.window {
				n = copy(channel[w.filled:], block[c][-missing:])
			}
		}
		if w.filled += n; w.filled < length {
			continue
		}
		if w.hasData() {
			emit(w.start, w.window)
		} else if missing := index - w.next(); missing > 0 {
			// Leap over a long gap, staying on the grid of window starts.
			w.start += missing - missing%int64(w.step)
		}
		for _, channel := range w.window {
			copy(channel, channel[w.step:])
		}
		w.start += int64(w.step)
		w.filled -= w.step
	}
}

func (w *Windower) next() int64 { return w.start + int64(w.filled) }

func (w *Windower) hasData() bool {
	for _, channel := range w.window {
		for _, v := range channel {
			if !math.IsNaN(v) {
				return true
			}
		}
	}
	return false
}

// FillGap marks every sample of x as missing.
func FillGap(x []float64) {
	for i := range x {
		x[i] = math.NaN()
	}
}
