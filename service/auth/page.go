package auth

import (
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

// How long a browser stays signed in.
const (
	dashboardLife = 12 * time.Hour
	portalLife    = 2 * time.Hour
)

const tokenLength = 43

var (
	// ErrSignedOut means that a cookie names no sign-in, or one that has ended.
	ErrSignedOut = problem.New(problem.InvalidToken, "the sign-in has ended")
	// ErrLinkSpent means that a link is unknown, used or expired. Which of them is not told.
	ErrLinkSpent = problem.New(problem.NotFound, "this link has been used, or has expired")
)

// sessionOf differs from the id of a refresh token, so that neither can stand for the other.
func sessionOf(cookie string) string { return Digest("cookie", cookie) }

func startSession(u *unit.Unit, cookie string, session *resources.Session) {
	session.ID, session.ExpiresAt = sessionOf(cookie), u.Now.Add(portalLife)
	if session.CustomerID == "" {
		session.ExpiresAt = u.Now.Add(dashboardLife)
	}
	u.Insert(session)
}

// SignIn starts an integration's sign-in to the dashboard, and returns its cookie.
func (a *Authority) SignIn(ctx context.Context, client Client) (string, error) {
	app, proof, err := a.authenticate(ctx, client)
	if err != nil {
		return "", err
	}
	if app.ClientKind != resources.Integration {
		return "", problem.New(problem.Unauthorized, "that is a sales channel; the dashboard takes an integration")
	}
	cookie := schema.RandomLetters(tokenLength)
	return cookie, a.db.Run(ctx, func(u *unit.Unit) error {
		startSession(u, cookie, &resources.Session{ApplicationID: app.ID, Proof: proof})
		return nil
	})
}

// Recognise returns the caller behind a cookie. Like Identify, it reads the store each time.
func (a *Authority) Recognise(ctx context.Context, cookie string) (access.Caller, error) {
	u := a.db.Begin(ctx)
	session := unit.Get[*resources.Session](u, sessionOf(cookie))
	if session == nil || !session.ExpiresAt.After(u.Now) {
		return access.Caller{}, u.Result(ErrSignedOut)
	}
	if session.StaffID != "" {
		return staffCaller(u, session)
	}
	who := access.Caller{Role: schema.Reader, ApplicationID: session.ApplicationID, CustomerID: session.CustomerID, SessionID: session.ID, Proof: session.Proof}
	switch app := unit.Get[*resources.Application](u, session.ApplicationID); {
	case app == nil && who.CustomerID == "", app != nil && !app.Honours(session.Proof, u.Now):
		return access.Caller{}, u.Result(ErrSignedOut)
	case who.CustomerID != "":
		who.Role = schema.Customer
	case app.Role == "admin":
		who.Role = schema.Admin
	}
	who.Markets = limitOf(u, session)
	return who, u.Result(nil)
}

// limitOf returns the limit that a sign-in's application has now, or the member of staff who made its link. If that is gone, the limit is the one that it had.
func limitOf(u *unit.Unit, session *resources.Session) resources.MarketLimit {
	if app := unit.Get[*resources.Application](u, session.ApplicationID); app != nil {
		return app.Limit()
	}
	if member := unit.Get[*resources.StaffMember](u, session.MakerID); member != nil {
		return member.Limit()
	}
	return session.Markets
}

// SignOut ends the sign-in of a cookie.
func (a *Authority) SignOut(ctx context.Context, cookie string) error {
	return a.db.Run(ctx, func(u *unit.Unit) error {
		if session := unit.Get[*resources.Session](u, sessionOf(cookie)); session != nil {
			u.Delete(session)
		}
		return nil
	})
}

// Arm gives a new link its token and its expiry.
func (a *Authority) Arm(link *resources.PortalLink, life time.Duration) {
	link.Token = schema.RandomLetters(tokenLength)
	link.TokenHash, link.ExpiresAt = Digest(link.Token), a.db.RealTime().Add(life)
}

// CheckLink says why a link cannot be used. It does not use it.
func (a *Authority) CheckLink(ctx context.Context, token string) error {
	u := a.db.Begin(ctx)
	if !usable(unit.First[*resources.PortalLink](u, "token_hash", Digest(token)), u.Now) {
		return u.Result(ErrLinkSpent)
	}
	return nil
}

func usable(link *resources.PortalLink, now time.Time) bool {
	return link != nil && link.UsedAt.IsZero() && link.ExpiresAt.After(now)
}

// UseLink spends a link, and returns the cookie of its sign-in. nonce is a secret of the page
// that was clicked, so that a double click gets the same cookie twice, and no one else gets it.
func (a *Authority) UseLink(ctx context.Context, token, nonce string) (string, error) {
	cookie := Digest(token, nonce)
	return cookie, a.db.Run(ctx, func(u *unit.Unit) error {
		link := unit.First[*resources.PortalLink](u, "token_hash", Digest(token))
		switch {
		case usable(link, u.Now):
			link.UsedAt, link.SessionID = u.Now, sessionOf(cookie)
			startSession(u, cookie, &resources.Session{ApplicationID: link.ApplicationID, CustomerID: link.CustomerID, Proof: link.Proof, Maker: link.Maker})
		case link == nil || link.SessionID != sessionOf(cookie) || u.Now.Sub(link.UsedAt) > time.Minute:
			return ErrLinkSpent
		}
		return nil
	})
}
