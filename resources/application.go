package resources

import (
	"time"

	"rondo/resources/schema"
)

// The kinds of application.
const (
	Integration  = "integration"
	SalesChannel = "sales_channel"
)

// Application is a client of the API.
type Application struct {
	schema.Base
	Name       string `attr:"name" write:"admin" rule:"required"`
	ClientKind string `attr:"kind" write:"admin,once" rule:"required,oneof=integration|sales_channel"`
	Role       string `attr:"role" write:"admin" rule:"oneof=admin|read_only"`
	ClientID   string `attr:"client_id"`
	SecretHash string `db:"secret_hash"`
	// Rotations counts the secrets that it has had before this one.
	Rotations int64 `db:"rotations"`
	Rotator
	Limited
	// Secret is known only to the request that creates the application, or rotates its secret.
	Secret string
}

// Applications declares Application.
var Applications = schema.Declare[*Application](schema.Kind{
	Type:  "applications",
	About: "A client of the API. Only the answer that creates it, or to _rotate_secret, shows client_secret.",
	Ops:   schema.All,
	Computed: []schema.Computed{
		schema.Compute("client_secret", func(a *Application) string { return a.Secret }),
		schema.Compute("public_access", func(a *Application) bool { return a.ClientKind == SalesChannel }),
	},
	Indexes: []schema.Index{schema.Unique("client_id")},
})

// Kind implements schema.Record.
func (*Application) Kind() *schema.Kind { return Applications }

// Derive implements schema.Deriver. A sales channel has no role to choose.
func (a *Application) Derive() {
	switch {
	case a.ClientKind == SalesChannel:
		a.Role = ""
	case a.Role == "":
		a.Role = "admin"
	}
}

// Proof says which of an application's secrets a token or a sign-in was had with: 1 for its first. It is 0 if none was given.
type Proof int64

// Proof returns that of the present secret.
func (a *Application) Proof() Proof { return Proof(a.Rotations + 1) }

// Honours reports whether what was had with a proof still holds. An integration always gives a secret, so its tokens of an earlier release are of its first.
func (a *Application) Honours(proof Proof, realTime time.Time) bool {
	if proof == 0 && a.ClientKind == SalesChannel {
		return true
	}
	proof = max(proof, 1)
	return proof == a.Proof() || proof == a.Proof()-1 && a.Overlapping(realTime) != ""
}

// Session is a customer's sign-in, or one to the dashboard. Its id is the hash of its refresh token or its cookie.
type Session struct {
	schema.Base
	ApplicationID string    `rel:"application>applications"`
	CustomerID    string    `rel:"customer>customers" gone:"delete"`
	StaffID       string    `db:"staff_id"`
	Scope         string    `db:"scope"`
	Proof         Proof     `db:"proof"`
	ExpiresAt     time.Time `db:"expires_at"`
	Maker
}

// Sessions declares Session.
var Sessions = schema.Declare[*Session](schema.Kind{
	Type:    "sessions",
	Indexes: []schema.Index{schema.By("customer_id"), schema.By("staff_id"), schema.By("expires_at")},
})

// Kind implements schema.Record.
func (*Session) Kind() *schema.Kind { return Sessions }

// Revocation marks the access token with its id as revoked, until it would have expired.
type Revocation struct {
	schema.Base
	ExpiresAt time.Time `db:"expires_at"`
}

// Revocations declares Revocation.
var Revocations = schema.Declare[*Revocation](schema.Kind{Type: "revocations", Indexes: []schema.Index{schema.By("expires_at")}})

// Kind implements schema.Record.
func (*Revocation) Kind() *schema.Kind { return Revocations }
