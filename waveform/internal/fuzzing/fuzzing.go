// Package fuzzing holds what the fuzz targets of all recording formats demand.
package fuzzing

import (
	"math"
	"runtime/metrics"
	"slices"
	"testing"

	"tsuji/waveform"
)

// Decoder fuzzes a decoder from the seeds. Whatever it is given, it must return
// usable traces or an error, and allocate in proportion to the input, not to
// what a header claims.
func Decoder(f *testing.F, decode func([]byte) ([]waveform.Trace, []string, error), seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
		f.Add(seed[:len(seed)*3/4])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		before := allocated()
		traces, _, _ := decode(data)
		if used := allocated() - before; used > 16<<20+2000*uint64(len(data)) {
			t.Errorf("%d bytes of input allocated %d", len(data), used)
		}
		for _, trace := range traces {
			finite := !slices.ContainsFunc(trace.Samples, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
			if len(trace.Samples) == 0 || !finite || !waveform.ValidRate(trace.Rate) || math.IsNaN(trace.Scale) {
				t.Errorf("%v has %d samples at %g Hz, scale %g, finite: %v", trace.ID, len(trace.Samples), trace.Rate, trace.Scale, finite)
			}
		}
	})
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
