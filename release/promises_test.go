//go:build acceptance

package release

import (
	"fmt"
	"maps"
	"slices"
	"testing"
)

// promises maps the name of each thing that a tree offers to its type.
type promises map[string]string

// present is the type of a thing that only has to exist.
const present = "present"

// brokenBy lists the promises that a later tree lacks, or offers with another type.
func (p promises) brokenBy(t *testing.T, later promises) []string {
	t.Helper()
	if len(p) == 0 {
		t.Fatal("nothing was found in the release, so nothing would be compared")
	}
	var broken []string
	for _, name := range slices.Sorted(maps.Keys(p)) {
		now, kept := later[name]
		if !kept {
			broken = append(broken, name+" is gone")
		} else if now != p[name] {
			broken = append(broken, fmt.Sprintf("%s was %s, and is %s", name, p[name], now))
		}
	}
	return broken
}
