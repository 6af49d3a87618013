//go:build acceptance

package acceptance

import (
	"debug/buildinfo"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey/results"
)

const distDir = "bin/trial-dist" // from the top of the checkout

// distPrograms leaves out ARMv7 and the Intel Mac. They compile the same files
// as their siblings, and each takes over a minute from a cold cache.
var distPrograms = []string{"tsuji-linux-arm64", "tsuji-linux-armv6", "tsuji-linux-amd64", "tsuji-darwin-arm64", "tsuji-windows-amd64.exe"}

var makeDist = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("make", "-C", "..", "-j2", "dist", "DIST="+distDir, "VERSION=v1.0.0", "PROGRAMS="+strings.Join(distPrograms, " ")).CombinedOutput()
})

// distFile returns the path of a file of `make dist`.
func distFile(t *testing.T, name string) string {
	t.Helper()
	if output, err := makeDist(); err != nil {
		t.Fatalf("make dist: %v: %s", err, output)
	}
	path, err := filepath.Abs(filepath.Join("..", distDir, name))
	testkit.Must(t, err)
	return path
}

// succeed runs a command line and returns all that it printed.
func succeed(t *testing.T, line ...string) string {
	t.Helper()
	output, err := exec.Command(line[0], line[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v: %s", line, err, output)
	}
	return string(output)
}

func TestTheDistributionIsWholeAndStatic(t *testing.T) {
	checked := succeed(t, "env", "-C", distFile(t, "."), "sha256sum", "--check", "SHA256SUMS")
	for _, name := range distPrograms {
		testkit.Says(t, checked, name+": OK")
		info, err := buildinfo.ReadFile(distFile(t, name))
		testkit.Must(t, err)
		platform := strings.Split(strings.NewReplacer(".exe", "", "armv6", "arm").Replace(name), "-")
		testkit.Says(t, info.String(), "GOOS="+platform[1]+"\n", "GOARCH="+platform[2]+"\n", "CGO_ENABLED=0")
		if platform[1] != "linux" {
			continue
		}
		program, err := elf.Open(distFile(t, name))
		testkit.Must(t, err)
		if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
			t.Errorf("%s is not static", name)
		}
		testkit.Must(t, program.Close())
	}
	for arch, name := range map[string]string{"arm64": "tsuji-linux-arm64", "armhf": "tsuji-linux-armv6", "amd64": "tsuji-linux-amd64"} {
		deb, root := distFile(t, "tsuji_"+arch+".deb"), t.TempDir()
		testkit.Says(t, checked, filepath.Base(deb)+": OK")
		testkit.Says(t, succeed(t, "dpkg-deb", "--field", deb), "Architecture: "+arch+"\n", "Version: 1.0.0\n")
		succeed(t, "dpkg-deb", "--extract", deb, root)
		succeed(t, "cmp", root+"/usr/bin/tsuji", distFile(t, name))
	}
}

func TestARMGivesTheHostsC40(t *testing.T) {
	args := slices.Concat(strings.Fields("array --json --stations STN20,STN17,STN18"), wghs(t))
	host := runJSON[results.ArrayResult](t, program, args...)
	checkC40(t, "host", host)
	// The processors are those of the Pi 4 and the first Pi.
	for name, emulator := range map[string][]string{
		"tsuji-linux-arm64": {"qemu-aarch64", "-cpu", "cortex-a72"}, "tsuji-linux-armv6": {"qemu-arm", "-cpu", "arm1176"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := runJSON[results.ArrayResult](t, emulator[0], slices.Concat(emulator[1:], []string{distFile(t, name)}, args)...)
			if got.C40 == nil || got.Grade != host.Grade {
				t.Fatalf("C40 is %v and the grade %s: %v", got.C40, got.Grade, got.Findings)
			}
			t.Logf("C40 differs from the host's by %.1g of it", got.C40.Value/host.C40.Value-1)
			testkit.Near(t, "C40", got.C40.Value, host.C40.Value, 0.001)
		})
	}
}

func TestTheBinaryFormatsOn32BitARM(t *testing.T) {
	distFile(t, ".") // which leaves most of this in the build cache
	output := succeed(t, "env", "CGO_ENABLED=0", "GOOS=linux", "GOARCH=arm", "GOARM=6",
		"go", "test", "-C", "..", "-trimpath", "-vet=off", "-count=1", "-exec", "qemu-arm", "./waveform/...", "./daq/nodes/internal/nodewire")
	t.Log(output)
	for _, name := range []string{"waveform/mseed", "waveform/sac", "daq/nodes/internal/nodewire"} {
		testkit.Says(t, output, fmt.Sprintf("ok  \ttsuji/%s\t", name))
	}
}

func TestMakeInstallFromAClone(t *testing.T) {
	top, err := filepath.Abs("..")
	testkit.Must(t, err)
	clone, prefix := filepath.Join(t.TempDir(), "a clone"), filepath.Join(t.TempDir(), "a prefix")
	succeed(t, "git", "clone", "--quiet", "file://"+top, clone)
	version := strings.TrimSpace(succeed(t, "git", "-C", clone, "describe", "--always"))
	succeed(t, "make", "-C", clone, "install", "PREFIX="+prefix)
	testkit.Must(t, os.RemoveAll(clone))

	outside := []string{"env", "-C", t.TempDir(), prefix + "/bin/tsuji"}
	testkit.Says(t, succeed(t, append(outside, "--version")...), version)
	succeed(t, append(outside, "simulate", "--out", "survey")...)
	testkit.Says(t, succeed(t, append(outside, "array", "survey", "--json")...), `"grade": "good"`)
}
