package webui

import (
	"errors"
	"io"
	"mime"
	"net/http"

	"tsuji/report"
)

// reportPolicy allows the report's own style, and nothing that could run or be fetched.
const reportPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"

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
