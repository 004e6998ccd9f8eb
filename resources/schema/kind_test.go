package schema

import (
	"slices"
	"testing"
)

func TestWhoIsShownAnAttribute(t *testing.T) {
	for _, c := range []struct {
		story, field string
		want         []Role
	}{
		{"everyone by default", "note", []Role{Admin, Reader, Customer, Guest}},
		{"the staff", "value_cents", []Role{Admin, Reader}},
		{"the owner", "email", []Role{Admin, Customer}},
		{"nobody, if it is a secret", "secret", nil},
		{"nobody, if it is only stored", "shelf", nil},
		{"nobody, if it is a trigger", "_send", nil},
	} {
		t.Run(c.story, func(t *testing.T) {
			var shown []Role
			for _, role := range []Role{Admin, Reader, Customer, Guest} {
				if slices.Contains(parcels.Attributes(role), parcels.Field(c.field)) {
					shown = append(shown, role)
				}
			}
			wantEqual(t, "roles", shown, c.want)
		})
	}
}
