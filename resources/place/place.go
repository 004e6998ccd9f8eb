// Package place turns the names of countries and states into their ISO 3166 codes.
package place

import (
	"strings"
	"sync"
	"unicode"

	"github.com/biter777/countries"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
	"golang.org/x/text/unicode/norm"
)

// Country returns the two-letter code of a country's name. Anything else comes back as it is, codes too.
func Country(text string) string {
	if len(text) <= 3 {
		return text
	}
	if code, known := englishNames()[fold(text)]; known {
		return code
	}
	if code := countries.ByName(text).Alpha2(); len(code) == 2 {
		return code
	}
	return text
}

var englishNames = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	for _, country := range countries.All() {
		if region, err := language.ParseRegion(country.Alpha2()); err == nil {
			codes[fold(display.English.Regions().Name(region))] = country.Alpha2()
		}
	}
	delete(codes, "")
	return codes
})

// State returns the code of a country's state, which may be written as MA, US-MA or Massachusetts.
// For a state that it does not know, it returns the text in upper case.
func State(country, text string) (code string, known bool) {
	text = strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(text)), country+"-")
	if code, known = states()[[2]string{country, fold(text)}]; known {
		return code, true
	}
	return text, false
}

// otherStates has what addresses say, and ISO 3166-2 does not: the US forces' post, and names in a second language.
var otherStates = map[string][]string{
	"US-AA": {"Armed Forces Americas"}, "US-AE": {"Armed Forces Europe"}, "US-AP": {"Armed Forces Pacific"},
	"US-DC": {"Washington DC"}, "US-VI": {"Virgin Islands", "US Virgin Islands"},
	"CA-YT": {"Yukon"}, "CA-NL": {"Newfoundland"}, "CA-BC": {"Colombie-Britannique"}, "CA-NB": {"Nouveau-Brunswick"}, "CA-NS": {"Nouvelle-Écosse"},
	"DE-BY": {"Bavaria"}, "DE-HE": {"Hesse"}, "DE-NI": {"Lower Saxony"}, "DE-NW": {"North Rhine-Westphalia"},
	"DE-RP": {"Rhineland-Palatinate"}, "DE-SN": {"Saxony"}, "DE-ST": {"Saxony-Anhalt"}, "DE-TH": {"Thuringia"},
	"ES-CN": {"Canary Islands", "Islas Canarias"},
}

// states has each state's code by its country and its folded name or code. A code goes before a name that is spelt like it.
var states = sync.OnceValue(func() map[[2]string]string {
	codes := map[[2]string]string{}
	add := func(iso string, names ...string) {
		country, code, _ := strings.Cut(iso, "-")
		for _, name := range names {
			if key := [2]string{country, fold(name)}; key[1] != "" && codes[key] == "" {
				codes[key] = code
			}
		}
		codes[[2]string{country, fold(code)}] = code
	}
	for _, state := range countries.AllSubdivisions() {
		add(string(state), state.String())
	}
	for iso, names := range otherStates {
		add(iso, names...)
	}
	return codes
})

// fold leaves of a name its letters and digits, in lower case and without accents.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFD.String(name))
}
