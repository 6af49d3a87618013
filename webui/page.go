package webui

import (
	"embed"
	"io/fs"
	"net/http"
)

//go:embed page
var embedded embed.FS

func pageFiles() http.Handler {
	page, _ := fs.Sub(embedded, "page") // fails only for an invalid name
	return http.FileServerFS(page)
}
