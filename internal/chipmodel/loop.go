package chipmodel

import "math"

// Loop returns a generator's channels, of rate samples a second and at so many volts a count, as a signal
// that comes round again after some seconds. It is made at once, so it can be asked for any time, and
// allocates nothing. Inputs beyond the channels are silent.
func Loop(generate Generator, rate, seconds int, volts float64) Signal {
	length := seconds * rate
	var channels [][]float32
	for done := 0; done <= length; done += rate {
		for c, second := range generate(rate) {
			if done == 0 {
				channels = append(channels, make([]float32, length+taps))
			}
			for i, v := range second {
				if done < length {
					channels[c][done+i] = float32(v)
					continue
				}
				// What would follow the end fades into the beginning, at constant power.
				in, out := math.Sincos(math.Pi / 2 * float64(i) / float64(rate))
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
		position := int64(t * float64(rate) * phases)
		samples := (*[taps]float32)(channels[input][position/phases%int64(length):])
		for i, weight := range &table[position%phases] {
			sum += weight * float64(samples[i])
		}
		return sum * volts
	}
}
