package report

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"os"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tsuji/survey/storage"
)

// Zip writes the survey's folder as an archive, which unpacks to one folder
// that opens as the survey.
func Zip(w io.Writer, s *storage.Survey) error {
	files, err := storage.Files(s.Dir)
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	if s.Simulated {
		if err := archive.SetComment("SIMULATED DATA: they describe no real site"); err != nil {
			return err
		}
	}
	for _, file := range files {
		if err := addFile(archive, FileName(s, "")+"/"+file.Name, file); err != nil {
			return err
		}
	}
	return archive.Close()
}

func addFile(archive *zip.Writer, name string, file storage.File) error {
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: file.Modified.UTC()}
	header.SetMode(0o644)
	w, err := archive.CreateHeader(header)
	if err != nil {
		return err
	}
	f, err := os.Open(file.Path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, f)
	return errors.Join(err, f.Close())
}

// FileName returns a name for an export that is safe on any file system and in
// an HTTP header: the site, the survey's ID, "simulated" if it is, and the
// suffix. A suffix such as ".zip" follows directly, and one such as
// "report.html" after a hyphen. Letters of every script are kept.
func FileName(s *storage.Survey, suffix string) string {
	name := cmp.Or(slug(s.Site.Name, ""), "survey") + "-" + slug(s.ID, "")
	if s.Simulated {
		name += "-simulated"
	}
	// Only the extension keeps its dot: a sensor's name may come before it.
	stem, extension := suffix, ""
	if i := strings.LastIndexByte(suffix, '.'); i >= 0 {
		stem, extension = suffix[:i], suffix[i+1:]
	}
	return name + slug(stem, "-") + slug(extension, ".")
}

// slug joins the runs of letters and digits with hyphens, after the prefix
// unless there are none. It is short enough that a name of four fits in 255 bytes.
func slug(text, prefix string) string {
	const maxBytes = 56
	parts := strings.FieldsFunc(norm.NFC.String(text), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
	joined := strings.Join(parts, "-")
	joined = strings.TrimRight(strings.ToValidUTF8(joined[:min(len(joined), maxBytes)], ""), "-")
	if joined == "" {
		return ""
	}
	return prefix + joined
}
