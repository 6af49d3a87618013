package testkit

import (
	"reflect"
	"testing"
)

// Finds returns the first of the findings that has a code, and fails the test if there is none.
func Finds[F any](t testing.TB, findings []F, code string) (found F) {
	t.Helper()
	for _, f := range findings {
		if reflect.ValueOf(f).FieldByName("Code").String() == code {
			return f
		}
	}
	t.Errorf("there is no finding %s among %+v", code, findings)
	return found
}
