package mail

import (
	"embed"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	texttemplate "text/template"
	"unicode"

	"rondo/resources"
	"rondo/resources/problem"
)

//go:embed templates
var builtIn embed.FS

// Facts is what a template can show. docs/email.md lists them, as overrides depend on their names.
type Facts struct {
	Shop, LogoURL, Color, Ink string
	Link                      string

	Name, Email                             string
	Number, Frequency, Status, StatusReason string
	NextRun, NextRetry                      string
	Card, CardExpiry                        string

	OrderNumber, OrderStatus, Total, Reason string
	Items                                   []Item
	// MayChange is true if the total is of a coming order, and a hook or a gateway has the last word on it.
	MayChange bool
	// Unfilled is why a platform has declined the order, if that was for its goods and not for the card.
	Unfilled string
	// UsageBill is true if the order is an unpaid bill for usage, and no renewal. NextRetry is then its own.
	UsageBill bool
	// PayLink is where the customer pays or gives another card. Action is what a decline needs of them, and ActBy the day to do it by.
	PayLink, Action, ActBy string
	// CardGone is true if the gateway no longer has the card.
	CardGone bool
	// StockPolicy is the model's out_of_stock.
	StockPolicy string
	// Headline is the subject of an alert, and Reason then its text.
	Headline string
}

// Item is a line of an order or a subscription.
type Item struct {
	Name, Total string
	Quantity    int64
}

// flattened returns the facts with what people typed on one line each, so that none can pass for a header or a paragraph.
func (f Facts) flattened() Facts {
	f.Items = slices.Clone(f.Items)
	typed := []*string{&f.Shop, &f.Name, &f.Card, &f.Reason, &f.Frequency, &f.Headline}
	for i := range f.Items {
		typed = append(typed, &f.Items[i].Name)
	}
	for _, text := range typed {
		*text = oneLine(*text)
	}
	return f
}

func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// templates holds each file under its name.
type templates struct {
	text *texttemplate.Template
	html *htmltemplate.Template
}

// loadTemplates reads the built-in files, with those of a folder in their place, and tries each letter.
func loadTemplates(folder string) (t templates, err error) {
	sources := map[string]string{}
	usual, _ := fs.Sub(builtIn, "templates") // The name is a constant.
	names, err := readAll(usual, sources)
	if folder != "" && err == nil {
		var given []string
		if given, err = readAll(os.DirFS(folder), sources); err != nil {
			return t, fmt.Errorf("cannot read %s: %w", folder, err)
		}
		for _, name := range given {
			if !slices.Contains(names, name) {
				return t, fmt.Errorf("%s is not a template%s", name, problem.Hint(name, names))
			}
		}
	}
	t.text, t.html = texttemplate.New(""), htmltemplate.New("")
	for _, name := range names {
		var parseErr error
		if path.Ext(name) == ".html" {
			_, parseErr = t.html.New(name).Parse(sources[name])
		} else {
			_, parseErr = t.text.New(name).Parse(sources[name])
		}
		err = errors.Join(err, parseErr)
	}
	for _, letter := range slices.Concat(resources.Letters, resources.StaffLetters) {
		if err == nil {
			_, _, _, err = t.write(letter, Facts{Shop: "Shop", Number: "1", Items: []Item{{}}})
		}
	}
	return t, err
}

func readAll(folder fs.FS, into map[string]string) (names []string, err error) {
	entries, err := fs.ReadDir(folder, ".")
	for _, entry := range entries {
		if name := entry.Name(); name[0] != '.' && (path.Ext(name) == ".txt" || path.Ext(name) == ".html") {
			source, readErr := fs.ReadFile(folder, name)
			into[name], names, err = strings.TrimPrefix(string(source), "\uFEFF"), append(names, name), errors.Join(err, readErr)
		}
	}
	return names, err
}

// write returns a letter's subject, which is the first line of its text form, and both bodies.
func (t templates) write(letter string, facts Facts) (subject, text, html string, err error) {
	var plain, content, whole strings.Builder
	facts = facts.flattened()
	if err := errors.Join(t.text.ExecuteTemplate(&plain, letter+".txt", facts), t.html.ExecuteTemplate(&content, letter+".html", facts)); err != nil {
		return "", "", "", err
	}
	first, text, _ := strings.Cut(plain.String(), "\n")
	subject, labelled := strings.CutPrefix(first, "Subject:")
	if subject = oneLine(subject); !labelled {
		return "", "", "", fmt.Errorf(`%s.txt must start with a line "Subject: …"`, letter)
	}
	err = t.html.ExecuteTemplate(&whole, "layout.html", struct {
		Facts
		Subject string
		Content htmltemplate.HTML
	}{facts, subject, htmltemplate.HTML(content.String())})
	return subject, strings.TrimSpace(text) + "\n", whole.String(), err
}
