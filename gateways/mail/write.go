package mail

import (
	"errors"
	"fmt"
	"html/template"
	"strings"
)

// Written is an email in both its forms.
type Written struct{ Subject, Text, HTML string }

// page is what a file is given: the facts, and the words that have been written from them.
type page struct {
	Facts
	Subject    string
	Paragraphs []string
	// Content is the HTML form, for the layout.
	Content template.HTML
}

// Write returns the email of a name. A merchant's subject and text go before the email's own files, and those before the usual words.
func (t *Templates) Write(name string, facts Facts) (Written, error) {
	if facts.Foreign && t.foreign != nil {
		t = t.foreign
	}
	forms, err := t.in(facts.Locale)
	if err != nil {
		return Written{}, err
	}
	p := page{Facts: facts.flattened()}
	values := p.values()
	p.Subject, p.Paragraphs, err = wordsOf(name, p.Facts, values)
	if err != nil {
		return Written{}, err
	}
	fromPlans := planWordsOf(p.Facts, values)
	p.Paragraphs = append(p.Paragraphs, fromPlans...)
	textFile, htmlFile := t.fileOf(name, ".txt"), t.fileOf(name, ".html")
	if facts.Own.Text != "" {
		textFile, htmlFile = "email.txt", "email.html"
	}

	var plain, content, whole strings.Builder
	if err := errors.Join(forms.text.ExecuteTemplate(&plain, textFile, p), forms.html.ExecuteTemplate(&content, htmlFile, p)); err != nil {
		return Written{}, err
	}
	first, text, _ := strings.Cut(plain.String(), "\n")
	subject, labelled := strings.CutPrefix(first, "Subject:")
	if !labelled {
		return Written{}, fmt.Errorf(`%s must start with a line "Subject: …"`, textFile)
	}
	if facts.Own.Subject == "" {
		p.Subject = OneLine(subject)
	}
	text = strings.TrimSpace(text) + "\n"
	for _, paragraph := range t.leftOut(textFile, fromPlans) {
		text += "\n" + paragraph + "\n"
	}
	for _, paragraph := range t.leftOut(htmlFile, fromPlans) {
		content.WriteString("<p>" + string(p.InHTML(paragraph)) + "</p>\n")
	}
	p.Content = template.HTML(content.String())
	err = forms.html.ExecuteTemplate(&whole, "layout.html", p)
	return Written{p.Subject, text, whole.String()}, err
}

// leftOut returns the plans' paragraphs if a file has words of its own, so that they have to follow it.
func (t *Templates) leftOut(file string, fromPlans []string) []string {
	if strings.Contains(t.sources[file], ".Paragraphs") {
		return nil
	}
	return fromPlans
}
