// Package auth signs callers in, and reads their tokens. It follows real time, never the test clock.
package auth

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"math/big"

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
	key          *rsa.PrivateKey
	keyID        string
	guesses      guesses
}

// NewSigningKey returns a key in the form that an installation stores.
func NewSigningKey() (string, error) {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		return "", err
	}
	return base64.StdEncoding.EncodeToString(x509.MarshalPKCS1PrivateKey(key)), nil
}

// New returns the authority of an installation.
func New(db *unit.DB, installation *resources.Installation) (*Authority, error) {
	der, decodeErr := base64.StdEncoding.DecodeString(installation.SigningKey)
	key, err := x509.ParsePKCS1PrivateKey(der)
	if err != nil {
		return nil, fmt.Errorf("the stored signing key is damaged: %w", errors.Join(decodeErr, err))
	}
	return &Authority{
		db: db, installation: installation, key: key, keyID: Digest(key.N.String())[:32],
		guesses: guesses{counts: map[string]tally{}},
	}, nil
}

// PublicKeys returns the JSON Web Keys that verify access tokens.
func (a *Authority) PublicKeys() []map[string]string {
	encode := base64.RawURLEncoding.EncodeToString
	return []map[string]string{{
		"kty": "RSA", "use": "sig", "alg": jwt.SigningMethodRS512.Name, "kid": a.keyID,
		"n": encode(a.key.N.Bytes()), "e": encode(big.NewInt(int64(a.key.E)).Bytes()),
	}}
}

func (a *Authority) parse(token string) (*claims, error) {
	var c claims
	_, err := jwt.ParseWithClaims(token, &c, func(*jwt.Token) (any, error) { return &a.key.PublicKey, nil },
		jwt.WithValidMethods([]string{jwt.SigningMethodRS512.Name}), jwt.WithExpirationRequired(),
		jwt.WithStrictDecoding(), jwt.WithTimeFunc(a.db.RealTime))
	switch {
	case errors.Is(err, jwt.ErrTokenExpired):
		return nil, problem.New(problem.InvalidToken, "the access token has expired")
	case err != nil:
		return nil, problem.New(problem.InvalidToken, "the access token is not one that this server issued")
	}
	return &c, nil
}

// Identify returns the caller behind an access token. It reads the store, so
// that a revocation, a deletion or a change of role holds at once everywhere.
func (a *Authority) Identify(ctx context.Context, token string) (access.Caller, error) {
	c, err := a.parse(token)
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
	if app == nil || revoked {
		return access.Caller{}, u.Result(problem.New(problem.InvalidToken, "the access token was revoked"))
	}

	who := access.Caller{Role: schema.Reader, ApplicationID: app.ID, TokenID: c.ID, SessionID: c.Session}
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
	return who, u.Result(nil)
}

// Revoke ends an access token or a refresh token of a client. Either of a
// customer's tokens ends the whole sign-in. A token that is unknown is no error.
func (a *Authority) Revoke(ctx context.Context, client Client, token string) error {
	app, _, err := a.authenticate(ctx, client)
	if err != nil {
		return err
	}
	c, notAccessToken := a.parse(token)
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
