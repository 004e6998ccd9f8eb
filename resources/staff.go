package resources

import (
	"cmp"
	"strings"
	"time"
	"unicode/utf8"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// The roles of staff.
const (
	Owner    = "owner"
	Support  = "support"
	ReadOnly = "read_only"
)

// How long a link to choose a password can be used, in real time.
const (
	InvitationLife = 7 * 24 * time.Hour
	FirstRunLife   = 24 * time.Hour
	ResetLife      = 2 * time.Hour
)

// StaffLinkPath and a link's token are the page where a password is chosen.
const StaffLinkPath = "/admin/welcome/"

// MinPassword and maxPassword bound the characters of a password of staff.
const MinPassword, maxPassword = 10, 200

// StaffMember is a person who signs in to the dashboard. One who is removed is kept, so that the history can still name them.
type StaffMember struct {
	schema.Base
	Name        string    `attr:"name" write:"admin" rule:"max=100"`
	Email       string    `attr:"email" write:"admin,once" rule:"required,email"`
	Role        string    `attr:"role" write:"admin" rule:"required,oneof=owner|support|read_only"`
	HasPassword bool      `attr:"has_password"`
	RemovedAt   time.Time `attr:"removed_at"`
	Limited

	PasswordHash string `db:"password_hash"`
	// LinkAskedAt is when a new password was last asked for by email, in real time.
	LinkAskedAt time.Time `db:"link_asked_at"`
	// Token is known only to the request that invites them.
	Token string

	AskInvite bool `input:"_invite" write:"admin"`
	AskRemove bool `input:"_remove" write:"admin"`
}

// StaffMembers declares StaffMember.
var StaffMembers = schema.Declare[*StaffMember](schema.Kind{
	Type:     "staff_members",
	About:    "A person who signs in to the dashboard. Only the answer that creates one, or to _invite, shows invitation_url. _remove ends their access at once.",
	Ops:      schema.Browse | schema.Create | schema.Update,
	Computed: []schema.Computed{schema.Compute("invitation_url", (*StaffMember).InvitationURL)},
	Indexes:  []schema.Index{schema.Unique("email")},
})

// Kind implements schema.Record.
func (*StaffMember) Kind() *schema.Kind { return StaffMembers }

// Derive implements schema.Deriver.
func (m *StaffMember) Derive() { m.HasPassword = m.PasswordHash != "" }

// InvitationURL returns the page where they choose a password, or "" once its token is no longer known.
func (m *StaffMember) InvitationURL() schema.Link {
	if m.Token == "" {
		return ""
	}
	return schema.Link(StaffLinkPath + m.Token)
}

// Called returns their name, else their email.
func (m *StaffMember) Called() string { return cmp.Or(m.Name, m.Email) }

// Removed reports whether they have no access. Nobody, which is nil, has none.
func (m *StaffMember) Removed() bool { return m == nil || !m.RemovedAt.IsZero() }

// Owns reports whether they are an owner of the whole shop who can sign in.
func (m *StaffMember) Owns() bool {
	return !m.Removed() && m.Role == Owner && m.PasswordHash != "" && m.Limit() == ""
}

// CheckPassword says why a password is too easy to guess, or too long.
func (m *StaffMember) CheckPassword(password string) *problem.Problem {
	switch length := utf8.RuneCountInString(password); {
	case length < MinPassword || length > maxPassword:
		return problem.Invalid("password", "must have from %d to %d characters", MinPassword, maxPassword)
	case strings.EqualFold(strings.TrimSpace(password), m.Email):
		return problem.Invalid("password", "cannot be your email")
	}
	return nil
}

// StaffLink lets someone choose a password, once. Its id is the hash of its token. One with no member is the first run's, which makes the owner.
type StaffLink struct {
	schema.Base
	StaffID   string    `db:"staff_id"`
	ExpiresAt time.Time `db:"expires_at"`
}

// StaffLinks declares StaffLink.
var StaffLinks = schema.Declare[*StaffLink](schema.Kind{Type: "staff_links", Indexes: []schema.Index{schema.By("staff_id"), schema.By("expires_at")}})

// Kind implements schema.Record.
func (*StaffLink) Kind() *schema.Kind { return StaffLinks }
