package testkit

import "testing"

// Limit fails the test unless a condition holds at inside and not at outside.
// With literals just either side of a threshold, it fails when that moves either way.
func Limit[T int | float64](t testing.TB, name string, inside, outside T, holds func(T) bool) {
	t.Helper()
	if !holds(inside) {
		t.Errorf("%s: %v is beyond the limit, want it within", name, inside)
	}
	if holds(outside) {
		t.Errorf("%s: %v is within the limit, want it beyond", name, outside)
	}
}
