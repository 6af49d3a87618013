// Package acceptance holds the acceptance tests that run the daemon within
// their own process. They need the build tag "acceptance".
package acceptance
