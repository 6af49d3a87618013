//go:build acceptance

package acceptance

import (
	"os"
	"regexp"
	"runtime"
	"strings"

	"tsuji/internal/testkit"
)

// runInCI sees that the script of CI, which is what runs this test too, asks make for the target.
func runInCI(s scratchSystem, e example) {
	s.write("/tmp/echo/make", []byte("#!/bin/sh\necho asked for make \"$@\"\n"))
	s.run("chmod +x /tmp/echo/make; PATH=/tmp/echo:$PATH .ci/run", "^asked for make (-j2 )?"+strings.NewReplacer(".ci/run", "acceptance", "make ", "").Replace(e.text)+"$")
}

// runBenchmark works in the checkout itself, since the peers may have yet to be installed.
func runBenchmark(s scratchSystem, e example) {
	// Without the outer make's flags, a dry run prints the same commands at either level.
	trial := func(line string) string {
		return succeed(s.T, "env", "-C", "..", "-u", "MAKEFLAGS", "-u", "MAKELEVEL", "BENCH_TRIAL=1", "sh", "-c", line)
	}
	if _, status := s.try("test -e /run/benchmarked", nil); status != 0 {
		s.run("touch /run/benchmarked")
		if output := trial("make bench"); !strings.Contains(output, "tsuji") {
			s.Errorf("make bench printed:\n%s", output)
		}
	}
	if strings.HasSuffix(e.text, " NAME") {
		return // a placeholder for the parts, which have all run
	}
	whole := trial("make bench --dry-run")
	for line := range strings.Lines(trial(e.text + " --dry-run --no-print-directory")) {
		if !strings.Contains(whole, line) {
			trial(e.text)
			return
		}
	}
}

// runComparison works in the checkout itself, which has the history. Numbers are compared with the last commit's,
// since a method may have been corrected after the commit that a page names.
func runComparison(s scratchSystem, e example) {
	output := succeed(s.T, "env", "-C", "..", "-u", "MAKEFLAGS", "sh", "-c", e.text+" COMMIT=HEAD")
	if !regexp.MustCompile(`--- PASS: Test\w+/`).MatchString(output) {
		s.Errorf("%s compared nothing:\n%s", e.text, output)
	}
}

func runGoTest(s scratchSystem, e example) {
	switch {
	case strings.Contains(e.text, " -bench"):
		s.run(e.text+" -benchtime 1x -count 1", `^ok `, `\d ns/op`)
	case strings.Contains(e.text, "-tags acceptance"):
		// The suite that runs this test runs those too. Of two -list flags, the last holds.
		s.run(strings.NewReplacer("go test ", "go test -list . ", " -run ", " -list ").Replace(e.text), `^Test`)
	default:
		s.run(e.text, `^ok\s+\S+\s+\S+$`) // and not "no tests to run"
	}
}

func runDist(s scratchSystem, e example) {
	testkit.Says(s, succeed(s.T, "ls", distFile(s.T, ".")), "SHA256SUMS", "VERSION", "tsuji_arm64.deb")
	s.run(e.text+" --dry-run", `GOARCH=arm GOARM=7 .* bin/dist/tsuji-linux-armv7`, `GOOS=darwin GOARCH=amd64 `, `bin/dist/tsuji_armhf\.deb`)
}

// runScreenshots leaves only one file of the page's tests, all of which CI runs anyway.
func runScreenshots(s scratchSystem, e example) {
	s.run("find webui/browser -name '*.test.js' ! -name import.test.js -delete; "+e.text+"; ls DIR", `\.png$`)
}

// runUpgrade installs this machine's package, under the name of the unit's.
func runUpgrade(s scratchSystem, e example) {
	deb, err := os.ReadFile(distFile(s.T, "tsuji_"+runtime.GOARCH+".deb"))
	testkit.Must(s, err)
	s.write("/run/given/tsuji.deb", deb)
	s.supply(e.text)
	const kept, daemon = "sha256sum /etc/tsuji/tsuji.toml /var/lib/tsuji/passphrase /var/lib/tsuji/surveys/*/*.mseed", "/proc/$(cat /run/tsuji.service.pid)/exe"
	before := s.run(kept)
	s.run(e.text+"; "+kept+"; "+daemon+" --version", regexp.QuoteMeta(before), `^tsuji version v1\.0\.0`)
}
