package web

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"rondo/resources/locale"
	"rondo/resources/place"
)

// refusalPattern is one of everydayWords. fixed is how much of its text is not a value.
type refusalPattern struct {
	*regexp.Regexp
	phrase locale.Phrase
	fixed  int
}

var valueName = regexp.MustCompile(`\{([a-z_]+)\}`)

// refusalPatterns starts with those that say most, so that a loose one never takes another's text.
var refusalPatterns = sync.OnceValue(func() (patterns []refusalPattern) {
	marks := strings.NewReplacer(`\{`, "(?P<", `\}`, ">.*?)", "…", ".*")
	for text, phrase := range everydayWords {
		whole := regexp.MustCompile("(?s)^" + marks.Replace(regexp.QuoteMeta(text)) + "$")
		patterns = append(patterns, refusalPattern{whole, phrase, len(valueName.ReplaceAllString(text, ""))})
	}
	slices.SortFunc(patterns, func(a, b refusalPattern) int { return cmp.Or(b.fixed-a.fixed, strings.Compare(a.String(), b.String())) })
	return patterns
})

// recognise returns the everyday words for a refusal's text with the values that it has, or "" if there are none.
func recognise(detail string) (locale.Phrase, map[string]string) {
	for _, pattern := range refusalPatterns() {
		found := pattern.FindStringSubmatch(detail)
		if found == nil {
			continue
		}
		values := map[string]string{}
		for i, name := range pattern.SubexpNames()[1:] {
			values[name] = unquoted(found[i+1])
		}
		return pattern.phrase, values
	}
	return "", nil
}

func unquoted(text string) string {
	if plain, err := strconv.Unquote(text); err == nil {
		return plain
	}
	return text
}

// localised writes the values that are a country, a date or a limit as a language does.
func localised(l *locale.Locale, values map[string]string) map[string]string {
	country := values["country"]
	if i := slices.IndexFunc(place.Countries(), func(c place.Named) bool { return c.Code == country || c.Name == country }); i >= 0 {
		values["country"] = l.Country(place.Countries()[i].Code)
	}
	if date, err := time.Parse(time.DateOnly, values["date"]); err == nil {
		values["date"] = l.Day(date)
	}
	if most, err := strconv.ParseInt(values["most"], 10, 64); err == nil {
		values["most"] = l.Number(most)
	}
	return values
}
