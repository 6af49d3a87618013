package webui

import (
	"cmp"
	"fmt"
	"io/fs"
	"net/http"
	"slices"
	"strings"

	"tsuji/report"
	"tsuji/survey/storage"
)

// rawBytes is the memory that a raw export, such as a zip archive, holds while it is sent.
const rawBytes = 1 << 20

// shortRoutes are the routes that the first exports have of their own, with their names. A new export needs none.
var shortRoutes = map[string]string{
	"/export/csv":                    "csv",
	"/export/geojson":                "geojson",
	"/surveys/{folder}/report":       "report",
	"/surveys/{folder}/zip":          "zip",
	"/surveys/{folder}/dispersion":   "dispersion",
	"/surveys/{folder}/hv/{station}": "hv",
	"/surveys/{folder}/model":        "model",
}

// shortEndings are the endings of the file names that those routes were released with, where they differ.
var shortEndings = map[string]string{"model": "model.txt"}

func init() {
	addJSON("GET", "/exports", api.listExports)
	addExportRoute("/exports/{name}", func(r *http.Request) exportRequest {
		query := r.URL.Query()
		return exportRequest{name: r.PathValue("name"), folder: query.Get("survey"), station: query.Get("station")}
	})
	for path, name := range shortRoutes {
		addExportRoute(path, func(r *http.Request) exportRequest {
			return exportRequest{name: name, folder: r.PathValue("folder"), station: r.PathValue("station"), ending: shortEndings[name]}
		})
	}
}

// An exportRequest names one document.
type exportRequest struct {
	name, folder, station string
	ending                string // of the file's name, if not the export's own
}

// addExportRoute adds a route that streams a raw export, and sends any other only once it is whole.
func addExportRoute(path string, read func(*http.Request) exportRequest) {
	find := func(a api, r *http.Request) (file, error) {
		return a.exportFile(read(r), r.URL.Query().Get("language"))
	}
	handler := func(a api) http.Handler {
		streamed := fileHandler(find)(a)
		held := whole(streamed, a.laneOf)
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if export, err := exportNamed(read(r).name); err == nil && export.Raw {
				streamed.ServeHTTP(w, r)
			} else {
				held.ServeHTTP(w, r)
			}
		})
	}
	routes = append(routes, route{method: http.MethodGet, path: path, handler: handler, streams: true})
}

func exportNamed(name string) (report.Export, error) {
	exports := report.Exports()
	i := slices.IndexFunc(exports, func(e report.Export) bool { return e.Name == name })
	if i < 0 {
		return report.Export{}, fmt.Errorf("the export %q: %w", name, fs.ErrNotExist)
	}
	return exports[i], nil
}

// isPage reports whether an export is shown by the browser, and not saved.
func isPage(e report.Export) bool { return strings.HasPrefix(e.ContentType, "text/html") }

func (a api) exportFile(request exportRequest, language string) (file, error) {
	export, err := exportNamed(request.name)
	if err != nil {
		return file{}, err
	}
	if err := request.check(export); err != nil {
		return file{}, err
	}
	subject := report.Subject{Station: request.station, Language: language}
	switch {
	case export.OfMany:
		subject.Surveys, err = a.unit.List()
	case export.Raw:
		subject.Survey, err = a.openRaw(request.folder)
	default:
		subject.Survey, subject.Result, err = a.unit.Open(request.folder)
	}
	if err != nil {
		return file{}, err
	}
	documents, err := export.Documents(subject)
	if err != nil {
		return file{}, err
	}
	f := file{name: documents[0].Name, contentType: export.ContentType, page: isPage(export), write: documents[0].Write}
	if request.ending != "" {
		f.name = report.FileName(subject.Survey, request.ending)
	}
	if export.Raw {
		f.holding = rawBytes
	}
	return f, nil
}

// check refuses a request that says too little or too much to name one of the export's documents.
func (r exportRequest) check(export report.Export) error {
	return cmp.Or(
		checkParameter(export, "survey", r.folder, !export.OfMany),
		checkParameter(export, "station", r.station, export.ByStation))
}

func checkParameter(export report.Export, name, value string, needed bool) error {
	switch {
	case needed && value == "":
		return fmt.Errorf("%w: the export %s needs a %s", errBadRequest, export.Name, name)
	case !needed && value != "":
		return fmt.Errorf("%w: the export %s takes no %s", errBadRequest, export.Name, name)
	}
	return nil
}

// openRaw needs no result, so a recording that cannot be analysed can still be taken away.
func (a api) openRaw(folder string) (*storage.Survey, error) {
	dir, err := a.unit.Dir(folder)
	if err != nil {
		return nil, err
	}
	return storage.Open(dir)
}

// An offeredExport is a document that can be had now.
type offeredExport struct {
	Name    string `json:"name"`
	Station string `json:"station,omitempty"`
	Label   string `json:"label"`
	// Page is set if a browser shows it, and does not save it.
	Page bool `json:"page"`
}

// listExports answers for one survey, or without one for all together.
func (a api) listExports(r *http.Request) (any, error) {
	subject := report.Subject{Language: r.URL.Query().Get("language")}
	if folder := r.URL.Query().Get("survey"); folder != "" {
		var err error
		subject.Survey, subject.Result, err = a.unit.Open(folder)
		if err != nil {
			subject.Result = nil
			subject.Survey, err = a.openRaw(folder)
		}
		if err != nil {
			return nil, err
		}
	}
	offered := []offeredExport{}
	for _, export := range report.Exports() {
		for _, d := range export.Offered(subject) {
			offered = append(offered, offeredExport{Name: export.Name, Station: d.Station, Label: d.Label, Page: isPage(export)})
		}
	}
	return map[string]any{"exports": offered}, nil
}
