// Command bench measures the daemon's processor time and resident memory in real time, with nine
// channels through the cabled rig's chip models. It prints a Markdown table, and fails if a target is
// missed. With BENCH_TRIAL=1 it runs for a few seconds and judges nothing. It runs on one core,
// or with BENCH_ALL_CORES=1 on all of them. It needs Linux.
package main

import (
	"fmt"
	"os"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "daemon:", err)
		os.Exit(1)
	}
}
