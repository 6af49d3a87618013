package webui

import (
	_ "embed"
	"io"
	"net/http"

	"tsuji/internal/catalogue"
)

//go:embed openapi.yaml
var openAPI []byte

func init() {
	addJSON("GET", "/findings/{language}", api.findings)
	addFile("/openapi.yaml", api.descriptionFile)
}

func (api) findings(r *http.Request) (any, error) {
	language := catalogue.LanguageOf(r.PathValue("language"))
	return map[string]any{
		"wordings": catalogue.Templates(language),
		"findings": catalogue.Briefs(language),
		"causes":   catalogue.Clues(language), // only for clients that predate the key problem
	}, nil
}

func (api) descriptionFile(*http.Request) (file, error) {
	return file{name: "openapi.yaml", contentType: "application/yaml", write: func(w io.Writer) error {
		_, err := w.Write(openAPI)
		return err
	}}, nil
}
