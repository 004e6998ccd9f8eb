package mail

import (
	"embed"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"rondo/resources/locale"
	"rondo/resources/prose"
)

// Each file is the subject and the text of one email, in prose whose sentences are phrases. Both the email's forms are made from it.
//
//go:embed words
var words embed.FS

// saying finds {{say "a {phrase}" .Fact}}.
var saying = regexp.MustCompile(`\{\{say ("(?:[^"\\]|\\.)*")((?: \.\w+)*)\}\}`)

// Usual returns the built-in subject and text of an email in a language, as a merchant could have typed them.
func Usual(name string, l *locale.Locale) (subject, text string) {
	source, _ := words.ReadFile("words/" + name + ".txt") // A test holds that each name has one.
	translated := saying.ReplaceAllStringFunc(string(source), func(call string) string {
		parts := saying.FindStringSubmatch(call)
		phrase, _ := strconv.Unquote(parts[1])
		var marks []any
		for _, fact := range strings.Fields(parts[2]) {
			marks = append(marks, "\x00"+fact+"\x01")
		}
		return asProse.Replace(l.Say(locale.Phrase(phrase), marks...))
	})
	subject, text, _ = strings.Cut(strings.TrimPrefix(translated, "Subject: "), "\n")
	return subject, strings.TrimSpace(text)
}

// asProse keeps a brace in a translation from being read as an action.
var asProse = strings.NewReplacer("{", `{{"{"}}`, "\x00", "{{", "\x01", "}}")

type spokenEmail struct {
	name   string
	locale *locale.Locale
}

// usual has the subject and the text of each spokenEmail that has been written.
var usual sync.Map

// maxSubject is the most characters of a subject.
const maxSubject = 250

// wordsOf writes an email's subject and its paragraphs. A merchant's text that comes to nothing or to too much gives way to the usual one.
func wordsOf(name string, f Facts, values map[string]any) (subject string, paragraphs []string, err error) {
	kept, found := usual.Load(spokenEmail{name, f.Locale})
	if !found {
		subject, text := Usual(name, f.Locale)
		kept, _ = usual.LoadOrStore(spokenEmail{name, f.Locale}, [2]string{subject, text})
	}
	sources, _ := kept.([2]string)
	var written [2]string
	for i, own := range [2]string{f.Own.Subject, f.Own.Text} {
		written[i], err = prose.Write(own, values)
		if err != nil || OneLine(written[i]) == "" {
			written[i], err = prose.Write(sources[i], values)
		}
		if err != nil {
			return "", nil, err
		}
	}
	subject = OneLine(written[0])
	if letters := []rune(subject); len(letters) > maxSubject {
		subject = string(letters[:maxSubject]) + "…"
	}
	return subject, paragraphsOf(written[1]), nil
}

// planWordsOf writes what an email's plans add to it.
func planWordsOf(f Facts, values map[string]any) (paragraphs []string) {
	for _, text := range f.Own.PlanTexts {
		if written, err := prose.Write(text, values); err == nil {
			paragraphs = append(paragraphs, paragraphsOf(written)...)
		}
	}
	return paragraphs
}

// paragraphsOf parts a text at its empty lines.
func paragraphsOf(text string) (paragraphs []string) {
	var lines []string
	for line := range strings.SplitSeq(text+"\n", "\n") {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		} else if lines != nil {
			paragraphs, lines = append(paragraphs, strings.Join(lines, "\n")), nil
		}
	}
	return paragraphs
}
