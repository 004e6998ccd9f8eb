package web

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/currency"

	"rondo/resources/money"
	"rondo/resources/place"
	"rondo/resources/schedule"
)

// addressFields are those that a form asks for, in its order. addressParts says what each is to a browser.
var (
	addressFields = []string{"first_name", "last_name", "company", "line_1", "line_2", "city", "zip_code", "country_code", "state_code", "phone"}
	addressParts  = map[string]string{
		"first_name": "given-name", "last_name": "family-name", "company": "organization", "line_1": "address-line1", "line_2": "address-line2",
		"city": "address-level2", "state_code": "address-level1", "zip_code": "postal-code", "country_code": "country", "phone": "tel",
	}
)

var countryOptions = sync.OnceValue(func() (options []option) {
	for _, country := range place.Countries() {
		options = append(options, option{country.Code, country.Name})
	}
	return options
})

// countriesIn has the options of each language that has been asked for.
var countriesIn sync.Map

// countryOptions has their names in the visitor's language, in the order of its alphabet.
func (v *visit) countryOptions() []option {
	if v.Area == dashboard {
		return countryOptions()
	}
	kept, _ := countriesIn.Load(v.Lang)
	options, _ := kept.([]option)
	if options == nil {
		options = optionsOf(pluck(place.Countries(), func(c place.Named) string { return c.Code }), v.Lang.Country)
		compare := v.Lang.Alphabet()
		slices.SortFunc(options, func(a, b option) int { return compare(a.Label, b.Label) })
		countriesIn.Store(v.Lang, options)
	}
	return options
}

// statesByCountry has the countries whose addresses are written with a state from a list. Any other's is typed.
var statesByCountry = sync.OnceValue(func() map[string][]place.Named {
	lists := map[string][]place.Named{}
	for _, country := range []string{"US", "CA", "AU", "BR", "MX", "IN"} {
		lists[country] = place.States(country)
	}
	return lists
})

// CountryInput names the input with the country of one of the type state.
func (in *input) CountryInput() string {
	return strings.TrimSuffix(in.Name, "state_code") + "country_code"
}

// stateCode returns the code of a state that is known, and any other as it was typed.
func stateCode(country, text string) string {
	if code, known := place.State(strings.ToUpper(country), text); known && statesByCountry()[strings.ToUpper(country)] != nil {
		return code
	}
	return text
}

// currencyOptions starts with the most used.
var currencyOptions = sync.OnceValue(func() []option {
	usual := []string{"USD", "EUR", "GBP", "CAD", "AUD"}
	var rest []string
	for tender := currency.Query(); tender.Next(); {
		if code := tender.Unit().String(); money.IsCurrency(code) && !slices.Contains(usual, code) {
			rest = append(rest, code)
		}
	}
	slices.Sort(rest)
	return optionsOf(append(usual, slices.Compact(rest)...), func(code string) string { return code + " (" + money.Format(123456, code) + ")" })
})

var timeZones = sync.OnceValue(func() []option {
	return optionsOf(schedule.ZoneNames(), func(name string) string { return strings.ReplaceAll(name, "_", " ") })
})
