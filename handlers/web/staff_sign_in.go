package web

import (
	"errors"
	"net/http"
	"regexp"
	"strings"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/auth"
)

// dashboardPath is where a sign-in may lead on to, so never to another site.
var dashboardPath = regexp.MustCompile(`^/admin(/\w[\w.-]*)+(\?[!-~]*)?$`)

// wantsPage reports whether a request comes from a browser's address bar, and not from a program.
func wantsPage(r *http.Request, _ *mux.RouteMatch) bool {
	return strings.HasPrefix(r.Header.Get("Accept"), "text/html")
}

// refuse shows a refusal above the page's form, and reports whether the error was one.
func (v *visit) refuse(shown *view, err error) bool {
	problems := problem.Of(err)
	if problems != nil {
		v.Problems, shown.status = sentences(problems), statusOf(problems)
	}
	return problems != nil
}

func dashboardSignIn(v *visit) view {
	next := dashboard.Root
	if dashboardPath.MatchString(v.param("next")) {
		next = v.param("next")
	}
	hasStaff, err := v.site.Service.HasStaff(v.Context())
	v.fail(err)
	page := struct {
		Email, ClientID string
		HasStaff        bool
	}{v.PostForm.Get("email"), strings.TrimSpace(v.PostForm.Get("client_id")), hasStaff}
	shown := view{template: "sign_in", Title: "Sign in", Data: page}
	var cookie string
	switch authority, address := v.site.Service.Auth, v.site.AddressOf(v.Request); {
	case v.Method != http.MethodPost && v.SignedIn():
		return view{goTo: next}
	case v.Method != http.MethodPost:
		return shown
	case v.PostForm.Has("email"):
		cookie, err = authority.SignInStaff(v.Context(), page.Email, v.PostForm.Get("password"), address)
	default:
		cookie, err = authority.SignIn(v.Context(), auth.Client{ID: page.ClientID, Secret: v.PostForm.Get("client_secret"), Address: address})
	}
	if v.refuse(&shown, err) {
		return shown
	}
	return v.enter(cookie, next, err)
}

func lostPasswordPage(v *visit) view {
	if v.Method != http.MethodPost || !v.Shop.Mails {
		return view{template: "lost_password", Title: "Lost password"}
	}
	v.fail(v.site.Service.AskForPassword(v.Context(), v.PostForm.Get("email")))
	v.setCookie(noticeCookie, "If that address has an account, a link is on its way to it.", 60)
	return view{goTo: dashboard.Root + "/sign-in"}
}

// welcomePage is where a link has someone choose a password. Only the form uses the link up.
func welcomePage(v *visit) view {
	token, nonce := mux.Vars(v.Request)["token"], v.PostForm.Get("nonce")
	account := service.Account{Name: v.PostForm.Get("name"), Email: v.PostForm.Get("email"), Password: v.PostForm.Get("password")}
	shown := view{template: "welcome"}
	if v.Method == http.MethodPost && len(nonce) >= len(v.Nonce) {
		cookie, err := v.site.Service.ChoosePassword(v.Context(), token, nonce, account)
		if !v.refuse(&shown, err) {
			return v.enter(cookie, dashboard.Root, err)
		}
	}
	member, err := v.site.Service.Invited(v.Context(), token)
	if errors.Is(err, auth.ErrLinkSpent) {
		v.setCookie(noticeCookie, "That link has been used, or has expired.", 60)
		return view{goTo: dashboard.Root + "/sign-in"}
	}
	if v.fail(err); err != nil {
		return view{}
	}
	v.who.Role = 0 // Whoever is signed in, this page is for the link's holder.
	shown.Title = welcomeTitle(member)
	shown.Data = struct {
		Member      *resources.StaffMember
		Typed       service.Account
		MinPassword int
	}{member, service.Account{Name: account.Name, Email: account.Email}, resources.MinPassword}
	return shown
}

func welcomeTitle(member *resources.StaffMember) string {
	switch {
	case member.ID == "":
		return "Welcome to Rondo"
	case member.HasPassword:
		return "Choose a new password"
	}
	return "Join the team"
}
