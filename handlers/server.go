// Package handlers is the HTTP API: routes, tokens, and JSON:API in and out.
// One set of handlers serves every declared resource.
package handlers

import (
	"context"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/netip"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/gorilla/mux"
	"github.com/rs/cors"
	"golang.org/x/sync/singleflight"

	"rondo/handlers/openapi"
	"rondo/handlers/web"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/auth"
	"rondo/service/memory"
)

// Config is what the API is made from.
type Config struct {
	Service *service.Service
	Log     *slog.Logger
	// PublicURL starts every link. Without it a link names the host of its request.
	PublicURL string
	// TrustedProxies are the networks whose X-Forwarded-For is believed.
	TrustedProxies []netip.Prefix
	// RateLimit is the requests a minute of each public client, or 0 for no limit.
	RateLimit int
	// ClientTimeout is how long a client may take to read an answer.
	ClientTimeout time.Duration
	RealTime      func() time.Time
	// Checks are what /readyz asks, by name.
	Checks map[string]func(context.Context) error
}

type server struct {
	Config
	limiter auth.Limiter
	probes  singleflight.Group
	// memory is nil for the monitor, whose answers are small.
	memory *memory.Pool
}

// maxHost is the longest name and port. Every link of an answer repeats it.
const maxHost = 260

// handler returns its answer or an error, and writes neither itself.
type handler func(*http.Request) (reply, error)

// methods is the handlers of one route.
type methods map[string]handler

// New returns the API, with the dashboard and the portal.
func New(config Config) http.Handler {
	s := &server{Config: config, memory: memory.NewPool(memory.Patience)}
	router := mux.NewRouter().SkipClean(true)
	route := func(path string, m methods) { router.Handle(path, s.serve(m.dispatch)) }

	route("/", methods{http.MethodGet: s.index})
	route("/healthz", methods{http.MethodGet: s.health})
	route("/readyz", methods{http.MethodGet: s.ready})
	route("/metrics", methods{http.MethodGet: s.metricsForAdmins})
	route("/openapi.json", methods{http.MethodGet: func(r *http.Request) (reply, error) { return plainJSON(openapi.Document(s.site(r).URL)) }})
	route("/oauth/token", methods{http.MethodPost: s.token})
	route("/oauth/revoke", methods{http.MethodPost: s.revoke})
	route("/oauth/tokeninfo", methods{http.MethodGet: s.tokenInfo})
	route("/.well-known/jwks.json", methods{http.MethodGet: s.publicKeys})
	route(resources.CallbackPath+"{id}", methods{http.MethodPost: s.callback})
	route(resources.StripeEventsPath+"{id}", methods{http.MethodPost: s.stripeEvent})
	router.Handle("/graphql", s.serveAs(methods{http.MethodPost: s.graphQL}.dispatch, inGraphQL))
	route("/api/clock", methods{http.MethodGet: s.api(resources.Clocks, s.getClock), http.MethodPatch: s.api(resources.Clocks, s.setClock)})
	route("/api/organization", methods{http.MethodGet: s.api(resources.Organizations, s.organization)})
	route("/api/forecast", methods{http.MethodGet: s.api(resources.Forecasts, s.forecast)})
	route("/api/statistics", methods{http.MethodGet: s.api(resources.Statistics, s.statistics)})
	route("/api/exports/{type}.{format:csv|jsonl}", methods{http.MethodGet: s.export})
	route("/api/subscription_files/{id}/download", methods{http.MethodGet: s.download})
	route("/api/customers/{id}/export", methods{http.MethodGet: s.customerExport})
	route("/api/order_subscriptions/{id}/upcoming_runs", methods{http.MethodGet: s.api(resources.Subscriptions, s.upcomingRuns)})
	route("/api/order_subscriptions/{id}/payment_options", methods{http.MethodGet: s.api(resources.Subscriptions, s.paymentOptions)})
	for _, kind := range resources.Served {
		// The router tries its routes in turn, and this lets it pass over all of a type at once.
		prefix := "/api/" + kind.Type
		own := router.MatcherFunc(func(r *http.Request, _ *mux.RouteMatch) bool { return strings.HasPrefix(r.URL.Path, prefix) }).Subrouter()
		s.routeResource(func(path string, m methods) { own.Handle(path, s.serve(m.dispatch)) }, kind)
	}
	s.routeAbsent(router)
	router.NotFoundHandler = s.serve(noRoute)

	// Any origin may call: a token, never a cookie, is what gives access.
	api := cors.New(cors.Options{
		AllowedMethods: []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPatch, http.MethodDelete},
		AllowedHeaders: []string{"*"}, ExposedHeaders: []string{"Location", "Retry-After", requestIDHeader}, MaxAge: 7200,
	}).Handler(unversioned(router))
	return web.New(web.Config{
		Service: s.Service, RealTime: s.RealTime, PublicURL: s.PublicURL, Observe: s.observed, AddressOf: s.addressOf, Limit: s.limit,
	}, api)
}

var versionedPath = regexp.MustCompile(`^/api/\d{4}-\d\d/`)

// unversioned serves /api/2026-05/orders as /api/orders. Commerce Layer's newer clients name a version, and Rondo has one.
func unversioned(api http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if prefix := versionedPath.FindString(r.URL.Path); prefix != "" {
			r = r.Clone(r.Context())
			r.URL.Path, r.URL.RawPath = "/api/"+strings.TrimPrefix(r.URL.Path, prefix), ""
		}
		api.ServeHTTP(w, r)
	})
}

func (m methods) dispatch(r *http.Request) (reply, error) {
	method := r.Method
	if method == http.MethodHead {
		method = http.MethodGet
	}
	if h := m[method]; h != nil {
		return h(r)
	}
	allowed := strings.Join(slices.Sorted(maps.Keys(m)), ", ")
	answer := refusal(nil, problem.List{problem.New(problem.MethodNotAllowed, "this route takes %s", allowed)})
	return answer.with("Allow", allowed), nil
}

func noRoute(r *http.Request) (reply, error) {
	var hint string
	if rest, ok := strings.CutPrefix(r.URL.Path, "/api/"); ok {
		parts := strings.Split(rest, "/")
		public := resources.Served
		if kind := public.Kind(parts[0]); kind == nil {
			hint = problem.Hint(parts[0], public.Types())
		} else if len(parts) > 2 {
			hint = problem.Hint(parts[len(parts)-1], relationshipNames(kind))
		}
	}
	return reply{}, problem.New(problem.NotFound, "there is no route %q%s", problem.Clip(r.URL.Path), hint)
}

func (s *server) serve(h handler) http.Handler {
	return s.serveAs(h, func(answer reply) reply { return answer })
}

// serveAs is serve for a route whose refusals have a form of their own.
func (s *server) serveAs(h handler, restate func(reply) reply) http.Handler {
	return s.observed(func(w http.ResponseWriter, r *http.Request) web.Served {
		r.Body = http.MaxBytesReader(w, r.Body, int64(bodyLimit(r)))
		answer, fault := answerOf(h, r)
		if noRoom := memory.Of(r.Context()).Send(len(answer.body)); noRoom != nil {
			answer = refusal(nil, problem.Of(noRoom))
		}
		restate(answer).write(w)
		if answer.stream != nil {
			fault = answer.stream(w)
		}
		return web.Served{Status: answer.status, Fault: fault, Cut: answer.stream != nil && fault != nil}
	})
}

// observed gives a request its id, its memory, its time to write, and its place in the log and the metrics.
func (s *server) observed(serve func(http.ResponseWriter, *http.Request) web.Served) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		t := s.trace(r)
		w.Header().Set(requestIDHeader, t.id)
		if s.memory != nil {
			ctx, claim := s.memory.Claim(r.Context())
			defer claim.Close()
			r = r.WithContext(ctx)
			r.Body = s.metered(w, r)
		}
		served := serve(&patient{ResponseWriter: w, server: s}, r)
		if s.observe(r.Context(), t, served.Status, served.Fault); served.Cut {
			panic(http.ErrAbortHandler) // The only way left to tell the client that its file is not whole.
		}
	})
}

// answerOf turns an error or a panic into an answer. It returns a fault of the service too, which only the log may show.
func answerOf(h handler, r *http.Request) (answer reply, fault error) {
	defer func() {
		if cause := recover(); cause != nil {
			answer, fault = failed(problem.Internal), fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	answer, err := h(r)
	if problems := problem.Of(err); problems != nil {
		return refusal(nil, problems), nil
	} else if err != nil {
		return failed(problem.Unavailable), err
	}
	return answer, nil
}

func failed(code problem.Code) reply {
	failure := problem.New(code, "the request could not be finished, and the server's log says why under its X-Request-Id; with an Idempotency-Key it is safe to send again")
	failure.RetryAfter = time.Second
	return refusal(nil, problem.List{failure})
}

func (s *server) site(r *http.Request) service.Site {
	site := s.Service.Site
	switch {
	case s.PublicURL != "":
		site.URL = s.PublicURL
	case r.Host == "" || len(r.Host) > maxHost:
	case r.TLS != nil:
		site.URL = "https://" + r.Host
	default:
		site.URL = "http://" + r.Host
	}
	return site
}
