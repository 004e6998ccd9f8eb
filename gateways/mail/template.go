package mail

import (
	"embed"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	texttemplate "text/template"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
)

//go:embed templates
var builtIn embed.FS

// Templates are the files that give emails their two forms: the built-in ones, with those of a folder in their place.
type Templates struct {
	// sources go by the names of their files. Only a folder has those of single emails, such as renewed.txt.
	sources map[string]string
	// inOneLanguage has the names of those that do not follow the email's.
	inOneLanguage map[string]bool
	// foreign are the same without those. It is nil if there is no folder.
	foreign *Templates
	// spoken has the forms of each language that has been written in.
	spoken sync.Map
}

type forms struct {
	text *texttemplate.Template
	html *htmltemplate.Template
}

var builtInTemplates = sync.OnceValue(func() *Templates {
	usual, _ := fs.Sub(builtIn, "templates") // The name is a constant.
	sources, _ := readAll(usual)             // They are embedded.
	return &Templates{sources: sources}
})

// LoadTemplates reads the files of a folder, if one is named, and tries each email with them.
func LoadTemplates(folder string) (*Templates, error) {
	if folder == "" {
		return builtInTemplates(), nil
	}
	given, err := readAll(os.DirFS(folder))
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", folder, err)
	}
	t := &Templates{sources: maps.Clone(builtInTemplates().sources), inOneLanguage: map[string]bool{}}
	emails, valid := slices.Concat(resources.Letters, resources.StaffLetters), slices.Sorted(maps.Keys(t.sources))
	for _, name := range emails {
		valid = append(valid, name+".txt", name+".html")
	}
	for _, file := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(valid, file) {
			return nil, fmt.Errorf("%s is not a template%s", file, problem.Hint(file, valid))
		}
	}
	maps.Copy(t.sources, given)
	if err := t.try(emails); err != nil {
		return nil, err
	}
	t.foreign = &Templates{sources: maps.Clone(builtInTemplates().sources)}
	for file, source := range given {
		if knowsLanguages.MatchString(source) {
			t.foreign.sources[file] = source
		} else {
			t.inOneLanguage[file] = true
		}
	}
	if t.foreign.try(emails) != nil {
		t.foreign = builtInTemplates() // A file needs something that one of the others defines.
	}
	return t, nil
}

func (t *Templates) try(emails []string) error {
	for _, name := range emails {
		if _, err := t.Write(name, Facts{Shop: "Shop", Number: "1", Items: []Item{{}}, Heading: "Items"}); err != nil {
			return err
		}
	}
	return nil
}

func readAll(folder fs.FS) (map[string]string, error) {
	sources := map[string]string{}
	entries, err := fs.ReadDir(folder, ".")
	for _, entry := range entries {
		if name := entry.Name(); name[0] != '.' && (path.Ext(name) == ".txt" || path.Ext(name) == ".html") {
			source, readErr := fs.ReadFile(folder, name)
			sources[name], err = strings.TrimPrefix(string(source), "\uFEFF"), errors.Join(err, readErr)
		}
	}
	return sources, err
}

// HasFile reports whether the email of a name has a file of its own.
func (t *Templates) HasFile(name string) bool {
	return t.fileOf(name, ".txt") != "email.txt" || t.fileOf(name, ".html") != "email.html"
}

func (t *Templates) fileOf(name, extension string) string {
	if _, own := t.sources[name+extension]; own {
		return name + extension
	}
	return "email" + extension
}

var knowsLanguages = regexp.MustCompile(`\.(Language|Paragraphs)\b|\bsay "`)

// Translates is false for an email that uses a file in one language, whose other words, dates and amounts should then not follow the customer's.
func (t *Templates) Translates(name string) bool {
	files := []string{t.fileOf(name, ".txt"), t.fileOf(name, ".html"), "items.txt", "items.html", "layout.html"}
	return !slices.ContainsFunc(files, func(file string) bool { return t.inOneLanguage[file] })
}

func (t *Templates) in(l *locale.Locale) (f forms, err error) {
	if kept, found := t.spoken.Load(l); found {
		f, _ = kept.(forms)
		return f, nil
	}
	f.text = texttemplate.New("").Option("missingkey=zero").Funcs(texttemplate.FuncMap{"say": l.Say})
	f.html = htmltemplate.New("").Option("missingkey=zero").Funcs(htmltemplate.FuncMap{"say": l.Say, "contact": contactInHTML})
	for _, name := range slices.Sorted(maps.Keys(t.sources)) {
		if path.Ext(name) == ".html" {
			_, err = f.html.New(name).Parse(t.sources[name])
		} else {
			_, err = f.text.New(name).Parse(t.sources[name])
		}
		if err != nil {
			return f, err
		}
	}
	t.spoken.Store(l, f)
	return f, nil
}
