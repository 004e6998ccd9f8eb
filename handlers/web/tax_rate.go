package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rondo/resources"
	"rondo/resources/place"
	"rondo/resources/schema"
)

// elsewhere is the place of the rate for every country that has none of its own.
const elsewhere = "*"

var percentPattern = regexp.MustCompile(`^\d{1,3}(\.\d{1,8})?$`)

func taxPlaceName(key string) string {
	if key == elsewhere {
		return "Everywhere else"
	}
	country, code, isState := strings.Cut(key, "-")
	if !isState {
		return place.CountryName(country)
	}
	if i := slices.IndexFunc(place.States(country), func(s place.Named) bool { return s.Code == code }); i >= 0 {
		code = place.States(country)[i].Name
	}
	return place.CountryName(country) + ", " + code
}

// percentOf returns 8.25 for a rate of 0.0825.
func percentOf(rate string) string {
	fraction, _ := decimal.NewFromString(rate) // A stored rate has been checked.
	return fraction.Shift(2).String()
}

func percentInput(value string) *input {
	return &input{Name: "rate", Label: "Rate (%)", Type: "text", Mode: "decimal", Value: value, Required: true, Hint: "Such as 20 or 8.25."}
}

func (v *visit) taxRates(m *resources.Market) *table {
	t := newTable("No tax is charged. Add a rate for each country or state where you have to charge it.", "Place", "#Rate", "#Change")
	keys := slices.SortedFunc(maps.Keys(m.TaxRates), func(a, b string) int {
		return cmp.Or(cmp.Compare(tickOf(a == elsewhere), tickOf(b == elsewhere)), cmp.Compare(taxPlaceName(a), taxPlaceName(b)))
	})
	for _, key := range keys {
		name, percent := taxPlaceName(key), percentOf(m.TaxRates[key])
		edit := v.editor("rate"+key, name, m).own(percentInput(percent)).step(func(d *draft) { putRate(d, m, key, readRate(d)) })
		remove := v.form("no_rate"+key, "Delete", m).of(name).dialog("Delete the rate of "+name+"?", "Delete").tone("danger").says("Deleted.").
			about("Orders there then take the next closest rate, or have no tax.").step(func(d *draft) { putRate(d, m, key, "") })
		t.add(cell{Text: name}, cell{Text: percent + "%"}, cell{Forms: []*form{edit, remove}})
	}
	return v.withoutControls(t)
}

func (v *visit) addTaxRate(m *resources.Market) *form {
	places := slices.Concat([]option{{"", "Choose…"}, {elsewhere, taxPlaceName(elsewhere)}}, countryOptions())
	f := v.form("new_rate", "Add a tax rate", m).dialog("Add a tax rate", "Save").tone("primary").
		own(&input{Name: "country_code", Label: "Country", Type: "select", Options: places, Required: true}).
		own(&input{Name: "state_code", Label: "State or province", Type: "state", Hint: "Leave it empty for the whole country."}).own(percentInput(""))
	return f.step(func(d *draft) {
		key, rate := readTaxPlace(d), readRate(d)
		if _, taken := m.TaxRates[key]; taken {
			d.refuse("country_code", "%s has a rate already; edit that one", taxPlaceName(key))
		}
		putRate(d, m, key, rate)
	})
}

func readTaxPlace(d *draft) string {
	country, state := d.form.typed("country_code"), d.form.typed("state_code")
	if country != elsewhere && !schema.IsCountry(country) {
		d.refuse("country_code", "choose one from the list")
	}
	if state == "" {
		return country
	}
	code, known := place.State(country, state)
	if !known {
		d.refuse("state_code", "%.40q is not one of %s", state, taxPlaceName(country))
	}
	return country + "-" + code
}

// readRate returns the fraction that was typed as a percentage.
func readRate(d *draft) string {
	text := strings.TrimSpace(strings.TrimSuffix(d.form.typed("rate"), "%"))
	if !percentPattern.MatchString(text) || decimal.RequireFromString(text).GreaterThan(decimal.NewFromInt(100)) {
		d.refuse("rate", "must be a percentage from 0 to 100, such as 8.25")
		return ""
	}
	return decimal.RequireFromString(text).Shift(-2).String()
}

// putRate changes one rate, and keeps the others as they are now. An empty one is taken away.
func putRate(d *draft, m *resources.Market, key, rate string) {
	if len(d.Problems) > 0 {
		return
	}
	rates := map[string]string{key: rate}
	for other, kept := range m.TaxRates {
		if other != key {
			rates[other] = kept
		}
	}
	if rate == "" {
		delete(rates, key)
	}
	text, _ := json.Marshal(rates) // Strings cannot fail.
	d.put("tax_rates", string(text))
}
