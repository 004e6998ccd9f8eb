package handlers

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"log/slog"
	"net/http"
	"net/http/pprof"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/gorilla/mux"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/metrics"
)

const requestIDHeader = "X-Request-Id"

var (
	plainID      = regexp.MustCompile(`^[\w.:=-]{1,100}$`)
	knownMethods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPatch, http.MethodPut, http.MethodDelete}
)

// trace is how the log and the metrics know a request. It has the route's
// pattern and not the URL, since an id or a filter can be a secret.
type trace struct {
	id, method, route string
	began             time.Time
}

func (s *server) trace(r *http.Request) trace {
	t := trace{id: r.Header.Get(requestIDHeader), method: r.Method, began: s.RealTime()}
	if !plainID.MatchString(t.id) {
		t.id = rand.Text()
	}
	if !slices.Contains(knownMethods, t.method) {
		t.method = "other"
	}
	if route := mux.CurrentRoute(r); route != nil {
		t.route, _ = route.GetPathTemplate()
	}
	t.route = cmp.Or(t.route, "other")
	return t
}

func (s *server) observe(ctx context.Context, t trace, status int, fault error) {
	took := s.RealTime().Sub(t.began)
	s.Service.Metrics.HTTP.WithLabelValues(t.method, t.route, strconv.Itoa(status)).Observe(took.Seconds())
	level, facts := slog.LevelInfo, []any{"request_id", t.id, "method", t.method, "route", t.route, "status", status, "ms", took.Milliseconds()}
	switch {
	case fault != nil && ctx.Err() == nil:
		level, facts = slog.LevelError, append(facts, "error", fault)
	case t.route == "/healthz" || t.route == "/readyz" || t.route == "/metrics":
		level = slog.LevelDebug
	}
	s.Log.Log(ctx, level, "request", facts...)
}

func (s *server) metricsForAdmins(r *http.Request) (reply, error) {
	who, err := s.identify(r)
	if err == nil && who.Role != schema.Admin {
		err = problem.New(problem.Unauthorized, "%s may not read the metrics", who.Role)
	}
	if err := cmp.Or(err, who.MustBeUnlimited("read the metrics")); err != nil {
		return reply{}, err
	}
	return s.metrics(r)
}

func (s *server) metrics(r *http.Request) (reply, error) {
	var text bytes.Buffer
	err := s.Service.Metrics.Write(r.Context(), &text)
	return reply{status: http.StatusOK, body: text.Bytes()}.with("Content-Type", string(metrics.Format)), err
}

// NewMonitor returns the routes for an address that only the operator can reach. They take no token.
func NewMonitor(config Config) http.Handler {
	s, router := &server{Config: config}, mux.NewRouter()
	for path, h := range map[string]handler{"/metrics": s.metrics, "/healthz": s.health, "/readyz": s.ready} {
		router.Handle(path, s.serve(methods{http.MethodGet: h}.dispatch))
	}
	router.HandleFunc("/debug/pprof/profile", pprof.Profile)
	router.Handle("/debug/pprof/heap", pprof.Handler("heap"))
	return router
}
