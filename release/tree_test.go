//go:build acceptance

package release

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const (
	repository  = ".."
	mainPackage = "./cmd/tsuji"
	// abbreviatedLength is git's usual length for a commit's short name.
	abbreviatedLength = 7
)

// A tree is one version of the module. What is learnt about it is kept, since several tests ask.
type tree struct {
	// source holds go.mod, and work is for all that is built or written.
	source, work string
	// version is stamped into the program, so that it can tell its own files from another version's.
	version string

	binary   memo[string]
	module   memo[module]
	exported memo[string]
	written  memo[*fieldwork]
	printed  memo[documents]
	listed   memo[promises]
	toured   memo[*tour]
}

// A memo holds a value that is made when a test first needs it.
type memo[T any] struct {
	value T
	made  bool
}

func (m *memo[T]) get(produce func() T) T {
	if !m.made {
		m.value = produce()
		m.made = true
	}
	return m.value
}

var (
	working   memo[*tree]
	committed = map[string]*tree{}
)

func workingTree(t *testing.T) *tree {
	return working.get(func() *tree {
		source, err := filepath.Abs(repository)
		testkit.Must(t, err)
		return &tree{source: source, work: newFolder(t, scratch, "working"), version: "working-tree"}
	})
}

// committedTree returns a commit's tree, which the caller must not change.
func committedTree(t *testing.T, commit string) *tree {
	t.Helper()
	if committed[commit] == nil {
		committed[commit] = extract(t, commit)
	}
	return committed[commit]
}

// extract writes a fresh copy of a commit's files.
func extract(t *testing.T, commit string) *tree {
	t.Helper()
	testkit.Must(t, findCommit(commit))
	work := newFolder(t, scratch, "commit")
	source, archive := newFolder(t, work, "source"), filepath.Join(work, "source.tar")
	succeed(t, repository, "git", "archive", "--output", archive, commit)
	succeed(t, source, "tar", "-xf", archive)
	return &tree{source: source, work: work, version: abbreviate(commit)}
}

func findCommit(commit string) error {
	if _, err := execute(repository, "git", "cat-file", "-e", commit+"^{commit}"); err != nil {
		return fmt.Errorf("the commit %s is not in this repository's history; a shallow clone needs git fetch --unshallow: %w", commit, err)
	}
	return nil
}

func abbreviate(commit string) string { return commit[:min(len(commit), abbreviatedLength)] }

// program returns the path of the tree's tsuji.
func (tr *tree) program(t *testing.T) string {
	return tr.binary.get(func() string {
		path := filepath.Join(tr.work, "tsuji")
		stamp := "-X tsuji/internal/version.stamped=" + tr.version
		succeed(t, tr.source, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags", "-s "+stamp, "-o", path, mainPackage)
		return path
	})
}

// tsuji runs a command line in dir with --json, and returns what it printed. The further arguments may hold spaces.
func (tr *tree) tsuji(t *testing.T, dir, line string, further ...string) any {
	t.Helper()
	args := append(strings.Fields(line), further...)
	return decode(t, succeed(t, dir, tr.program(t), append(args, "--json")...))
}

// execute runs a program in dir, and returns its standard output. An error quotes its standard error.
func execute(dir, program string, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		return output, fmt.Errorf("%s %s: %w: %s", program, strings.Join(args, " "), err, bytes.TrimSpace(stderr.Bytes()))
	}
	return output, nil
}

func succeed(t *testing.T, dir, program string, args ...string) []byte {
	t.Helper()
	output, err := execute(dir, program, args...)
	testkit.Must(t, err)
	return output
}

func TestAMissingCommitIsAnError(t *testing.T) {
	const absent = "0123456789012345678901234567890123456789"
	testkit.Fails(t, findCommit(absent), absent, "not in this repository's history")
}
