package handlers

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"sync"
	"time"

	"rondo/resources/problem"
	"rondo/store"
)

const (
	probeGap     = 50 * time.Millisecond
	probeTimeout = 3 * time.Second
)

func (s *server) index(r *http.Request) (reply, error) {
	url := s.site(r).URL
	return plainJSON(map[string]string{"name": "Rondo", "api": url + "/api", "token": url + "/oauth/token", "openapi": url + "/openapi.json"})
}

func (*server) health(*http.Request) (reply, error) {
	return plainJSON(map[string]string{"status": "ok"})
}

// ready needs no token, and its checks write. So requests share a round of them, and the pause before each bounds their rate.
func (s *server) ready(r *http.Request) (reply, error) {
	_, err, _ := s.probes.Do("", func() (any, error) {
		time.Sleep(probeGap)
		return nil, s.probe(context.WithoutCancel(r.Context())).Err()
	})
	if err != nil {
		return reply{}, err
	}
	return s.health(r)
}

func (s *server) probe(ctx context.Context) problem.List {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	names := slices.Sorted(maps.Keys(s.Checks))
	found := make([]*problem.Problem, len(names))
	var checks sync.WaitGroup
	for i, name := range names {
		checks.Go(func() { found[i] = s.check(ctx, name) })
	}
	checks.Wait()
	var problems problem.List
	problems.Add(found...)
	return problems
}

// check leaves the cause to the log, as it can name a host or a path.
func (s *server) check(ctx context.Context, name string) *problem.Problem {
	err := s.Checks[name](ctx)
	if err == nil {
		return nil
	}
	s.Log.Warn("not ready", "check", name, "error", err)
	if errors.Is(err, store.ErrFull) {
		return problem.New(problem.Unavailable, "the %s takes no writes: %s", name, store.ErrFull)
	}
	return problem.New(problem.Unavailable, "the %s does not answer, or takes no writes", name)
}
