package auth

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/sqlite"
)

func TestATokenThatWasAcceptedStillEnds(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	opened, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "shop.db"), resources.Catalog)
	must(err)
	defer func() { must(opened.Close()) }()
	now := time.Date(2027, 1, 1, 9, 0, 0, 0, time.UTC)
	db := &unit.DB{Store: opened, RealTime: func() time.Time { return now }}
	installation := &resources.Installation{Base: schema.Base{ID: resources.InstallationID}}
	installation.SigningKey, err = NewSigningKey()
	must(err)
	app := &resources.Application{ClientID: "till", ClientKind: resources.Integration}
	must(db.Run(t.Context(), func(u *unit.Unit) error {
		u.Insert(installation)
		u.Insert(app)
		return nil
	}))
	authority, err := New(db, installation)
	must(err)
	accepted := func() string {
		token, err := authority.issue(t.Context(), app, app.Proof(), nil, Request{})
		must(err)
		_, err = authority.Identify(t.Context(), token.AccessToken)
		must(err)
		return token.AccessToken
	}
	refused := func(token, why string) {
		t.Helper()
		if _, err := authority.Identify(t.Context(), token); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("got %v, want a refusal with %q", err, why)
		}
	}

	token := accepted()
	refused(token[:len(token)-8]+"AAAAAAAA", "not one that this server issued")
	now = now.Add(integrationLife)
	refused(token, "has expired")

	token = accepted()
	must(authority.RotateSigningKey(t.Context(), 0))
	now = now.Add(keysLife)
	refused(token, "not one that this server issued")
}
