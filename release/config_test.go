//go:build acceptance

package release

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// madeUpName is neither a key nor a source.
const madeUpName = "no_such_name"

// checkConfig takes the keys from the release's types, and tries each on the later program.
func checkConfig(t *testing.T, released, later *tree) []string {
	root := configType(t, released.packages(t))
	samples := map[string]string{}
	sampleKeys(t, samples, root, "", "")
	if later.loadText(t, madeUpName+" = 1\n") == nil {
		t.Fatal("an unknown key is accepted, so loading a key does not show that it is known")
	}
	var broken []string
	for _, key := range slices.Sorted(maps.Keys(samples)) {
		if err := later.loadText(t, samples[key]); err != nil {
			testkit.Must(t, released.loadText(t, samples[key]))
			broken = append(broken, fmt.Sprintf("configuration key %s is refused: %v", key, err))
		}
	}

	examples, err := filepath.Glob(filepath.Join(released.source, "examples", "*.toml"))
	if err != nil || len(examples) == 0 {
		t.Fatalf("the release has no examples: %v", err)
	}
	for _, path := range examples {
		if err := later.load(t, path); err != nil {
			broken = append(broken, fmt.Sprintf("example %s is refused: %v", filepath.Base(path), err))
		}
	}

	// A source is named after its section, but for the one that has none.
	candidates := append(slices.Collect(maps.Keys(tomlFields(root))), "none")
	return append(broken, released.sources(t, candidates).brokenBy(t, later.sources(t, candidates))...)
}

// configType finds the struct that a whole file is read into, in whichever package it is.
func configType(t *testing.T, m module) *types.Struct {
	for _, p := range m {
		for _, name := range p.Scope().Names() {
			structure, ok := p.Scope().Lookup(name).Type().Underlying().(*types.Struct)
			if !ok {
				continue
			}
			if fields := tomlFields(structure); fields["source"] != nil && fields["listen"] != nil {
				return structure
			}
		}
	}
	t.Fatal("no type has the TOML keys source and listen")
	return nil
}

// tomlFields returns the type of each of a struct's keys.
func tomlFields(structure *types.Struct) map[string]types.Type {
	fields := map[string]types.Type{}
	for i := range structure.NumFields() {
		field := structure.Field(i)
		key, _, _ := strings.Cut(reflect.StructTag(structure.Tag(i)).Get("toml"), ",")
		embedded, isStruct := elementOf(field.Type()).Underlying().(*types.Struct)
		switch {
		case key == "" && field.Embedded() && isStruct:
			maps.Copy(fields, tomlFields(embedded))
		case key != "-" && field.Exported():
			fields[cmp.Or(key, field.Name())] = elementOf(field.Type())
		}
	}
	return fields
}

// sampleKeys adds, for each key of a table, a file that sets it. The headers open the table, and prefix is its path.
func sampleKeys(t *testing.T, samples map[string]string, table *types.Struct, prefix, headers string) {
	for key, of := range tomlFields(table) {
		path := prefix + key
		header := "[" + path + "]\n"
		inner := of
		if list, ok := of.Underlying().(*types.Slice); ok {
			header = "[[" + path + "]]\n"
			inner = list.Elem()
		}
		if section, ok := inner.Underlying().(*types.Struct); ok {
			sampleKeys(t, samples, section, path+".", headers+header)
			continue
		}
		samples[path] = headers + key + " = " + sampleValue(t, of) + "\n"
		if prefix == "sync." && key != "to" {
			samples[path] += "to = \"target\"\n" // the section is refused without it
		}
	}
}

// sampleValue returns a value that no narrower type would take.
func sampleValue(t *testing.T, of types.Type) string {
	switch of := of.Underlying().(type) {
	case *types.Slice:
		return "[" + sampleValue(t, of.Elem()) + "]"
	case *types.Interface: // a number, or a list with one for each component
		return "[0.5, 0.5, 0.5]"
	case *types.Basic:
		for kind, value := range map[types.BasicInfo]string{types.IsBoolean: "true", types.IsInteger: "1", types.IsFloat: "0.5", types.IsString: `"text"`} {
			if of.Info()&kind != 0 {
				return value
			}
		}
	}
	t.Fatalf("there is no sample of the type %s", of)
	return ""
}

// load has the program read a configuration. A sync of no surveys to a folder does that, and opens no device.
func (tr *tree) load(t *testing.T, path string) error {
	dir := t.TempDir()
	_, err := execute(dir, tr.program(t), "sync", "--config", path, "--data", newFolder(t, dir, "data"), "--to", newFolder(t, dir, "target"))
	return err
}

func (tr *tree) loadText(t *testing.T, text string) error {
	return tr.load(t, testkit.File(t, "unit.toml", []byte(text)))
}

// sources returns those candidates that the program does not answer as it does a made-up source.
// The files name no sensors, so a rig is refused before it opens a device.
func (tr *tree) sources(t *testing.T, candidates []string) promises {
	dir := t.TempDir()
	answer := func(source string) string {
		writeFile(t, filepath.Join(dir, "unit.toml"), fmt.Sprintf("source = %q\n[sim]\nspeed = 0\n", source))
		_, err := execute(dir, tr.program(t), "check", "--config", "unit.toml")
		return fmt.Sprint(err)
	}
	unknown := answer(madeUpName)
	known := promises{}
	for _, source := range candidates {
		if answer(source) != strings.ReplaceAll(unknown, madeUpName, source) {
			known["source "+source] = present
		}
	}
	return known
}
