package chipmodel

import (
	"math"

	"tsuji/synth"
)

// Loop returns a site's motion, at so many volts a count, as a signal that comes round again
// after some seconds. It is made at once, so it can be asked for any time, and allocates nothing.
// Its inputs are the channels of [synth.Generator.Read], and any further ones are silent.
func Loop(site synth.Config, seconds int, volts float64) (Signal, error) {
	generator, err := synth.New(site)
	if err != nil {
		return nil, err
	}
	length := seconds * synth.Rate
	channels := make([][]float32, len(site.Layout)*len(synth.Components))
	for c := range channels {
		channels[c] = make([]float32, length+taps)
	}
	for done := 0; done <= length; done += synth.Rate {
		for c, second := range generator.Read(synth.Rate) {
			for i, v := range second {
				if done < length {
					channels[c][done+i] = float32(v)
					continue
				}
				// What would follow the end fades into the beginning, at constant power.
				in, out := math.Sincos(math.Pi / 2 * float64(i) / synth.Rate)
				channels[c][i] = float32(in*float64(channels[c][i]) + out*v)
			}
		}
	}
	for _, samples := range channels {
		copy(samples[length:], samples)
	}
	table := kernels()
	return func(input int, t float64) (sum float64) {
		if input >= len(channels) {
			return 0
		}
		position := int64(t * synth.Rate * phases)
		samples := (*[taps]float32)(channels[input][position/phases%int64(length):])
		for i, weight := range &table[position%phases] {
			sum += weight * float64(samples[i])
		}
		return sum * volts
	}, nil
}
