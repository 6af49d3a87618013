package mseed

import (
	"fmt"
	"math"
)

var legacyEncodings = map[byte]string{
	2: "24-bit integer", 12: "GEOSCOPE", 13: "GEOSCOPE", 14: "GEOSCOPE", 15: "US National Network",
	16: "CDSN", 17: "Graefenberg", 18: "IPG Strasbourg", 19: "Steim-3", 30: "SRO", 31: "HGLP", 32: "DWWSSN", 33: "RSTN",
}

// decodeSamples appends the samples of a record to dst, which is empty.
func decodeSamples(dst []float64, b []byte, h *header) ([]float64, error) {
	var size int
	var sample func([]byte) float64
	switch h.encoding {
	case encodingSteim1, encodingSteim2:
		return decodeSteim(dst, b, h)
	case encodingInt16:
		size, sample = 2, func(b []byte) float64 { return float64(int16(h.order.Uint16(b))) }
	case encodingInt32:
		size, sample = 4, func(b []byte) float64 { return float64(int32(h.order.Uint32(b))) }
	case encodingFloat32:
		size, sample = 4, func(b []byte) float64 { return float64(math.Float32frombits(h.order.Uint32(b))) }
	case encodingFloat64:
		size, sample = 8, func(b []byte) float64 { return math.Float64frombits(h.order.Uint64(b)) }
	default:
		if name, ok := legacyEncodings[h.encoding]; ok {
			return dst, fmt.Errorf("the legacy encoding %s is not supported", name)
		}
		return dst, fmt.Errorf("its encoding, number %d, is unknown", h.encoding)
	}
	if h.count > len(b)/size {
		return dst, fmt.Errorf("it claims %d samples and has room for %d", h.count, len(b)/size)
	}
	for i := range h.count {
		dst = append(dst, sample(b[i*size:]))
	}
	return dst, nil
}
