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
	files := http.NewServeMux()
	files.Handle("/", http.FileServerFS(page))
	// Browsers ask for this on behalf of the report, which names no icon.
	files.Handle("/favicon.ico", http.RedirectHandler("/icon.svg", http.StatusFound))
	return files
}
