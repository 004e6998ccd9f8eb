package place

import (
	"slices"
	"testing"
)

func TestEveryListedPlaceIsReadBackByItsName(t *testing.T) {
	if len(Countries()) < 240 || CountryName("DE") != "Germany" || !slices.Contains(States("US"), Named{"CA", "California"}) {
		t.Fatalf("%d countries, DE is %q, and the US has %v", len(Countries()), CountryName("DE"), States("US"))
	}
	for _, country := range Countries() {
		if got := Country(country.Name); got != country.Code {
			t.Errorf("%q reads as %q, want %s", country.Name, got, country.Code)
		}
	}
	for _, country := range []string{"US", "CA", "AU"} {
		for _, state := range States(country) {
			if got, _ := State(country, state.Name); got != state.Code {
				t.Errorf("%q reads as %q, want %s", state.Name, got, state.Code)
			}
		}
	}
}
