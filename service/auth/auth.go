// Package auth signs callers in, and reads their tokens. It follows real time, never the test clock.
package auth

import (
	"context"
	"crypto/sha256"
	"errors"

	"github.com/golang-jwt/jwt/v5"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

// Authority issues and checks the tokens of one installation.
type Authority struct {
	db           *unit.DB
	installation *resources.Installation
	keys         *keyring
	guesses      guesses
	attempts     Limiter
	verified     verifiedTokens
}

// New returns the authority of an installation.
func New(db *unit.DB, installation *resources.Installation) (*Authority, error) {
	keys := &keyring{db: db}
	if _, err := keys.take(installation, db.RealTime()); err != nil {
		return nil, err
	}
	return &Authority{db: db, installation: installation, keys: keys, guesses: guesses{counts: map[string]tally{}}}, nil
}

// parse returns the claims of a token that has not expired, and whose key is still in use. They are shared, so they may not be changed.
func (a *Authority) parse(ctx context.Context, token string) (*claims, error) {
	digest := sha256.Sum256([]byte(token))
	if known := a.verified.find(digest); known != nil && a.db.RealTime().Before(known.claims.ExpiresAt.Time) {
		key, err := a.keys.verifying(ctx, known.keyID)
		if err != nil {
			return nil, err
		}
		if key == known.key {
			return known.claims, nil
		}
	}
	return a.verify(ctx, token, digest)
}

func (a *Authority) verify(ctx context.Context, token string, digest [sha256.Size]byte) (*claims, error) {
	read := &verifiedToken{digest: digest, claims: &claims{}}
	var storeErr error
	_, err := jwt.ParseWithClaims(token, read.claims, func(t *jwt.Token) (any, error) {
		read.keyID, _ = t.Header["kid"].(string)
		read.key, storeErr = a.keys.verifying(ctx, read.keyID)
		return read.key, storeErr
	}, jwt.WithValidMethods([]string{jwt.SigningMethodRS512.Name}), jwt.WithExpirationRequired(),
		jwt.WithStrictDecoding(), jwt.WithTimeFunc(a.db.RealTime))
	switch {
	case storeErr != nil:
		return nil, storeErr
	case errors.Is(err, jwt.ErrTokenExpired):
		return nil, problem.New(problem.InvalidToken, "the access token has expired")
	case err != nil:
		return nil, problem.New(problem.InvalidToken, "the access token is not one that this server issued")
	}
	a.verified.keep(read)
	return read.claims, nil
}

// Identify returns the caller behind an access token. It reads the store, so
// that a revocation, a deletion, a new secret or a change of role holds at once everywhere.
func (a *Authority) Identify(ctx context.Context, token string) (access.Caller, error) {
	c, err := a.parse(ctx, token)
	if err != nil {
		return access.Caller{}, err
	}
	u := a.db.Begin(ctx)
	app := unit.Get[*resources.Application](u, c.Application.ID)
	var revoked bool
	if c.Owner != nil {
		revoked = unit.Get[*resources.Session](u, c.Session) == nil
	} else {
		revoked = unit.Get[*resources.Revocation](u, c.ID) != nil
	}
	if app == nil || revoked || !app.Honours(c.Proof, u.Now) {
		return access.Caller{}, u.Result(problem.New(problem.InvalidToken, "the access token was revoked"))
	}

	who := access.Caller{Role: schema.Reader, ApplicationID: app.ID, TokenID: c.ID, SessionID: c.Session, Proof: c.Proof}
	switch {
	case c.Owner != nil:
		who.Role, who.CustomerID = schema.Customer, c.Owner.ID
	case app.ClientKind == resources.SalesChannel:
		who.Role = schema.Guest
	case app.Role == "admin":
		who.Role = schema.Admin
	}
	if c.Market != nil {
		who.MarketID = c.Market.IDs[0]
	}
	if who.MarketID != "" && !app.Limit().Allows(who.MarketID) {
		return access.Caller{}, problem.New(problem.InvalidToken, "the access token is for a market that its application no longer has")
	}
	if who.Role != schema.Guest { // A guest has only the token's market anyway.
		who.Markets = app.Limit()
	}
	return who, u.Result(nil)
}

// Revoke ends an access token or a refresh token of a client. Either of a
// customer's tokens ends the whole sign-in. A token that is unknown is no error.
func (a *Authority) Revoke(ctx context.Context, client Client, token string) error {
	app, _, err := a.authenticate(ctx, client)
	if err != nil {
		return err
	}
	c, notAccessToken := a.parse(ctx, token)
	if refusals := problem.Of(notAccessToken); notAccessToken != nil && (refusals == nil || refusals[0].Code != problem.InvalidToken) {
		return notAccessToken
	}
	return a.db.Run(ctx, func(u *unit.Unit) error {
		sessionID := Digest(token)
		if notAccessToken == nil {
			sessionID = c.Session
			if c.Owner == nil && c.Application.ID == app.ID && unit.Get[*resources.Revocation](u, c.ID) == nil {
				u.Insert(&resources.Revocation{Base: schema.Base{ID: c.ID}, ExpiresAt: c.ExpiresAt.Time})
			}
		}
		if session := unit.Get[*resources.Session](u, sessionID); session != nil && session.ApplicationID == app.ID {
			u.Delete(session)
		}
		return nil
	})
}
