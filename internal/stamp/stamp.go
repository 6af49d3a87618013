// Package stamp remembers values for as long as the files that they were read
// from keep their sizes and times.
package stamp

import (
	"os"
	"slices"
	"sync"
	"time"
)

// timeStep is the coarsest step of file times, which is FAT's. A file that young
// could change again without its time moving.
const timeStep = 2 * time.Second

// A stamp's size is -1 if the file is not there.
type stamp struct {
	path           string
	size, modified int64
}

func take(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{path, -1, 0}
	}
	return stamp{path, info.Size(), info.ModTime().UnixNano()}
}

type entry[T any] struct {
	value  T
	stamps []stamp
}

// A Cache is safe for concurrent use, and its zero value is empty.
type Cache[T any] struct {
	mu      sync.Mutex
	entries map[string]entry[T]
}

// Get returns the key's value, from read unless it is known. read also returns
// the files that the value depends on; with none, it is not remembered.
func (c *Cache[T]) Get(key string, read func() (T, []string)) T {
	c.mu.Lock()
	known, ok := c.entries[key]
	c.mu.Unlock()
	if ok && !slices.ContainsFunc(known.stamps, func(s stamp) bool { return take(s.path) != s }) {
		return known.value
	}
	from := time.Now().Add(-timeStep).UnixNano()
	value, paths := read()
	stamps := make([]stamp, len(paths))
	for i, path := range paths {
		stamps[i] = take(path)
	}
	// Later times are no sign of a change: a unit's clock may be years behind its files.
	to := time.Now().Add(timeStep).UnixNano()
	settled := len(stamps) > 0 && !slices.ContainsFunc(stamps, func(s stamp) bool { return s.modified > from && s.modified < to })

	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		c.entries = map[string]entry[T]{}
	}
	delete(c.entries, key)
	if settled {
		c.entries[key] = entry[T]{value, stamps}
	}
	return value
}

// Keep forgets all keys but these, which are sorted.
func (c *Cache[T]) Keep(keys []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for key := range c.entries {
		if _, wanted := slices.BinarySearch(keys, key); !wanted {
			delete(c.entries, key)
		}
	}
}
