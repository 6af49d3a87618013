package upload

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tsuji/survey/format"
)

// salvage follows a fetch that failed by cause. The sender may have freed its
// copy, so all that can still be read is brought here. A survey joins the others
// only if its essential files are sound; the rest is put aside for a person to judge.
func (r *run) salvage(name string, t *Transfer, cause error) error {
	there, err := r.audit(name)
	if err != nil || there.meant[manifest].Sum == "" {
		return cause
	}
	damaged := there.damaged()
	if len(damaged) == 0 {
		return r.fetch(there, t) // which now knows to leave out a damaged result
	}
	lacking := slices.DeleteFunc(slices.Clone(damaged), func(file string) bool {
		held, err := measure(r.readLocal(filepath.Join(r.dataDir, name, file), 0))
		return err == nil && held == there.meant[file].content
	})
	outcome, rescue := "the survey is not fetched", slices.Concat(inOrder(there.actual), inOrder(there.remains))
	switch {
	case len(lacking) == 0 && slices.Contains(damaged, manifest):
		outcome, rescue = "the survey here stays as it is", nil
	case !slices.ContainsFunc(lacking, format.Essential):
		if err := r.fetchSound(there, t); err == nil {
			outcome, rescue = "the rest of the survey is here", lacking
		} else if !errors.Is(err, errConflict) {
			return err
		}
	}
	t.Damaged = damaged
	aside, err := r.rescue(there, rescue, t)
	if err != nil {
		return fmt.Errorf("%s, and what is left could not be saved: %w", there.describeDamage(), err)
	}
	if aside != "" {
		outcome += ", and what is left is in " + aside
	}
	remedy := "sync with --verify on the unit that sent it, if that still has it"
	if len(lacking) == 0 {
		remedy = "send the copy here, which is sound, with --verify"
	}
	// A sender that is in the middle of an update looks the same.
	return fmt.Errorf("%s; %s. If this stays, %s", there.describeDamage(), outcome, remedy)
}

// unreadable stands for the content of a file that the target lists and cannot give.
var unreadable = content{Sum: "unreadable"}

// audit reads every file of a folder, and counts one that cannot be read to its end as missing.
func (r *run) audit(name string) (*remote, error) {
	remains := map[string]content{}
	there, err := r.examine(name, true, func(file string) (content, error) {
		found, err := measure(r.target.open(file, 0))
		if err == nil {
			return found, nil
		}
		if inside, ok := strings.CutPrefix(file, name+"/"); ok && found.Size > 0 {
			remains[inside] = found
		}
		_, lost := r.target.list("") // the fault may be the connection's, and not the file's
		return unreadable, errors.Join(r.pacer.pass(0), lost)
	})
	if err == nil {
		there.remains = remains
		maps.DeleteFunc(there.actual, func(_ string, c content) bool { return c == unreadable })
	}
	return there, err
}

func (there *remote) describeDamage() string {
	var faults []string
	for _, name := range there.damaged() {
		if _, present := there.actual[name]; present {
			faults = append(faults, name+" is not as it was sent")
		} else if start, present := there.remains[name]; present {
			faults = append(faults, fmt.Sprintf("%s cannot be read beyond byte %d", name, start.Size))
		} else {
			faults = append(faults, name+" is missing or cannot be read")
		}
	}
	return "at the target, " + strings.Join(faults, ", and ")
}

// rescue copies files as they are now, and returns their folder, if there are any.
// It is named by content and written once, so a repair by hand there is safe.
func (r *run) rescue(there *remote, names []string, t *Transfer) (dir string, err error) {
	found := maps.Clone(there.actual)
	maps.Copy(found, there.remains)
	maps.DeleteFunc(found, func(name string, _ content) bool { return !slices.Contains(names, name) })
	if len(found) == 0 {
		return "", nil
	}
	folder := path.Join(private, "damaged", beside(there.name, found))
	dir = filepath.Join(r.dataDir, folder)
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	return dir, r.storeAside(folder, r.parcelsFrom(there, inOrder(found), t))
}
