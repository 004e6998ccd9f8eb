// Package web is the dashboard, the portal and the checkout: pages that work without
// scripts, and call the same use cases as the API, as the same callers.
//
// A page is a function that reads through a visit and offers forms. A form posts
// to its own page, which is built again to find it. So nothing can be posted
// that the page would not offer at that moment.
package web

import (
	"net/http"
	"slices"
	"time"

	"github.com/gorilla/mux"
	"golang.org/x/sync/singleflight"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// Config is what the pages are made from. The functions are the API's own.
type Config struct {
	Service   *service.Service
	RealTime  func() time.Time
	PublicURL string
	Observe   func(func(http.ResponseWriter, *http.Request) Served) http.Handler
	AddressOf func(*http.Request) string
	Limit     func(client string) error
}

// Served is how a request ended. Fault is for the log alone, and Cut is true if it came in the middle of the body.
type Served struct {
	Status int
	Fault  error
	Cut    bool
}

type site struct {
	Config
	origins *http.CrossOriginProtection
	// posts joins the two requests of a double click.
	posts   singleflight.Group
	boards  boards
	imports imports
}

// area is a part of the site with a sign-in of its own.
type area struct {
	Root, cookie string
	roles        schema.Role
}

var (
	dashboard = area{"/admin", "rondo_admin", schema.Staff}
	portal    = area{"/portal", "rondo_portal", schema.Customer}
	// shopfront is the signup pages and the checkout, where nobody signs in.
	shopfront = area{Root: "/checkout"}
)

// page reads and offers through a visit, and says what to show.
type page func(*visit) view

// route is a page, and its path under the root of its area.
type route struct {
	path string
	page page
}

// New returns the pages, and passes every other request on to next.
func New(config Config, next http.Handler) http.Handler {
	s := &site{Config: config, origins: http.NewCrossOriginProtection()}
	s.boards.byLimit = map[resources.MarketLimit]*board{}
	if origin := originOf(config.PublicURL); origin != "" {
		_ = s.origins.AddTrustedOrigin(origin) // originOf gives only what it takes.
	}
	router := mux.NewRouter().SkipClean(true)
	router.Handle("/assets/{name}", s.Observe(serveAsset))
	router.Handle(imagePath+"{id}", s.Observe(s.serveImage))
	private := func(a area, path string, p page) { router.Handle(a.Root+path, s.serve(a, signedIn(p))) }
	public := func(a area, path string, p page) { router.Handle(a.Root+path, s.serve(a, p)) }

	for _, r := range slices.Concat(dailyPages, reportPages) {
		private(dashboard, r.path, r.page)
	}
	for _, r := range slices.Concat(cataloguePages, setupPages) {
		router.Handle(dashboard.Root+r.path, s.serve(dashboard, forOwners(signedIn(withinLimit(r)))))
	}
	public(dashboard, "/sign-in", dashboardSignIn)
	public(dashboard, "/lost-password", lostPasswordPage)
	router.Handle(resources.StaffLinkPath+"{token}", s.serve(dashboard, welcomePage))
	router.Handle("/", s.serve(dashboard, func(*visit) view { return view{goTo: dashboard.Root} })).MatcherFunc(wantsPage)
	for _, r := range portalPages {
		private(portal, r.path, inOwnMarket(r.page))
	}
	private(portal, "/subscriptions/{id}/cancel", ofOwn(cancelPage))
	public(portal, "/sign-in", portalSignIn)
	router.Handle(resources.SignupPath+"{id}", s.serve(shopfront, forAnyone(signupPage)))
	router.Handle(resources.CheckoutPath+"{id}/{secret}", s.serve(shopfront, forAnyone(checkoutPage)))
	router.Handle(resources.CheckoutPath+"{id}", s.serve(shopfront, backToCheckout))
	router.Handle(resources.SessionPath+"{id}/return", s.serve(portal, resumeSession))
	router.Handle(resources.SessionPath+"{id}/test/{secret}", s.serve(portal, testCardPage))
	for _, a := range []area{dashboard, portal} {
		public(a, "/links/{token}", linkPage)
		public(a, "/sign-out", signOut)
		public(a, "/", func(*visit) view { return view{goTo: a.Root} })
		router.PathPrefix(a.Root + "/").Handler(s.serve(a, signedIn(func(v *visit) view { return v.missing("page") })))
	}
	router.NotFoundHandler = next
	return router
}
