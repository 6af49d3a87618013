// Package dsp is arithmetic on slices of samples: detrending, tapers,
// overlapped windows, spectra, smoothing and resampling. It knows nothing of
// files, devices or geology.
//
// Frequencies are in hertz. A missing sample is NaN. Types that hold scratch
// space say so; use one of those per goroutine.
package dsp
