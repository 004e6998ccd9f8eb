package auth

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

const (
	integrationLife = 2 * time.Hour
	shopperLife     = 4 * time.Hour
	// sessionLife counts from the last refresh.
	sessionLife = 30 * 24 * time.Hour
)

// Token is the answer to a grant.
type Token struct {
	AccessToken  string `json:"access_token"`
	TokenType    string `json:"token_type"`
	ExpiresIn    int64  `json:"expires_in"`
	Scope        string `json:"scope"`
	CreatedAt    int64  `json:"created_at"`
	RefreshToken string `json:"refresh_token,omitempty"`
	OwnerID      string `json:"owner_id,omitempty"`
	OwnerType    string `json:"owner_type,omitempty"`
}

// issue signs a token. session is nil for the client's own token, and has no id for a new sign-in.
func (a *Authority) issue(ctx context.Context, app *resources.Application, proof resources.Proof, session *resources.Session, r Request) (*Token, error) {
	u := a.db.Begin(ctx)
	public := app.ClientKind == resources.SalesChannel
	token := &Token{TokenType: "bearer", Scope: r.Scope, CreatedAt: u.Now.Unix()}
	life := integrationLife
	if public || session != nil {
		life = shopperLife
	}
	if session != nil {
		token.Scope = cmp.Or(r.Scope, session.Scope)
		proof = max(proof, session.Proof) // A refresh with a new secret carries the sign-in over to it.
	}
	token.Scope, token.ExpiresIn = cmp.Or(token.Scope, "market:all"), int64(life.Seconds())

	c := claims{Scope: token.Scope, Test: a.installation.TestMode, Proof: proof}
	c.ID, c.IssuedAt, c.ExpiresAt = a.db.NewID(), jwt.NewNumericDate(u.Now), jwt.NewNumericDate(u.Now.Add(life))
	c.Organization.ID = a.installation.OrganizationID
	c.Organization.Slug, c.Issuer = issuerOf(a.installation.PublicURL)
	c.Application.ID, c.Application.ClientID, c.Application.Kind, c.Application.Public = app.ID, app.ClientID, app.ClientKind, public

	market, err := marketOf(u, app.Limit(), token.Scope, public || session != nil)
	if err == nil && market == nil && public && session == nil {
		err = Refuse("invalid_scope", "a sales channel's token is for one market: ask for the scope market:code:<code> or market:id:<id>")
	}
	if err := u.Result(err); err != nil {
		return nil, err
	}
	if market != nil {
		c.Market = &marketClaim{IDs: []string{market.Head().ID}}
	}
	if session != nil {
		token.RefreshToken, token.OwnerID, token.OwnerType = r.RefreshToken, session.CustomerID, "customer"
		if session.ID == "" {
			token.RefreshToken = schema.RandomLetters(43)
		}
		c.Owner, c.Session = &owner{ID: session.CustomerID, Type: "Customer"}, Digest(token.RefreshToken)
		if err := a.keep(ctx, c, session.ID == ""); err != nil {
			return nil, err
		}
	}

	keys, err := a.keys.read(ctx, keysLife)
	if err != nil {
		return nil, err
	}
	unsigned := jwt.NewWithClaims(jwt.SigningMethodRS512, c)
	unsigned.Header["kid"] = keys.present.id
	if token.AccessToken, err = unsigned.SignedString(keys.present.PrivateKey); err != nil {
		return nil, fmt.Errorf("signing a token: %w", err)
	}
	return token, nil
}

// keep stores a new sign-in, or extends one.
func (a *Authority) keep(ctx context.Context, c claims, isNew bool) error {
	return a.db.Run(ctx, func(u *unit.Unit) error {
		session := &resources.Session{Base: schema.Base{ID: c.Session}, ApplicationID: c.Application.ID, CustomerID: c.Owner.ID}
		if isNew {
			u.Insert(session)
		} else if session = unit.Get[*resources.Session](u, c.Session); session == nil {
			return Refuse("invalid_grant", "the refresh token was revoked")
		}
		session.Scope, session.Proof, session.ExpiresAt = c.Scope, c.Proof, u.Now.Add(sessionLife)
		return nil
	})
}

// marketOf returns the market that a scope names, or nil for market:all.
// For a shopper, market:all in a shop or a limit with one market means that one.
func marketOf(u *unit.Unit, limit resources.MarketLimit, scope string, shopper bool) (schema.Record, error) {
	if scope == "market:all" {
		within := access.Caller{Markets: limit}.Within(resources.Markets)
		if markets := u.Query(store.Query{Kind: resources.Markets, Where: within, Limit: 2}); shopper && len(markets) == 1 {
			return markets[0], nil
		}
		return nil, nil
	}
	for _, field := range []string{"id", "code"} {
		if key, ok := strings.CutPrefix(scope, "market:"+field+":"); ok {
			if markets := u.Find(resources.Markets, field, key); len(markets) == 1 && limit.Allows(markets[0].Head().ID) {
				return markets[0], nil
			}
			return nil, Refuse("invalid_scope", "no market has the %s %q", field, problem.Clip(key))
		}
	}
	return nil, Refuse("invalid_scope", "the scope must be market:id:<id>, market:code:<code> or market:all")
}
