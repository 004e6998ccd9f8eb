package handlers

import (
	"bytes"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/resources/problem"
)

// routeAbsent serves what Commerce Layer has and Rondo does not. There is so much of it that it shares four routes, which come last.
func (s *server) routeAbsent(router *mux.Router) {
	route := func(path string, find func(vars map[string]string) methods) {
		router.Handle(path, s.serve(func(r *http.Request) (reply, error) {
			if m := find(mux.Vars(r)); m != nil {
				return m.dispatch(r)
			}
			return noRoute(r)
		}))
	}
	route("/api/{type}", func(vars map[string]string) methods { return s.absentType(vars["type"], s.list, http.MethodPost) })
	route("/api/{type}/{id}", func(vars map[string]string) methods {
		return s.absentType(vars["type"], s.get, http.MethodPatch, http.MethodDelete)
	})
	route("/api/{type}/{id}/{name}", func(vars map[string]string) methods { return s.absentRelationship(vars, false) })
	route("/api/{type}/{id}/relationships/{name}", func(vars map[string]string) methods { return s.absentRelationship(vars, true) })
}

func (s *server) absentType(typ string, read func(*call) (reply, error), writes ...string) methods {
	kind := resources.Absent.Kind(typ)
	if kind == nil {
		return nil
	}
	m := methods{http.MethodGet: s.api(kind, read)}
	for _, method := range writes {
		m[method] = s.api(kind, func(*call) (reply, error) {
			return reply{}, problem.New(problem.Validation, "Rondo has no %s, so they cannot be written", kind.Type)
		})
	}
	return m
}

func (s *server) absentRelationship(vars map[string]string, linkageOnly bool) methods {
	kind := resources.Served.Kind(vars["type"])
	if kind == nil || kind.Follow(vars["name"]) == nil {
		return nil
	}
	return s.relationship(kind.Follow(vars["name"]), linkageOnly)
}

// absent refuses a value for something that Rondo lacks. One that says "none" is true already.
func (d *decoder) absent(name string, raw json.RawMessage) {
	if !slices.Contains([]string{"", "null", "false", `""`, "[]", "{}"}, string(bytes.Join(bytes.Fields(raw), nil))) {
		d.edit.Problems.Add(problem.Invalid(name, "is a part of Commerce Layer that Rondo does not have, so it cannot be set"))
	}
}
