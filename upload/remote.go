package upload

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"

	"tsuji/survey/format"
)

const indexFormat = 1

// An index says what a survey's folder at the target should hold.
type index struct {
	Format int                `json:"format"`
	Files  map[string]version `json:"files"`
}

// A version is a file's content, and the checksums of those that it replaced.
type version struct {
	content
	Earlier []string `json:"earlier,omitempty"`
}

func (v version) succeededBy(c content) version {
	if v.Sum != "" && v.Sum != c.Sum && !slices.Contains(v.Earlier, v.Sum) {
		v.Earlier = append(slices.Clip(v.Earlier), v.Sum)
	}
	return version{c, v.Earlier}
}

func indexPath(name string) string { return path.Join(private, "index", name+".json") }

// replacedPath returns the folder for a survey's file that had to give way.
func replacedPath(folder string, c content) string {
	return path.Join(private, "replaced", folder, c.Sum[:8])
}

// A remote is a survey's folder at the target. Where actual differs from meant, it is damaged.
type remote struct {
	name   string
	meant  map[string]version
	actual map[string]content
	// remains has the start of each file that an audit could read only in part.
	remains map[string]content
	// stored is the index as it was found, or nil.
	stored []byte
}

// inspect looks at a folder. It reads the manifest and whatever the index does
// not vouch for, and in a verifying run everything.
func (r *run) inspect(name string) (*remote, error) {
	return r.examine(name, r.Verify, func(file string) (content, error) { return measure(r.target.open(file, 0)) })
}

// examine is inspect with a choice of how much is read, and how.
func (r *run) examine(name string, everything bool, read func(file string) (content, error)) (*remote, error) {
	there := &remote{name: name, meant: map[string]version{}, actual: map[string]content{}}
	found, err := sizes(r.target, name)
	if err != nil || len(found) == 0 {
		return there, err
	}
	if err := there.readIndex(r.target); err != nil {
		if index, again := read(indexPath(name)); again != nil || index != unreadable { // an audit does without it
			return nil, err
		}
	}
	for file, size := range found {
		meant, indexed := there.meant[file]
		actual := meant.content
		if !indexed || everything || file == manifest || size != meant.Size {
			if actual, err = read(path.Join(name, file)); err != nil {
				return nil, err
			}
		}
		if there.actual[file] = actual; !indexed {
			there.meant[file] = version{content: actual}
		}
	}
	if actual, present := there.actual[manifest]; present && actual != there.meant[manifest].content {
		// A tsuji that serves the target's own folder edits both copies alike, as damage does not.
		spare, err := measure(r.target.open(path.Join(name, manifestCopy), 0))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		if spare == actual {
			there.meant[manifest] = there.meant[manifest].succeededBy(actual)
		}
	}
	return there, nil
}

// damaged lists the files that are missing or not as they were sent, and cannot be computed again.
func (there *remote) damaged() []string {
	return slices.DeleteFunc(inOrder(there.meant), func(name string) bool {
		return derived(name) || there.actual[name] == there.meant[name].content
	})
}

// readIndex takes a damaged index for a missing one, which the next push writes again.
func (there *remote) readIndex(s store) error {
	data, err := readSmall(s, indexPath(there.name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var stored index
	err = json.Unmarshal(data, &stored)
	if err := format.Check(stored.Format, indexFormat); errors.Is(err, format.ErrLater) {
		return fmt.Errorf("%s: %w", indexPath(there.name), err)
	}
	if err == nil && stored.Files != nil {
		there.stored, there.meant = data, stored.Files
	}
	return nil
}

func (there *remote) writeIndex(s store) error {
	data, err := json.Marshal(index{indexFormat, there.meant})
	if err != nil || bytes.Equal(data, there.stored) {
		return err
	}
	return s.write(indexPath(there.name), data)
}

// checkIdentity refuses a plan that takes another survey for a damaged or a later
// version of ours. Checksums stay behind when someone reuses a folder's name by hand.
func (r *run) checkIdentity(here snapshot, there *remote, p plan) error {
	if !p.behind && !slices.ContainsFunc(p.damaged, here.isRecording) {
		return nil
	}
	data, err := readSmall(r.target, path.Join(there.name, manifest))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var theirs struct{ ID string }
	if json.Unmarshal(data, &theirs) == nil && theirs.ID != here.id {
		return errConflict
	}
	return nil
}

// inOrder returns the names with the manifest last, so that it never names a file that has yet to come.
func inOrder[T any](files map[string]T) []string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return name == manifest })
	if _, has := files[manifest]; has {
		names = append(names, manifest)
	}
	return names
}

// beside returns the name for a version that cannot replace the one in a
// folder. It follows from the content, so a run that is repeated finds it again.
func beside(folder string, files map[string]content) string {
	var sums []byte
	for _, name := range inOrder(files) {
		if !derived(name) {
			sums = append(sums, files[name].Sum...)
		}
	}
	return folder + "-" + contentOf(sums).Sum[:8]
}
