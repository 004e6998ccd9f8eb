package web

import (
	"embed"
	"html/template"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync"

	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/service/memory"
)

//go:embed assets styles templates
var files embed.FS

func count(n int64) string { return locale.English.Number(n) }

// counted returns "1 order" or "2 orders".
func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

// templates has each page of templates/pages, joined with the frame and the parts. They are never run, so that they can be copied.
var templates = sync.OnceValue(func() map[string]*template.Template {
	style, script, icon := assetPath("site.css"), assetPath("site.js"), assetPath("icon.svg")
	shared := template.Must(template.New("").Funcs(wordsOf(locale.English)).Funcs(template.FuncMap{
		"day": day, "moment": moment, "counted": counted, "capital": capital, "gap": func() string { return gap }, "around": around,
		"stylesheet": func() string { return style }, "script": func() string { return script }, "icon": func() string { return icon },
		"states": statesByCountry,
	}).ParseFS(files, "templates/*.html"))
	pages := map[string]*template.Template{}
	names, _ := fs.Glob(files, "templates/pages/*.html") // The pattern is a constant.
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(shared.Clone()).ParseFS(files, name))
	}
	return pages
})

// wordsOf returns the templates' functions that go by a language.
func wordsOf(l *locale.Locale) template.FuncMap {
	return template.FuncMap{
		"say": l.Say, "plural": l.Plural, "money": l.Money, "count": l.Number, "date": l.Day,
		"howOften": func(frequency string) string { return locale.Capital(l.Every(frequency)) },
	}
}

type spokenPage struct {
	name     string
	language *locale.Locale
}

// spoken has the template of each spokenPage that has been shown.
var spoken sync.Map

func templateOf(page spokenPage) *template.Template {
	kept, _ := spoken.Load(page)
	found, _ := kept.(*template.Template)
	if found == nil {
		found = template.Must(templates()[page.name].Clone()).Funcs(wordsOf(page.language))
		spoken.Store(page, found)
	}
	return found
}

func render(out io.Writer, v *visit, shown view) error {
	return templateOf(spokenPage{shown.template, v.Lang}).ExecuteTemplate(out, "frame.html", struct {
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
