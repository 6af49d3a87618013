package storage_test

import (
	"fmt"
	"syscall"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey/storage"
)

// BenchmarkList reports CPU time too, which other work on the machine hardly moves.
func BenchmarkList(b *testing.B) {
	spent := func() int64 {
		var usage syscall.Rusage
		testkit.Must(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return usage.Utime.Nano() + usage.Stime.Nano()
	}
	for _, n := range []int{1000, 10000} {
		data := shelf(b, n)
		for _, when := range []string{"first", "again"} {
			b.Run(fmt.Sprint(when, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				before := spent()
				for b.Loop() {
					if when == "first" {
						storage.ForgetList()
					}
					if list, err := storage.List(data); err != nil || len(list) != n {
						b.Fatal(len(list), err)
					}
				}
				b.ReportMetric(float64(spent()-before)/1e3/float64(b.N*n), "cpu-µs/survey")
			})
		}
	}
}
