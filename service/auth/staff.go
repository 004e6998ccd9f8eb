package auth

import (
	"cmp"
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

var errWrongPassword = problem.New(problem.Unauthorized, "the email or the password is wrong")

func staffCaller(u *unit.Unit, session *resources.Session) (access.Caller, error) {
	member := unit.Get[*resources.StaffMember](u, session.StaffID)
	if member.Removed() {
		return access.Caller{}, u.Result(ErrSignedOut)
	}
	who := access.Caller{Role: schema.Admin, StaffID: member.ID, Support: member.Role == resources.Support, SessionID: session.ID, Markets: member.Limit()}
	if member.Role == resources.ReadOnly {
		who.Role = schema.Reader
	}
	return who, nil
}

// SignInStaff starts a person's sign-in to the dashboard, and returns its cookie. address is where they come from.
func (a *Authority) SignInStaff(ctx context.Context, email, password, address string) (string, error) {
	u := a.db.Begin(ctx)
	email = resources.StaffMembers.Field("email").Tidy(email)
	member := cmp.Or(unit.First[*resources.StaffMember](u, "email", email), &resources.StaffMember{})
	if err := u.Result(nil); err != nil {
		return "", err
	}
	right, err := a.guesses.check("staff "+email, address, true, u.Now, func() bool { return Matches(member.PasswordHash, password) })
	if err != nil || !right {
		return "", cmp.Or[error](err, errWrongPassword)
	}
	cookie := schema.RandomLetters(tokenLength)
	return cookie, a.db.Run(ctx, func(u *unit.Unit) error {
		still := unit.Get[*resources.StaffMember](u, member.ID)
		if still.Removed() || still.PasswordHash != member.PasswordHash {
			return errWrongPassword
		}
		u.Touch(still) // A new password must find this sign-in, to end it.
		a.StartStaffSession(u, cookie, still)
		return nil
	})
}

// StartStaffSession signs a person in with a cookie, once the unit commits.
func (a *Authority) StartStaffSession(u *unit.Unit, cookie string, member *resources.StaffMember) {
	u.Insert(&resources.Session{Base: schema.Base{ID: sessionOf(cookie)}, StaffID: member.ID, ExpiresAt: a.db.RealTime().Add(dashboardLife)})
}

// HasSession reports whether a cookie has been signed in with.
func HasSession(u *unit.Unit, cookie string) bool {
	return unit.Get[*resources.Session](u, sessionOf(cookie)) != nil
}

// NewStaffLink stores a link for a person to choose a password, or with no id the first run's, and returns its token.
func (a *Authority) NewStaffLink(u *unit.Unit, staffID string, life time.Duration) string {
	token := schema.RandomLetters(tokenLength)
	u.Insert(&resources.StaffLink{Base: schema.Base{ID: staffLinkOf(token)}, StaffID: staffID, ExpiresAt: a.db.RealTime().Add(life)})
	return token
}

// StaffLink returns the link with a token, or nil if it is unknown, used or expired.
func (a *Authority) StaffLink(u *unit.Unit, token string) *resources.StaffLink {
	if link := unit.Get[*resources.StaffLink](u, staffLinkOf(token)); link != nil && link.ExpiresAt.After(a.db.RealTime()) {
		return link
	}
	return nil
}

func staffLinkOf(token string) string { return Digest("staff link", token) }
