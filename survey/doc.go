// Package survey keeps the names under which programs first knew the packages
// below it. They go on working. New code imports those packages:
//
//   - storage keeps surveys in their folders, and opens, lists and corrects them.
//   - inputs reads files and survey folders, and analyses a selection of them.
//   - recording records a source into a folder.
//   - unit holds the state of a running instrument.
//   - setups, results and format describe what the folder's files hold.
//   - profile, vertical and monitor are for Vs profiles and borehole arrays.
package survey
