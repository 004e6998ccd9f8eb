package handlers

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"time"

	"rondo/resources/problem"
)

func (s *server) index(r *http.Request) (reply, error) {
	url := s.site(r).URL
	return plainJSON(map[string]string{"name": "Rondo", "api": url + "/api", "token": url + "/oauth/token", "openapi": url + "/openapi.json"})
}

func (*server) health(*http.Request) (reply, error) {
	return plainJSON(map[string]string{"status": "ok"})
}

func (s *server) ready(r *http.Request) (reply, error) {
	var problems problem.List
	for _, name := range slices.Sorted(maps.Keys(s.Checks)) {
		ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
		if s.Checks[name](ctx) != nil {
			problems.Add(problem.New(problem.Unavailable, "the %s does not answer", name))
		}
		cancel()
	}
	if len(problems) > 0 {
		return reply{}, problems
	}
	return s.health(r)
}
