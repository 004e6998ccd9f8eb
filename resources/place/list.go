package place

import (
	"slices"
	"strings"
	"sync"

	"github.com/biter777/countries"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
)

// Named is a country or a state.
type Named struct{ Code, Name string }

func byName(a, b Named) int { return strings.Compare(fold(a.Name), fold(b.Name)) }

// Countries returns every country in the order of its English name. The list is shared, so it may not be changed.
var Countries = sync.OnceValue(func() (all []Named) {
	for _, country := range countries.All() {
		if region, err := language.ParseRegion(country.Alpha2()); err == nil && region.IsCountry() && !slices.Contains(dissolved, region.String()) {
			all = append(all, Named{country.Alpha2(), display.English.Regions().Name(region)})
		}
	}
	slices.SortFunc(all, byName)
	return all
})

var dissolved = []string{"AN", "YU"}

// CountryName returns the English name of a country's code, or the code if it has none.
func CountryName(code string) string {
	if i := slices.IndexFunc(Countries(), func(c Named) bool { return c.Code == code }); i >= 0 {
		return Countries()[i].Name
	}
	return code
}

// States returns those of a country in the order of their names. The list is shared, so it may not be changed.
func States(country string) []Named { return statesByCountry()[country] }

var statesByCountry = sync.OnceValue(func() map[string][]Named {
	lists := map[string][]Named{}
	for _, state := range countries.AllSubdivisions() {
		if country, code, found := strings.Cut(string(state), "-"); found {
			lists[country] = append(lists[country], Named{code, state.String()})
		}
	}
	for _, list := range lists {
		slices.SortFunc(list, byName)
	}
	return lists
})
