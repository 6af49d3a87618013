package upload

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"

	"tsuji/internal/catalogue"
)

// A fileSystem is a local disk or an SFTP server. Paths have forward slashes.
type fileSystem interface {
	readDir(path string) ([]fs.FileInfo, error)
	stat(path string) (fs.FileInfo, error)
	openFile(path string, flag int) (file, error)
	mkdirAll(path string) error
	// rename replaces a file that is in the way.
	rename(from, to string) error
	// remove takes a file or an empty folder.
	remove(path string) error
	Close() error
}

type file interface {
	io.ReadWriteSeeker
	io.Closer
	Sync() error
}

// A tree is a store on a file system. Files are staged out of sight, and renamed into place.
type tree struct {
	fileSystem
	root  string
	pacer *pacer
}

func (t tree) path(names ...string) string { return path.Join(t.root, path.Join(names...)) }

// checkRoot insists on the folder: one that is missing may be a stick that is not plugged in.
func (t tree) checkRoot() error {
	info, err := t.stat(t.root)
	if err == nil && !info.IsDir() {
		return catalogue.Error(catalogue.TargetNotAFolder{})
	}
	return err
}

func (t tree) list(dir string) (entries []entry, err error) {
	infos, err := t.readDir(t.path(dir))
	for _, info := range infos {
		if info.IsDir() || info.Mode().IsRegular() {
			entries = append(entries, entry{info.Name(), info.Size(), info.IsDir()})
		}
	}
	return entries, err
}

func (t tree) open(name string, offset int64) (io.ReadCloser, error) {
	return t.pacer.reader(t.openAt(t.path(name), os.O_RDONLY, offset))
}

func (t tree) openAt(name string, flag int, offset int64) (file, error) {
	f, err := t.openFile(name, flag)
	if err != nil {
		return nil, err
	}
	if _, err := f.Seek(offset, io.SeekStart); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func (t tree) write(name string, data []byte) error {
	if err := t.makeParent(name); err != nil {
		return err
	}
	temporary := t.path(path.Dir(name), "."+rand.Text())
	f, err := t.openFile(temporary, os.O_WRONLY|os.O_CREATE)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = t.rename(temporary, t.path(name))
	}
	if err != nil {
		_ = t.remove(temporary) // out of sight if it stays
	}
	return err
}

// makeParent does not make the root again, should a stick be pulled out in mid-run.
func (t tree) makeParent(name string) error {
	if err := t.checkRoot(); err != nil {
		return err
	}
	return t.mkdirAll(t.path(path.Dir(name)))
}

func (t tree) deliver(folder string, parcels []parcel) error {
	// Units may send folders of one name at the same time, so each has its own stage.
	stage := path.Join(private, "staging", sender()+"-"+contentOf([]byte(folder)).Sum[:16])
	if err := t.sweep(stage, parcels); err != nil {
		return err
	}
	for _, p := range parcels {
		if err := t.stage(path.Join(stage, p.name), p); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	if _, err := t.stat(t.path(folder)); errors.Is(err, fs.ErrNotExist) {
		return t.rename(t.path(stage), t.path(folder))
	}
	for _, p := range parcels {
		if err := p.undisturbed(t, folder); err != nil {
			return err
		}
	}
	for _, p := range parcels {
		name := path.Join(folder, p.name)
		if err := t.makeParent(name); err != nil {
			return err
		}
		if err := t.rename(t.path(stage, p.name), t.path(name)); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	_ = t.remove(t.path(stage)) // it stays if it has empty folders, which do no harm
	return nil
}

// sweep removes what an earlier attempt staged and this one does not want.
func (t tree) sweep(stage string, parcels []parcel) error {
	staged, err := sizes(t, stage)
	for name := range staged {
		if !slices.ContainsFunc(parcels, func(p parcel) bool { return p.name == name }) {
			err = errors.Join(err, t.remove(t.path(stage, name)))
		}
	}
	return err
}

// stage completes a file from where it broke off. If the whole then fails its
// checksum, the start was of another version, and it begins again.
func (t tree) stage(name string, p parcel) error {
	if err := t.makeParent(name); err != nil {
		return err
	}
	if info, err := t.stat(t.path(name)); err == nil && info.Size() > 0 && info.Size() <= p.Size {
		if err := t.fill(name, p, info.Size()); !errors.Is(err, errMismatch) {
			return err
		}
	}
	return t.fill(name, p, 0)
}

func (t tree) fill(name string, p parcel, offset int64) error {
	flag := os.O_WRONLY | os.O_CREATE
	if offset == 0 {
		flag |= os.O_TRUNC
	}
	f, err := t.openAt(t.path(name), flag, offset)
	if err != nil {
		return err
	}
	if offset < p.Size {
		err = copyFrom(f, p, offset)
	}
	if err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		return err
	}
	return check(t, name, p.content)
}

// copyFrom writes a parcel from an offset to its end, a chunk at a time.
func copyFrom(w io.Writer, p parcel, offset int64) error {
	r, err := p.open(offset)
	if err != nil {
		return err
	}
	_, err = io.CopyBuffer(struct{ io.Writer }{w}, io.LimitReader(r, p.Size-offset), make([]byte, chunk))
	return errors.Join(err, r.Close())
}

// check reads a file back.
func check(s store, name string, want content) error {
	got, err := measure(s.open(name, 0))
	if err == nil && got != want {
		return errMismatch
	}
	return err
}

// sender tells this machine from the other units, the same from run to run.
func sender() string {
	host, _ := os.Hostname()
	id, _ := os.ReadFile("/etc/machine-id") // units made from one image share their host name
	return contentOf(append(id, host...)).Sum[:12]
}
