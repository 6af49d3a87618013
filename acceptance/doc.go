// Package acceptance checks the built program against real records and other
// programs. Its tests need the build tag "acceptance", and fail when something
// they need is missing; docs/testing.md says what that is.
package acceptance
