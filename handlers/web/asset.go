package web

import (
	"io/fs"
	"net/http"
	"path"
	"sync"

	"github.com/gorilla/mux"

	"rondo/service/auth"
)

var assetTypes = map[string]string{".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml"}

// assets has each file of that folder by its name. site.css is all the styles, with the base first.
var assets = sync.OnceValue(func() map[string][]byte {
	const base = "styles/base.css"
	read := func(name string) []byte {
		content, _ := files.ReadFile(name) // It is embedded.
		return content
	}
	found := map[string][]byte{"site.css": read(base)}
	names, _ := fs.Glob(files, "*/*.*") // The pattern is a constant.
	for _, name := range names {
		if path.Dir(name) == "assets" {
			found[path.Base(name)] = read(name)
		} else if path.Dir(name) == "styles" && name != base {
			found["site.css"] = append(found["site.css"], read(name)...)
		}
	}
	return found
})

// assetPath changes with a file's content, so that a browser can keep it.
func assetPath(name string) string {
	return "/assets/" + name + "?v=" + auth.Digest(string(assets()[name]))[:8]
}

func serveAsset(w http.ResponseWriter, r *http.Request) Served {
	name := mux.Vars(r)["name"]
	content, found := assets()[name]
	if !found {
		http.NotFound(w, r)
		return Served{Status: http.StatusNotFound}
	}
	w.Header().Set("Content-Type", assetTypes[path.Ext(name)])
	w.Header().Set("Cache-Control", "public, max-age=31536000")
	_, _ = w.Write(content) // A browser that has left cannot be told.
	return Served{Status: http.StatusOK}
}
