//go:build acceptance

package acceptance

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/internal/testkit"
)

// A scratchSystem is a machine to try commands on. It has namespaces of its own
// and a copy-on-write root, so that nothing done there reaches this machine or
// any other. testdata/system has its scripts.
type scratchSystem struct {
	*testing.T
	top string
	pid int
	env []string
}

func newScratchSystem(t *testing.T) scratchSystem {
	top, err := filepath.Abs("..")
	testkit.Must(t, err)
	settings := strings.Split(succeed(t, "go", "env", "GOROOT", "GOCACHE", "GOMODCACHE"), "\n")
	const home = "/run/home"
	s := scratchSystem{T: t, top: top, env: []string{
		"PATH=" + strings.Join([]string{home + "/.local/bin", settings[0] + "/bin", "/usr/local/bin:/usr/bin:/usr/sbin", top + "/bin", os.Getenv("PATH")}, ":"),
		"HOME=" + home, "LANG=C.UTF-8", "TSUJI_REFERENCE=" + reference(t, ".")[0],
		// These settings are the Makefile's, so that what Go has compiled is used again.
		"GOROOT=" + settings[0], "GOCACHE=" + settings[1], "GOMODCACHE=" + settings[2], "GOPROXY=off", "GOFLAGS=-trimpath -buildvcs=false", "CGO_ENABLED=0",
		"AWS_ACCESS_KEY_ID=" + s3AccessKey, "AWS_SECRET_ACCESS_KEY=" + s3SecretKey, "AWS_EC2_METADATA_DISABLED=true",
		"SSL_CERT_FILE=/run/s3.pem", "CURL_CA_BUNDLE=/run/s3.pem",
	}}
	if browser := os.Getenv("CHROMIUM"); browser != "" {
		s.env = append(s.env, "CHROMIUM="+browser)
	}
	var stderr bytes.Buffer
	boot := exec.Command("unshare", "--mount", "--net", "--uts", "--ipc", "--pid", "--kill-child", "testdata/system/boot", t.TempDir(), top)
	boot.Env, boot.Stderr = slices.Concat(s.env, []string{"HOME=" + os.Getenv("HOME")}), &stderr // git may need its settings
	life, err := boot.StdinPipe()
	testkit.Must(t, err)
	stdout, err := boot.StdoutPipe()
	testkit.Must(t, err)
	testkit.Must(t, boot.Start())
	if line, _ := bufio.NewReader(stdout).ReadString('\n'); line != "ready\n" {
		t.Fatalf("there is no scratch system: %v: %s", errors.Join(life.Close(), boot.Wait()), &stderr)
	}
	t.Cleanup(func() { testkit.Must(t, errors.Join(life.Close(), boot.Wait())) }) // which ends all its processes
	s.pid = boot.Process.Pid
	return s
}

// try runs a script at the top of the system's checkout, and returns all that it printed and its exit status.
func (s scratchSystem) try(script string, input []byte) (output string, status int) {
	s.Helper()
	ctx, cancel := context.WithTimeout(s.Context(), 10*time.Minute) // only so that a hang is named
	defer cancel()
	spaces := fmt.Sprintf("/proc/%d/ns/", s.pid)
	cmd := exec.CommandContext(ctx, "nsenter", "--mount="+spaces+"mnt", "--net="+spaces+"net", "--uts="+spaces+"uts", "--ipc="+spaces+"ipc",
		"--pid="+spaces+"pid_for_children", "bash", "-e", "-o", "pipefail", "-c", `test -e /run/scratch; cd "$0"; `+script, s.top)
	cmd.Env, cmd.Stdin, cmd.WaitDelay = s.env, bytes.NewReader(input), time.Minute
	printed, err := cmd.CombinedOutput()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return string(printed), exit.ExitCode()
	}
	testkit.Must(s, err)
	return string(printed), 0
}

// expect runs a script, which must end with the status and print a match for each pattern.
func (s scratchSystem) expect(script string, status int, patterns ...string) string {
	s.Helper()
	output, got := s.try(script, nil)
	if got != status {
		s.Fatalf("%s: the exit status is %d, not %d:\n%s", script, got, status, output)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(output) {
			s.Errorf("%s: nothing matches %q in:\n%s", script, pattern, output)
		}
	}
	return output
}

func (s scratchSystem) run(script string, patterns ...string) string {
	s.Helper()
	return s.expect(script, 0, patterns...)
}

func (s scratchSystem) write(path string, content []byte) {
	s.Helper()
	if output, status := s.try("install -D -m 644 /dev/stdin "+quoted(path), content); status != 0 {
		s.Fatal(output)
	}
}

// quoted returns each text as one word for the shell.
func quoted(texts ...string) string {
	words := make([]string, len(texts))
	for i, text := range texts {
		words[i] = "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return strings.Join(words, " ")
}
