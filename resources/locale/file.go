package locale

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"
)

// Load returns the built-in languages with a merchant's files, such as it.json, laid over them. A phrase that a file lacks
// is that of its language without the region, or else English. Unknown lists the phrases that this release does not say.
func Load(folder fs.FS) (set *Set, unknown []string, err error) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, nil, err
	}
	// de comes before de-CH, which builds on it.
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(len(a.Name()), len(b.Name())) })
	set = &Set{locales: slices.Clone(builtIn().locales)}
	for _, entry := range entries {
		code, isJSON := strings.CutSuffix(entry.Name(), ".json")
		if !isJSON || strings.HasPrefix(code, ".") {
			continue
		}
		data, err := fs.ReadFile(folder, entry.Name())
		if err != nil {
			return nil, nil, err
		}
		strange, err := set.add(code, data)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", entry.Name(), err)
		}
		for _, phrase := range strange {
			unknown = append(unknown, fmt.Sprintf("%s: %q", entry.Name(), phrase))
		}
	}
	return set, unknown, nil
}

func (s *Set) add(code string, data []byte) (unknown []Phrase, err error) {
	tag, err := language.Parse(code)
	if err != nil || tag == language.Und {
		return nil, errors.New("its name must be a language's code, such as it.json or pt-BR.json")
	}
	if !utf8.Valid(data) {
		return nil, errors.New("must be saved as UTF-8")
	}
	var texts map[Phrase]json.RawMessage
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &texts); err != nil {
		return nil, fmt.Errorf("must be a JSON object from English phrases to yours: %w", err)
	}
	added := s.Choose(tag.String()).as(tag)
	for _, phrase := range slices.Sorted(maps.Keys(texts)) {
		if builtIn().locales[0].phrases[phrase] == nil {
			unknown = append(unknown, phrase)
			continue
		}
		var words wording
		if err = json.Unmarshal(texts[phrase], &words); err == nil {
			err = words.check(phrase)
		}
		if err != nil {
			return nil, fmt.Errorf("%q %w", phrase, err)
		}
		added.phrases[phrase] = words
	}
	if at := slices.IndexFunc(s.locales, func(l *Locale) bool { return l.tag == tag }); at >= 0 {
		s.locales[at] = added
	} else {
		s.locales = append(s.locales, added)
	}
	return unknown, nil
}

// Write writes every phrase of the language, as a file that Load reads.
func (l *Locale) Write(out io.Writer) error {
	texts := map[Phrase]any{}
	for phrase, words := range l.orEnglish().phrases {
		texts[phrase] = words
		if len(words) == 1 {
			texts[phrase] = words["other"]
		}
	}
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(texts)
}
