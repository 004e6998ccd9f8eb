package web

import (
	"errors"
	"net/http"
	"regexp"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/service/auth"
)

func (v *visit) enter(cookie, next string, err error) view {
	if v.fail(err); err == nil {
		v.setCookie(v.Area.cookie, cookie, 0)
	}
	return view{goTo: next}
}

func portalSignIn(v *visit) view {
	shown := view{template: "ask_for_link", Title: v.say("Manage your subscriptions")}
	email := resources.Customers.Field("email")
	switch address := email.Tidy(v.PostForm.Get("email")); {
	case v.SignedIn():
		shown.goTo = portal.Root
	case v.Method != http.MethodPost || !v.Shop.MailsLinks():
	case email.Check(address) != nil:
		v.Problems, shown.status, shown.Data = []string{v.say("That is not an email address.")}, http.StatusUnprocessableEntity, address
	default:
		v.fail(v.site.Service.AskForLinkIn(v.Context(), address, v.Lang.Code()))
		v.setCookie(noticeCookie, v.say("If we know that address, a link is on its way to it."), 60)
		shown.goTo = v.signInPath()
	}
	return shown
}

// portalPath is what a link may lead on to.
var portalPath = regexp.MustCompile(`^/portal(/\w+)+$`)

// linkPage uses a link only when its button is pressed, which a mail scanner does not do.
func linkPage(v *visit) view {
	token, nonce := mux.Vars(v.Request)["token"], v.PostForm.Get("nonce")
	next := v.Area.Root
	if id := v.param("pay"); id != "" && v.Area == portal {
		next = subscriptionPath(id, "/payment")
	}
	if to := v.param("to"); portalPath.MatchString(to) && v.Area == portal {
		next = to
	}
	var cookie string
	var err error
	pressed := v.Method == http.MethodPost && len(nonce) >= len(v.Nonce)
	if pressed {
		cookie, err = v.site.Service.Auth.UseLink(v.Context(), token, nonce)
	} else {
		err = v.site.Service.Auth.CheckLink(v.Context(), token)
		v.wear(v.site.Service.SettingsBehind(v.Context(), token))
	}
	switch {
	case errors.Is(err, auth.ErrLinkSpent):
		if !v.SignedIn() {
			v.setCookie(noticeCookie, v.say("That link has been used, or has expired."), 60)
		}
		return view{goTo: next}
	case pressed:
		return v.enter(cookie, next, err)
	}
	v.fail(err)
	return view{template: "link", Title: v.say("Welcome")}
}

func signOut(v *visit) view {
	if v.Method == http.MethodPost && v.SignedIn() {
		if v.fail(v.checkToken()); v.err == nil {
			v.fail(v.site.Service.Auth.SignOut(v.Context(), v.cookie(v.Area.cookie)))
			v.setCookie(v.Area.cookie, "", -1)
		}
	}
	return view{goTo: v.Area.Root}
}
