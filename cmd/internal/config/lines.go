package config

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// keyLines maps keys, written as in daq.SettingError, to their lines in the file.
type keyLines map[string]int

func findLines(text string) keyLines {
	lines, counts := keyLines{}, map[string]int{}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for table := ""; parser.NextExpression(); {
		expression := parser.Expression()
		var parts []string
		line := 0
		for key := expression.Key(); key.Next(); {
			parts, line = append(parts, string(key.Node().Data)), parser.Shape(key.Node().Raw).Start.Line
		}
		key := strings.Join(parts, ".")
		switch expression.Kind {
		case unstable.KeyValue:
			lines[strings.TrimPrefix(table+"."+key, ".")] = line
		case unstable.ArrayTable:
			table = fmt.Sprintf("%s.%d", key, counts[key])
			lines[table] = line
			counts[key]++
		default:
			table = key
			lines[table] = line
		}
	}
	return lines
}

var index = regexp.MustCompile(`\.\d+`)

// describe names a key and its line, or the line of its table if it was left at its default.
func (l keyLines) describe(key string) string {
	name := index.ReplaceAllString(key, "")
	for ; key != ""; key = key[:max(strings.LastIndexByte(key, '.'), 0)] {
		if line, ok := l[key]; ok {
			return fmt.Sprintf("line %d, %s", line, name)
		}
	}
	return name
}

// has reports whether the file sets a key or a key under it.
func (l keyLines) has(key string) bool {
	for k := range l {
		if k == key || strings.HasPrefix(k, key+".") {
			return true
		}
	}
	return false
}
