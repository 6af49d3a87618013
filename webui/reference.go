package webui

import (
	_ "embed"
	"io"
	"net/http"

	"tsuji/internal/words"
)

//go:embed openapi.yaml
var openAPI []byte

func init() {
	addJSON("GET", "/findings/{language}", api.findings)
	addFile("/openapi.yaml", api.descriptionFile)
}

func (api) findings(r *http.Request) (any, error) {
	language := r.PathValue("language")
	return map[string]any{"findings": words.Findings(language), "causes": words.Causes(language)}, nil
}

func (api) descriptionFile(*http.Request) (file, error) {
	return file{name: "openapi.yaml", contentType: "application/yaml", write: func(w io.Writer) error {
		_, err := w.Write(openAPI)
		return err
	}}, nil
}
