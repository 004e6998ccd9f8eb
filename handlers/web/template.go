package web

import (
	"embed"
	"html/template"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"

	"github.com/gorilla/mux"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/auth"
	"rondo/service/memory"
)

//go:embed assets templates
var files embed.FS

var english = message.NewPrinter(language.English)

func count(n int64) string { return english.Sprint(n) }

// counted returns "1 order" or "2 orders".
func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

// assetPath changes with a file's content, so that a browser can keep it.
func assetPath(name string) string {
	content, _ := files.ReadFile("assets/" + name) // A wrong name shows as a 404.
	return "/assets/" + name + "?v=" + auth.Digest(string(content))[:8]
}

// templates has each page of templates/pages, joined with the frame and the parts.
var templates = sync.OnceValue(func() map[string]*template.Template {
	style, icon := assetPath("site.css"), assetPath("icon.svg")
	shared := template.Must(template.New("").Funcs(template.FuncMap{
		"money": money.Format, "day": day, "moment": moment, "count": count, "counted": counted, "howOften": howOften,
		"stylesheet": func() string { return style }, "icon": func() string { return icon }, "sections": func() []option { return sections },
	}).ParseFS(files, "templates/*.html"))
	pages := map[string]*template.Template{}
	names, _ := fs.Glob(files, "templates/pages/*.html") // The pattern is a constant.
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(shared.Clone()).ParseFS(files, name))
	}
	return pages
})

// sections is the dashboard's menu.
var sections = []option{
	{"", "Overview"}, {"/subscriptions", "Subscriptions"}, {"/orders", "Orders"}, {"/activity", "Activity"},
	{"/webhooks", "Webhooks"}, {"/emails", "Emails"}, {"/import", "Import"}, {"/settings", "Settings"},
}

func render(out io.Writer, v *visit, shown view) error {
	return templates()[shown.template].ExecuteTemplate(out, "frame.html", struct {
		Visit *visit
		view
	}{v, shown})
}

func serveAsset(w http.ResponseWriter, r *http.Request) Served {
	name := mux.Vars(r)["name"]
	content, err := files.ReadFile("assets/" + name)
	if err != nil {
		http.NotFound(w, r)
		return Served{Status: http.StatusNotFound}
	}
	w.Header().Set("Content-Type", map[string]string{".css": "text/css; charset=utf-8", ".svg": "image/svg+xml"}[path.Ext(name)])
	w.Header().Set("Cache-Control", "public, max-age=31536000")
	_, _ = w.Write(content) // A browser that has left cannot be told.
	return Served{Status: http.StatusOK}
}

const (
	maxPage = 16 << 20
	// smallPage is shown however busy the server is, as the page of a failure must be.
	smallPage = 64 << 10
)

// pageBuffer is a page that the request's claim pays for.
type pageBuffer struct {
	visit *visit
	text  []byte
}

func (b *pageBuffer) Write(part []byte) (int, error) {
	size := len(b.text) + len(part)
	if size > maxPage {
		return 0, problem.New(problem.TooLarge, "this page would be larger than the limit of %d MiB", maxPage>>20)
	}
	if ctx := b.visit.Context(); size > smallPage {
		if err := memory.Of(ctx).Hold(ctx, len(part)); err != nil {
			return 0, err
		}
	}
	b.text = append(b.text, part...)
	return len(part), nil
}
