package locale

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
)

// Each file has the phrases of one part of the shop, and under each its wording in every language. English needs one only for plurals.
//
//go:embed phrases
var files embed.FS

// maxWishes is how many of a browser's languages are looked at.
const maxWishes = 20

var builtInCodes = []string{"en", "de", "fr", "es"}

// Set is the languages that a shop speaks, English first. A nil one has those that are built in.
type Set struct {
	locales []*Locale
}

var builtIn = sync.OnceValue(func() *Set {
	set := &Set{}
	for _, code := range builtInCodes {
		set.locales = append(set.locales, &Locale{tag: language.MustParse(code), phrases: map[Phrase]wording{}})
	}
	for _, part := range builtInParts() {
		for phrase, wordings := range part {
			set.locales[0].phrases[phrase] = wording{"other": string(phrase)}
			for i, code := range builtInCodes {
				if words := wordings[code]; words != nil {
					set.locales[i].phrases[phrase] = words
				}
			}
		}
	}
	return set
})

// builtInParts returns each file by its name. The tests read them all, so a broken one is never built in.
func builtInParts() map[string]map[Phrase]map[string]wording {
	parts := map[string]map[Phrase]map[string]wording{}
	names, _ := fs.Glob(files, "phrases/*.json") // The pattern is a constant.
	for _, name := range names {
		var part map[Phrase]map[string]wording
		data, _ := files.ReadFile(name) // It has just been listed.
		if err := json.Unmarshal(data, &part); err != nil {
			panic(fmt.Sprintf("%s: %v", name, err))
		}
		parts[name] = part
	}
	return parts
}

// All returns the languages.
func (s *Set) All() []*Locale {
	if s == nil {
		s = builtIn()
	}
	return s.locales
}

// Find returns the best language for a code, or for a browser's Accept-Language. It is nil if the shop speaks none of those.
func (s *Set) Find(wish string) *Locale {
	// One part that cannot be read would spoil the whole list.
	parts := strings.SplitN(wish, ",", maxWishes+1)
	parts = slices.DeleteFunc(parts[:min(len(parts), maxWishes)], func(part string) bool {
		_, _, err := language.ParseAcceptLanguage(part)
		return err != nil
	})
	tags, _, _ := language.ParseAcceptLanguage(strings.Join(parts, ",")) // Each has been read.
	for _, tag := range tags {
		base, confidence := tag.Base()
		if confidence != language.Exact {
			continue
		}
		script, _ := tag.Script()
		for _, code := range []string{tag.String(), base.String() + "-" + script.String(), base.String()} {
			if at := slices.IndexFunc(s.All(), func(l *Locale) bool { return l.Code() == code }); at >= 0 {
				return s.All()[at]
			}
		}
		if at := slices.IndexFunc(s.All(), func(l *Locale) bool { return l.base() == base }); at >= 0 {
			return s.All()[at]
		}
	}
	return nil
}

// Speaks reports whether a text is the code of one language, such as de or de-AT, that the shop has words for.
func (s *Set) Speaks(code string) bool {
	_, err := language.Parse(code)
	return err == nil && s.Find(code) != nil
}

// Choose returns the language of the first wish that can be met, or else English.
func (s *Set) Choose(wishes ...string) *Locale {
	for _, wish := range wishes {
		if found := s.Find(wish); found != nil {
			return found
		}
	}
	return s.All()[0]
}

func (l *Locale) base() language.Base {
	base, _ := l.tag.Base()
	return base
}

func (l *Locale) as(tag language.Tag) *Locale {
	return &Locale{tag: tag, phrases: maps.Clone(l.phrases)}
}
