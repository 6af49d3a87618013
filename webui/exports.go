package webui

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"slices"

	"tsuji/report"
	"tsuji/survey"
)

const (
	plainText = "text/plain; charset=utf-8"
	// reportPolicy allows the report's own style, and nothing that could run or be fetched.
	reportPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
	// zipBytes is the memory that a zip archive holds while it is sent.
	zipBytes = 1 << 20
)

func init() {
	addFile("/export/csv", listFile("surveys.csv", "text/csv; charset=utf-8", report.CSV))
	addFile("/export/geojson", listFile("surveys.geojson", "application/geo+json", report.GeoJSON))
	addFile("/surveys/{folder}/report", api.reportFile)
	routes = append(routes, route{method: http.MethodGet, path: "/surveys/{folder}/zip", handler: fileHandler(api.zipFile), streams: true})
	addFile("/surveys/{folder}/dispersion", api.dispersionFile)
	addFile("/surveys/{folder}/hv/{station}", api.hvFile)
}

// A file is a reply that is saved under a name, or shown if it is a page.
type file struct {
	name, contentType string
	page              bool
	// holding is the memory in bytes that write holds while it waits for the client.
	holding int
	write   func(io.Writer) error
}

// addFile adds a route that answers with a file.
func addFile(path string, find func(api, *http.Request) (file, error)) {
	routes = append(routes, route{method: http.MethodGet, path: path, handler: fileHandler(find)})
}

func fileHandler(find func(api, *http.Request) (file, error)) func(api) http.Handler {
	return func(a api) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			f, err := find(a, r)
			out := &fileWriter{w: w, r: r, file: f}
			if err == nil {
				err = f.write(out)
			}
			switch {
			case err == nil:
			case out.begun:
				panic(http.ErrAbortHandler) // breaks the connection, so that part of a file is not taken for all
			case errors.Is(err, report.ErrNoCurve):
				writeError(w, http.StatusNotFound, err)
			default:
				writeError(w, statusOf(err), err)
			}
		})
	}
}

// A fileWriter sets the headers with the first bytes. Until then an error can take the file's place.
type fileWriter struct {
	w     http.ResponseWriter
	r     *http.Request
	file  file
	begun bool
}

func (f *fileWriter) Write(data []byte) (int, error) {
	if !f.begun {
		f.begun = true
		header, disposition := f.w.Header(), "attachment"
		if f.file.page {
			disposition = "inline"
			header.Set("Content-Security-Policy", reportPolicy)
		}
		header.Set("Content-Type", f.file.contentType)
		header.Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": f.file.name}))
	}
	return sendPiece(f.w, f.r, data, f.file.holding)
}

func listFile(name, contentType string, write func(io.Writer, []survey.Summary) error) func(api, *http.Request) (file, error) {
	return func(a api, _ *http.Request) (file, error) {
		list, err := a.unit.List()
		return file{name: name, contentType: contentType, write: func(w io.Writer) error { return write(w, list) }}, err
	}
}

func (a api) reportFile(r *http.Request) (file, error) {
	s, result, err := a.unit.Open(r.PathValue("folder"))
	if err != nil {
		return file{}, err
	}
	return file{
		name: report.FileName(s, "report.html"), contentType: "text/html; charset=utf-8", page: true,
		write: func(w io.Writer) error { return report.HTML(w, s, result, r.URL.Query().Get("language")) },
	}, nil
}

// zipFile needs no result, so a recording that cannot be analysed can still be taken away.
func (a api) zipFile(r *http.Request) (file, error) {
	dir, err := a.unit.Dir(r.PathValue("folder"))
	if err != nil {
		return file{}, err
	}
	s, err := survey.Open(dir)
	if err != nil {
		return file{}, err
	}
	return file{
		name: report.FileName(s, ".zip"), contentType: "application/zip", holding: zipBytes,
		write: func(w io.Writer) error { return report.Zip(w, s) },
	}, nil
}

func (a api) dispersionFile(r *http.Request) (file, error) {
	s, result, err := a.unit.Open(r.PathValue("folder"))
	if err != nil {
		return file{}, err
	}
	return file{
		name: report.FileName(s, "dispersion.txt"), contentType: plainText,
		write: func(w io.Writer) error { return report.GeopsyDispersion(w, &result.Array) },
	}, nil
}

func (a api) hvFile(r *http.Request) (file, error) {
	s, result, err := a.unit.Open(r.PathValue("folder"))
	if err != nil {
		return file{}, err
	}
	station := r.PathValue("station")
	i := slices.IndexFunc(result.HV, func(h survey.HVResult) bool { return h.Station == station })
	if i < 0 {
		return file{}, fmt.Errorf("H/V of the sensor %q: %w", station, fs.ErrNotExist)
	}
	return file{
		name: report.FileName(s, station+".hv"), contentType: plainText,
		write: func(w io.Writer) error { return report.GeopsyHV(w, &result.HV[i]) },
	}, nil
}
