//go:build acceptance

package acceptance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"tsuji/internal/testkit"
)

// An example is a command on a page, or a block of configuration or data.
type example struct {
	page, text string
	line       int
	// inline is set for one in running text, and sample for a block that is no command.
	inline, sample bool
}

func (e example) String() string { return fmt.Sprintf("%s:%d", e.page, e.line) }

// programs count as such even where they are not installed.
var programs = strings.Fields("tsuji bin/tsuji tsuji-hotspot .ci/run make go node npm npx pip curl ssh scp sudo apt apt-get " +
	"systemctl journalctl nmcli avrdude raspi-config gpioinfo")

var (
	variables = regexp.MustCompile(`^([A-Z_]+=\S* +)+`)
	// notCommands are phrases that only begin like one: a heading with its unit, a setting, a route, and the name of a signal.
	notCommands = regexp.MustCompile(`^\S+ +[(=]|^[A-Z]+ |^kill -9$`)
	remark      = regexp.MustCompile(` +# .*`)
	// drawing matches the arrows and signs of a diagram or a formula.
	drawing = regexp.MustCompile(`[\p{Sm}\p{So}\p{Greek}]`)
)

func isCommand(line string, inline bool) bool {
	words := strings.Fields(variables.ReplaceAllString(line, ""))
	switch {
	case len(words) == 0 || notCommands.MatchString(line):
		return false
	case len(words) == 1 && inline:
		return words[0] == ".ci/run" // any other is a name
	}
	_, err := exec.LookPath(words[0])
	return err == nil || slices.Contains(programs, words[0]) || strings.HasPrefix(words[0], "./")
}

func isDrawing(block string) bool {
	return slices.ContainsFunc(drawing.FindAllString(block, -1), func(sign string) bool { return len(sign) > 1 })
}

// examplesOf returns what a page shows, in order.
func examplesOf(page string, source []byte) (examples []example) {
	lineOf := func(s text.Segment) int { return 1 + strings.Count(string(source[:s.Start]), "\n") }
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // which returns no error
		switch node.(type) {
		case *ast.CodeSpan:
			if entering {
				first, last := node.FirstChild().(*ast.Text).Segment, node.LastChild().(*ast.Text).Segment
				examples = append(examples, spanExamples(example{page: page, line: lineOf(first)}, string(source[first.Start:last.Stop]))...)
			}
		case *ast.CodeBlock, *ast.FencedCodeBlock:
			if entering && node.Lines().Len() > 0 {
				fenced, ok := node.(*ast.FencedCodeBlock)
				at := example{page: page, line: lineOf(node.Lines().At(0))}
				examples = append(examples, blockExamples(at, string(node.Lines().Value(source)), ok && string(fenced.Language(source)) == "text")...)
			}
		}
		return ast.WalkContinue, nil
	})
	return examples
}

func spanExamples(e example, span string) []example {
	e.text, e.inline = strings.Join(strings.Fields(span), " "), true
	// Running text may leave out the program's name.
	if name, rest, _ := strings.Cut(e.text, " "); name == "borehole" && rest != "" || jobs[name] != "" && strings.HasPrefix(rest, "--") {
		e.text = "tsuji " + e.text
	}
	if !isCommand(e.text, true) {
		return nil
	}
	return []example{e}
}

// blockExamples returns each line of a block that has commands, or else the whole as a sample.
func blockExamples(e example, block string, onlyShown bool) (examples []example) {
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(block, "\\\n", "")), "\n")
	if !slices.ContainsFunc(lines, func(line string) bool { return isCommand(line, false) && !isDrawing(remark.ReplaceAllString(line, "")) }) {
		if e.text, e.sample = block, true; onlyShown || isDrawing(block) {
			return nil
		}
		return []example{e}
	}
	for _, line := range lines {
		if e.text = strings.TrimSpace(remark.ReplaceAllString(" "+line, "")); e.text != "" {
			examples = append(examples, e)
		}
		e.line++
	}
	return examples
}

func manualExamples(t *testing.T) (examples []example) {
	paths, _ := filepath.Glob("../docs/*.md")
	for _, path := range append(paths, "../README.md") {
		if path == libraryPage {
			continue // TestAnotherModuleUsesThePackages runs it
		}
		source, err := os.ReadFile(path)
		testkit.Must(t, err)
		examples = append(examples, examplesOf(strings.TrimPrefix(path, "../"), source)...)
	}
	return examples
}

func TestTheManualIsReadAsAUserWould(t *testing.T) {
	page := "1. Install:\n\n       sudo apt install x   # a remark\n       frobnicate --all\n\nRun `tsuji demo\n--earthquake` or `hv --json`, " +
		"with `time (ms)`, `tsuji` and `kill -9`.\n\n| a |\n|---|\n| `ls -l` |\n\n```toml\n[gnss]\n```\n\n    a → b\n\n```text\nshown\n```\n"
	var got []string
	for _, e := range examplesOf("page", []byte(page)) {
		got = append(got, fmt.Sprintf("%d %s %v", e.line, strings.TrimSpace(e.text), e.sample || runnerOf(e) != nil))
	}
	want := []string{"3 sudo apt install x true", "4 frobnicate --all false", "6 tsuji demo --earthquake true", "7 tsuji hv --json true", "11 ls -l false", "14 [gnss] true"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
