package tune

import (
	"os"
	"strconv"
	"sync"
)

var seen sync.Map

func V(name string, d float64) float64 {
	if v, ok := seen.Load(name); ok {
		return v.(float64)
	}
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		d = v
	}
	seen.Store(name, d)
	return d
}
