// Package acceptance holds the acceptance tests that speak the nodes' protocol
// to their firmware. They need the build tag "acceptance", and simavr.
package acceptance
