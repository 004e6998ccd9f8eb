package web

import (
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/auth"
)

const (
	keysPath = "/admin/keys"
	// secretCookie carries a new secret across the redirect to its page, which removes it.
	secretCookie = "rondo_secret"
)

var keyChoices = []choice{
	{"admin", "Admin", "Can read and change everything. Keep it on your own server."},
	{"read_only", "Read-only", "Can read the shop’s data, and change nothing. For reports."},
	{resources.SalesChannel, "Storefront", "Can show products and take orders. It needs no secret, so it is safe in a web page."},
}

// newKey is one that has just been made, or given a new secret.
type newKey struct{ Name, ClientID, Secret string }

func keysPage(v *visit) view {
	t, kinds := newTable("No keys yet. You need one only to connect other software to Rondo.", "Key", "Access", "Client ID", "#Change"), radiosOf("", "", "", keyChoices...).Options
	apps, pages := newest[*resources.Application](v, "page", nil)
	markets := all[*resources.Market](v, nil)
	for _, app := range apps {
		access := app.Role
		if app.ClientKind == resources.SalesChannel {
			access = resources.SalesChannel
		}
		t.add(cell{Text: app.Name, Note: "Added " + v.day(app.CreatedAt)}, cell{Text: labelAmong(kinds, access), Note: limitAmong(markets, app.Limited)}, cell{Text: app.ClientID}, cell{Forms: v.keyControls(app, markets)})
	}
	t.Pager = pages
	return view{template: "keys", Title: "API keys", Section: "/keys", Data: struct {
		Add    *form
		Table  *table
		New    *newKey
		Origin string
	}{v.addKey(markets), v.withoutControls(t), v.takeNewKey(), v.origin()}}
}

func (v *visit) addKey(markets []*resources.Market) *form {
	f := v.form("key", "Add a key", schema.New[*resources.Application]()).dialog("Add a key", "Add the key").tone("primary").says("The key is added.").
		asks("name", "Name", "What will use it. The history shows this beside all that it does.").own(radiosOf("role", "Access", "read_only", keyChoices...)).askForMarkets(markets)
	return showsSecret(f).step(func(d *draft) {
		if access := f.typed("role"); access == resources.SalesChannel {
			d.put("kind", access)
		} else {
			d.put("kind", resources.Integration)
			d.put("role", access)
		}
		if f.typed("role") == "" {
			d.refuse("role", "choose one")
		}
	})
}

func (v *visit) keyControls(app *resources.Application, markets []*resources.Market) (forms []*form) {
	warning := "Whatever uses it stops working at once."
	if app.ID == v.who.ApplicationID {
		warning = "You are signed in with this key, so this signs you out. " + warning
	}
	if app.ClientKind == resources.Integration {
		forms = v.secretControls(app, &app.Rotation, "Both secrets work for a while, so that you have time to switch. If the old one has leaked, give it 0 hours.")
		showsSecret(forms[0])
		if app.ID == v.who.ApplicationID {
			keepsOverlap(forms[0])
		}
	}
	if app.ID != v.who.ApplicationID && (len(markets) > 1 || app.Limit() != "") {
		forms = append(forms, v.form("markets", "Markets", app).dialog("The markets of "+app.Name, "Save").askForMarkets(markets))
	}
	for _, f := range forms {
		f.of(app.Name)
	}
	return append(forms, v.namedRemover(app.Name, warning, app))
}

// keepsOverlap refuses to end the sign-in that is to be shown the new secret.
func keepsOverlap(f *form) {
	f.step(func(d *draft) {
		if hours := d.Values[f.field("_overlap_hours")]; hours == int64(0) {
			d.refuse("_overlap_hours", "you are signed in with this key, so keep it for an hour; drop it once you have copied the new one")
		}
	})
}

// showsSecret has a form that makes an integration's secret lead to the page that shows it.
func showsSecret(f *form) *form {
	f.then = func(record schema.Record) outcome {
		done := outcome{To: keysPath, Notice: f.notice}
		if app, ok := record.(*resources.Application); ok && app.ClientKind == resources.Integration {
			done.Secret = app.ID + ":" + app.Secret
		}
		return done
	}
	return f
}

// takeNewKey returns the key whose secret the browser has brought along, if that is its secret.
func (v *visit) takeNewKey() *newKey {
	id, secret, brought := strings.Cut(v.cookie(secretCookie), ":")
	if !brought || v.submitting {
		return nil
	}
	v.setCookie(secretCookie, "", -1)
	app := get[*resources.Application](v, id)
	if app == nil || !v.Owns() || auth.ProofOf(app, secret, v.site.RealTime()) != app.Proof() {
		return nil
	}
	return &newKey{app.Name, app.ClientID, secret}
}
