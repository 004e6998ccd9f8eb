package service

import (
	"context"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

const secretLength = 43

func saveApplication(c *change.Change, app *resources.Application, edit change.Edit) error {
	switch {
	case app.ID == c.Who.ApplicationID && app.Role == "read_only":
		return problem.Invalid("role", "an application cannot take away its own admin role")
	case app.ID == c.Who.ApplicationID && app.Limit() != "":
		return problem.Invalid("markets", "an application cannot limit itself")
	case edit.Creates():
		newCredentials(app)
		return nil
	case app.Role == "" && app.ClientKind == resources.Integration:
		return problem.Invalid("role", "cannot be cleared; choose admin or read_only")
	case app.AskRotate:
		app.Secret = schema.RandomLetters(secretLength)
		replaceSecret(app, app.Secret, c.RealTime())
		return nil
	}
	return app.MoveOverlap(c.RealTime())
}

// replaceSecret ends the tokens and sign-ins of the old secret together with its overlap.
func replaceSecret(app *resources.Application, secret string, realTime time.Time) {
	app.Retire(app.SecretHash, realTime)
	app.SecretHash = auth.Hash(secret)
	app.Rotations++
}

func newCredentials(app *resources.Application) {
	app.ClientID, app.Secret = schema.RandomLetters(32), schema.RandomLetters(secretLength)
	app.SecretHash = auth.Hash(app.Secret)
}

// EnsureAdmin makes sure that someone can sign in. Given credentials, it makes
// that admin client, or replaces its secret with no overlap. Given none, it makes one if there
// is no admin at all, and returns it with its secret.
func (s *Service) EnsureAdmin(ctx context.Context, clientID, secret string) (*resources.Application, error) {
	var made *resources.Application
	err := s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		made = nil
		admin := &resources.Application{Name: "Admin", ClientKind: resources.Integration, ClientID: clientID}
		if clientID == "" {
			installation := unit.Get[*resources.Installation](c, resources.InstallationID)
			unlimited := func(app *resources.Application) bool { return app.Limit() == "" }
			if installation != nil && !slices.ContainsFunc(unit.Where[*resources.Application](c, store.Eq("role", "admin")), unlimited) {
				c.Touch(installation) // Of several processes that start together, one makes it.
				newCredentials(admin)
				c.Insert(admin)
				made = admin
			}
			return nil
		}
		if existing := unit.First[*resources.Application](c, "client_id", clientID); existing != nil {
			admin = existing
		} else {
			c.Insert(admin)
		}
		switch {
		case admin.SecretHash == "":
			admin.SecretHash = auth.Hash(secret)
		case auth.ProofOf(admin, secret, c.RealTime()) == 0:
			admin.Overlap = new(int64(0))
			replaceSecret(admin, secret, c.RealTime())
		}
		return nil
	})
	return made, err
}
