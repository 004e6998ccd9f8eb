package auth

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"

	"github.com/golang-jwt/jwt/v5"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// JWTBearer is the grant by which a shop signs in its own customer.
const JWTBearer = "urn:ietf:params:oauth:grant-type:jwt-bearer"

// Client is the proof that a request gives of its application.
type Client struct {
	ID, Secret string
	// Address is where the request came from, for counting wrong guesses.
	Address string
}

// Request asks for a token.
type Request struct {
	Client
	GrantType, Scope        string
	Username, Password      string
	RefreshToken, Assertion string
}

// Refusal is an error of RFC 6749.
type Refusal struct {
	// Reason is the RFC's error code, such as invalid_grant.
	Reason string
	*problem.Problem
}

func (r *Refusal) Unwrap() error { return r.Problem }

// Refuse returns an error of RFC 6749. Only a client that fails to prove itself is a 401.
func Refuse(reason, format string, args ...any) error {
	code := problem.BadRequest
	if reason == "invalid_client" {
		code = problem.Unauthorized
	}
	return &Refusal{Reason: reason, Problem: problem.New(code, format, args...)}
}

// Grant answers a request for a token.
func (a *Authority) Grant(ctx context.Context, r Request) (*Token, error) {
	switch r.GrantType {
	case "client_credentials", "password", "refresh_token", JWTBearer:
	case "":
		return nil, Refuse("invalid_request", "grant_type is missing")
	default:
		return nil, Refuse("unsupported_grant_type", "grant_type must be client_credentials, password, refresh_token or %s", JWTBearer)
	}
	app, proof, err := a.authenticate(ctx, r.Client)
	if err != nil {
		return nil, err
	}
	if r.GrantType != "client_credentials" && app.Role == "read_only" {
		return nil, Refuse("unauthorized_client", "a read-only integration cannot sign in a customer")
	}

	u := a.db.Begin(ctx)
	var session *resources.Session
	switch r.GrantType {
	case "password":
		session, err = a.byPassword(u, r)
	case "refresh_token":
		session, err = byRefreshToken(u, app, r)
	case JWTBearer:
		session, err = byAssertion(u, app, proof, r)
	}
	if err := u.Result(err); err != nil {
		return nil, err
	}
	return a.issue(ctx, app, proof, session, r)
}

// authenticate also returns which secret the client gave. A sales channel need give none.
func (a *Authority) authenticate(ctx context.Context, client Client) (app *resources.Application, proof resources.Proof, err error) {
	if client.ID == "" {
		return nil, 0, Refuse("invalid_client", "client_id is missing")
	}
	u := a.db.Begin(ctx)
	app = unit.First[*resources.Application](u, "client_id", client.ID)
	if err := u.Result(nil); err != nil {
		return nil, 0, err
	}
	if app != nil && app.ClientKind == resources.SalesChannel && client.Secret == "" {
		return app, 0, nil
	}
	proved, err := a.guesses.check("client "+client.ID, client.Address, false, u.Now, func() bool {
		proof = ProofOf(app, client.Secret, u.Now)
		return proof != 0
	})
	if err == nil && !proved {
		err = Refuse("invalid_client", "the client_id or the client_secret is wrong")
	}
	return app, proof, err
}

func (a *Authority) byPassword(u *unit.Unit, r Request) (*resources.Session, error) {
	if r.Username == "" || r.Password == "" {
		return nil, Refuse("invalid_request", "the password grant needs username and password")
	}
	email := resources.Customers.Field("email").Tidy(r.Username)
	customer := cmp.Or(unit.First[*resources.Customer](u, "email", email), &resources.Customer{})
	if err := u.Result(nil); err != nil {
		return nil, err
	}
	right, err := a.guesses.check("customer "+email, r.Address, true, u.Now, func() bool { return Matches(customer.PasswordHash, r.Password) })
	if err == nil && !right {
		err = Refuse("invalid_grant", "the email or the password is wrong")
	}
	return &resources.Session{CustomerID: customer.ID}, err
}

func byRefreshToken(u *unit.Unit, app *resources.Application, r Request) (*resources.Session, error) {
	session := unit.Get[*resources.Session](u, Digest(r.RefreshToken))
	if session == nil || session.ApplicationID != app.ID || !session.ExpiresAt.After(u.Now) || !app.Honours(session.Proof, u.Now) {
		return nil, Refuse("invalid_grant", "the refresh token is unknown, expired, revoked, or another client's")
	}
	return session, nil
}

// byAssertion does not check the assertion's signature, since js-auth signs
// with a key that everyone knows. The client's secret is the proof.
func byAssertion(u *unit.Unit, app *resources.Application, proof resources.Proof, r Request) (*resources.Session, error) {
	if proof == 0 {
		return nil, Refuse("invalid_client", "the jwt-bearer grant needs the client_secret")
	}
	var assertion struct {
		Claims struct {
			Owner owner `json:"owner"`
		} `json:"https://commercelayer.io/claims"`
	}
	parts := strings.Split(r.Assertion, ".")
	if len(parts) != 3 {
		return nil, Refuse("invalid_grant", "the assertion is not a JWT")
	}
	payload, err := jwt.NewParser(jwt.WithPaddingAllowed()).DecodeSegment(parts[1])
	if err != nil || json.Unmarshal(payload, &assertion) != nil {
		return nil, Refuse("invalid_grant", "the assertion's payload is not readable")
	}
	subject := assertion.Claims.Owner
	found := unit.Where[*resources.Customer](u, store.And{store.Eq("id", subject.ID), access.Caller{Markets: app.Limit()}.Within(resources.Customers)})
	if !strings.EqualFold(subject.Type, "Customer") || len(found) == 0 || found[0].Leaving() {
		return nil, Refuse("invalid_grant", "the assertion's owner is not a customer of this shop")
	}
	return &resources.Session{CustomerID: subject.ID}, nil
}
