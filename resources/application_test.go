package resources

import "testing"

func TestOnlyAnIntegrationHasARole(t *testing.T) {
	for _, c := range []struct{ story, kind, asked, want string }{
		{"an integration is an admin by default", Integration, "", "admin"},
		{"it can be read-only", Integration, "read_only", "read_only"},
		{"a storefront cannot be an admin", SalesChannel, "admin", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			a := &Application{ClientKind: c.kind, Role: c.asked}
			a.Derive()
			wantEqual(t, "role", a.Role, c.want)
		})
	}
}
