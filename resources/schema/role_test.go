package schema

import "testing"

func TestWhatEachRoleMayDo(t *testing.T) {
	for _, c := range []struct {
		story string
		role  Role
		want  []Op
	}{
		{"an admin does all that the kind offers", Admin, []Op{List, Read, Create, Update}},
		{"a read-only integration only looks", Reader, []Op{List, Read}},
		{"a customer does what customers are given", Customer, []Op{List, Read}},
		{"a guest does what guests are given", Guest, []Op{Read}},
	} {
		t.Run(c.story, func(t *testing.T) {
			var allowed []Op
			for _, op := range []Op{List, Read, Create, Update, Delete} {
				if parcels.Allows(c.role, op) {
					allowed = append(allowed, op)
				}
			}
			wantEqual(t, "operations", allowed, c.want)
		})
	}
}
