package main

import (
	"net/url"
	"os"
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

// A manualPage is what a page of the docs refers to, and what others may refer to in it.
type manualPage struct{ anchors, links, flags []string }

func readManual(t *testing.T) map[string]*manualPage {
	pages := map[string]*manualPage{}
	paths, _ := filepath.Glob("../../docs/*.md")
	for _, path := range append(paths, filepath.FromSlash("../../README.md")) {
		source, err := os.ReadFile(path)
		testkit.Must(t, err)
		page := &manualPage{}
		pages[path] = page
		document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
		testkit.Must(t, ast.Walk(document, func(node ast.Node, _ bool) (ast.WalkStatus, error) {
			page.note(node, source)
			return ast.WalkContinue, nil
		}))
	}
	return pages
}

var (
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
	leadingFlag = regexp.MustCompile(`^--[a-z][a-z0-9-]*`)
)

func (p *manualPage) note(node ast.Node, source []byte) {
	switch node := node.(type) {
	case *ast.Heading: // as GitHub names it
		title := strings.ToLower(string(node.Lines().Value(source)))
		p.anchors = append(p.anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(title, ""), " ", "-"))
	case *ast.Link:
		p.links = append(p.links, string(node.Destination))
	case *ast.Image:
		p.links = append(p.links, string(node.Destination))
	case *ast.CodeSpan:
		p.flags = append(p.flags, leadingFlag.FindAllString(string(node.FirstChild().(*ast.Text).Value(source)), 1)...)
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages, reached := readManual(t), map[string]bool{}
	for path, page := range pages {
		for _, link := range slices.Compact(page.links) {
			u, err := url.Parse(link)
			testkit.Must(t, err)
			if u.IsAbs() {
				continue
			}
			target := path
			if u.Path != "" {
				target = filepath.Join(filepath.Dir(path), u.Path)
				reached[target] = true
			}
			if !exists(target) || u.Fragment != "" && (pages[target] == nil || !slices.Contains(pages[target].anchors, u.Fragment)) {
				t.Errorf("%s: %s leads nowhere", path, link)
			}
		}
	}
	for path := range pages {
		if !reached[path] && filepath.Base(path) != "README.md" {
			t.Errorf("no page leads to %s", path)
		}
	}
}

func TestTheManualsFlagsExist(t *testing.T) {
	t.Parallel()
	help, _ := tsuji(t, 0, "--help")
	for _, command := range commands {
		cmd := command()
		help += cmd.Flags().FlagUsages()
		for _, part := range cmd.Commands() {
			help += part.Flags().FlagUsages()
		}
	}
	for path, page := range readManual(t) {
		for _, flag := range slices.Compact(page.flags) {
			if !regexp.MustCompile(flag + `[ \[]`).MatchString(help) {
				t.Errorf("%s: no command has %s", path, flag)
			}
		}
	}
}
