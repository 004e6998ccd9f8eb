package web

import (
	"embed"
	"html/template"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/memory"
)

//go:embed assets styles templates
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

// templates has each page of templates/pages, joined with the frame and the parts.
var templates = sync.OnceValue(func() map[string]*template.Template {
	style, script, icon := assetPath("site.css"), assetPath("site.js"), assetPath("icon.svg")
	shared := template.Must(template.New("").Funcs(template.FuncMap{
		"money": money.Format, "day": day, "moment": moment, "count": count, "counted": counted, "howOften": howOften,
		"stylesheet": func() string { return style }, "script": func() string { return script }, "icon": func() string { return icon },
		"menu": func() []menuGroup { return menu }, "settingsTabs": func() []option { return settingsTabs }, "states": statesByCountry,
	}).ParseFS(files, "templates/*.html"))
	pages := map[string]*template.Template{}
	names, _ := fs.Glob(files, "templates/pages/*.html") // The pattern is a constant.
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(shared.Clone()).ParseFS(files, name))
	}
	return pages
})

func render(out io.Writer, v *visit, shown view) error {
	return templates()[shown.template].ExecuteTemplate(out, "frame.html", struct {
		Visit *visit
		view
	}{v, shown})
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
