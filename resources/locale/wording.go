package locale

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/feature/plural"
)

// wording is a phrase in one language, by the names of the plural forms. In a file, a plain text stands for the form "other".
type wording map[string]string

var formNames = []string{plural.Other: "other", plural.Zero: "zero", plural.One: "one", plural.Two: "two", plural.Few: "few", plural.Many: "many"}

// numberOf has the forms that can stand for one number without saying it.
var numberOf = map[plural.Form]int64{plural.Zero: 0, plural.One: 1, plural.Two: 2}

// in returns the text of a form, or else the nearest that there is.
func (w wording) in(form plural.Form, english Phrase) string {
	return cmp.Or(w[formNames[form]], w["other"], string(english))
}

func (w *wording) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*w = wording{"other": text}
		return nil
	}
	if json.Unmarshal(data, (*map[string]string)(w)) != nil {
		return errors.New(`must be a text, or plural forms such as {"one": "…", "other": "…"}`)
	}
	return nil
}

// check says why the wording cannot stand for a phrase. Only {count} may be left out, as "every month" does, and not by the form "other".
func (w wording) check(phrase Phrase) error {
	if w["other"] == "" {
		return errors.New(`needs a text; with plural forms, that of "other"`)
	}
	known := namesIn(string(phrase))
	for form, text := range w {
		if !slices.Contains(formNames, form) {
			return fmt.Errorf("has the form %q; the plural forms are %s", form, strings.Join(formNames, ", "))
		}
		used := namesIn(text)
		for _, name := range slices.Concat(used, known) {
			if !slices.Contains(known, name) {
				return fmt.Errorf("has %s, which the English does not", name)
			}
			if !slices.Contains(used, name) && (name != "{count}" || form == "other") {
				return fmt.Errorf("leaves out %s", name)
			}
		}
	}
	return nil
}
