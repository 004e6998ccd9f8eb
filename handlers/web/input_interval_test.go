package web

import (
	"net/url"
	"testing"
)

func TestTheEditedPartOfAFrequencyWins(t *testing.T) {
	for form, want := range map[string]string{
		"was.f=monthly&f.count=1&f.unit=month":                                  "monthly",
		"was.f=monthly&f.count=1&f.unit=month&f.first=15&f.time=09:00":          "0 9 15 * *",
		"was.f=0 9 15 * *&f.count=2&f.unit=week&f.first=15&f.time=09:00":        "2 weeks",
		"was.f=0 9 15 * *&f.count=&f.unit=month&f.first=15&f.time=09:00":        "0 9 15 * *",
		"was.f=1 month 15 days&f=1 month 15 days&f.count=2&f.unit=week":         "2 weeks",
		"was.f=monthly&f=1 month 15 days&f.count=2&f.unit=week&f.first=L":       "1 month 15 days",
		"was.f=1 month 15 days&f=1 month 15 days&f.unit=week&f.first=L&f.time=": "0 0 L * *",
		"was.f=monthly&f.count=&f.unit=month":                                   "",
	} {
		post, err := url.ParseQuery(form)
		if got := (&input{Name: "f", Type: "frequency"}).posted(post); err != nil || got != want {
			t.Errorf("%s gives %q (%v), want %q", form, got, err, want)
		}
	}
}
