package place

import "testing"

func TestACountrysNameGivesItsCode(t *testing.T) {
	for text, want := range map[string]string{
		"United States": "US", "united states of america": "US", "Deutschland": "DE", "Côte d’Ivoire": "CI", "England": "GB",
		"South Korea": "KR", "IT": "IT", "UK": "UK", "Narnia": "Narnia", "1234": "1234", "": "",
	} {
		if got := Country(text); got != want {
			t.Errorf("%q gives %q, not %q", text, got, want)
		}
	}
}

func TestAStatesNameGivesItsCode(t *testing.T) {
	for _, row := range []struct {
		country, text, want string
		known               bool
	}{
		{"US", "Massachusetts", "MA", true}, {"US", " new  york ", "NY", true}, {"US", "ma", "MA", true}, {"US", "us-ma", "MA", true},
		{"US", "N.Y.", "NY", true}, {"US", "Washington", "WA", true}, {"US", "Washington, D.C.", "DC", true}, {"US", "AE", "AE", true},
		{"US", "Georgia", "GA", true}, {"CA", "Québec", "QC", true}, {"AU", "New South Wales", "NSW", true}, {"DE", "Bavaria", "BY", true},
		{"CA", "Massachusetts", "MASSACHUSETTS", false}, {"US", "ZZ", "ZZ", false}, {"US", "", "", false},
	} {
		if got, known := State(row.country, row.text); got != row.want || known != row.known {
			t.Errorf("%q in %s gives %q, %t", row.text, row.country, got, known)
		}
	}
}
