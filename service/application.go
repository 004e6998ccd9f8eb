package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

func saveApplication(c *change.Change, app *resources.Application, edit change.Edit) error {
	if app.ID == c.Who.ApplicationID && app.Role == "read_only" {
		return problem.Invalid("role", "an application cannot take away its own admin role")
	}
	if edit.Creates() {
		newCredentials(app)
	} else if app.Role == "" && app.ClientKind == resources.Integration {
		return problem.Invalid("role", "cannot be cleared; choose admin or read_only")
	}
	return nil
}

func newCredentials(app *resources.Application) {
	app.ClientID, app.Secret = schema.RandomLetters(32), schema.RandomLetters(43)
	app.SecretHash = auth.Hash(app.Secret)
}

// EnsureAdmin makes sure that someone can sign in. Given credentials, it makes
// that admin client or updates its secret. Given none, it makes one if there
// is no admin at all, and returns it with its secret.
func (s *Service) EnsureAdmin(ctx context.Context, clientID, secret string) (*resources.Application, error) {
	var made *resources.Application
	err := s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		made = nil
		admin := &resources.Application{Name: "Admin", ClientKind: resources.Integration, ClientID: clientID}
		if clientID == "" {
			installation := unit.Get[*resources.Installation](c, resources.InstallationID)
			if installation != nil && len(unit.Where[*resources.Application](c, store.Eq("role", "admin"))) == 0 {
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
		if admin.SecretHash == "" || !auth.Matches(admin.SecretHash, secret) {
			admin.SecretHash = auth.Hash(secret)
		}
		return nil
	})
	return made, err
}
