package handlers

import (
	"net/http"

	"github.com/google/jsonapi"

	"rondo/handlers/document"
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/graph"
)

func (s *server) routeResource(route func(string, methods), kind *schema.Kind) {
	collection, member := methods{}, methods{}
	add := func(to methods, method string, op schema.Op, h func(*call) (reply, error)) {
		if kind.Ops.Has(op) {
			to[method] = s.api(kind, func(c *call) (reply, error) {
				if err := c.who.May(op, kind); err != nil {
					return reply{}, err
				}
				return h(c)
			})
		}
	}
	add(collection, http.MethodGet, schema.List, s.list)
	add(collection, http.MethodPost, schema.Create, s.save)
	add(member, http.MethodGet, schema.Read, s.get)
	add(member, http.MethodPatch, schema.Update, s.save)
	add(member, http.MethodDelete, schema.Delete, s.delete)

	path := "/api/" + kind.Type
	route(path, collection)
	route(path+"/{id}", member)
	for _, r := range kind.Relationships {
		route(path+"/{id}/"+r.Name, s.relationship(r, false))
		route(path+"/{id}/relationships/"+r.Name, s.relationship(r, true))
	}
}

func (s *server) relationship(r *schema.Relationship, linkageOnly bool) methods {
	return methods{http.MethodGet: s.api(r.Owner, func(c *call) (reply, error) { return s.related(c, r, linkageOnly) })}
}

func (s *server) list(c *call) (reply, error) {
	q, err := c.query([]*schema.Kind{c.kind}, true)
	if err != nil {
		return reply{}, err
	}
	records, count, err := s.Service.List(c.Context(), c.who, q.listing(c.kind))
	if err != nil {
		return reply{}, err
	}
	return s.many(c, q, records, count, false)
}

func (s *server) get(c *call) (reply, error) {
	q, err := c.query([]*schema.Kind{c.kind}, false)
	if err != nil {
		return reply{}, err
	}
	record, err := s.Service.Get(c.Context(), c.who, c.kind, c.id)
	if err != nil {
		return reply{}, err
	}
	return s.one(c, q.include, record)
}

func (s *server) delete(c *call) (reply, error) {
	return reply{status: http.StatusNoContent}, s.Service.Delete(c.Context(), c.who, c.kind, c.id)
}

func (s *server) related(c *call, r *schema.Relationship, linkageOnly bool) (reply, error) {
	if err := c.who.MayFollow(r); err != nil {
		return reply{}, err
	}
	if r.Newest > 0 && !c.URL.Query().Has("sort") {
		c.URL.RawQuery += "&sort=-id"
	}
	q, err := c.query(r.Targets, r.Many)
	if err != nil {
		return reply{}, err
	}
	if r.Many {
		records, count, err := s.Service.ListRelated(c.Context(), c.who, r, c.id, q.listing(r.Targets[0]))
		if err != nil {
			return reply{}, err
		}
		return s.many(c, q, records, count, linkageOnly)
	}
	records, err := s.Service.GetRelated(c.Context(), c.who, r, c.id)
	switch {
	case err != nil:
		return reply{}, err
	case linkageOnly:
		return jsonAPI(http.StatusOK, jsonapi.OnePayload{Data: document.Identifier(records)})
	default:
		return s.one(c, q.include, records...)
	}
}

// one answers with a record, or with null if there is none.
func (s *server) one(c *call, include graph.Include, record ...schema.Record) (reply, error) {
	g, err := s.graphOf(c, record, include)
	if err != nil {
		return reply{}, err
	}
	return c.document(g, document.Frame{})
}

func (s *server) many(c *call, q *query, records []schema.Record, totals service.Totals, linkageOnly bool) (reply, error) {
	records, links, meta := q.paginate(c.writer.Site.URL+c.URL.EscapedPath(), records, totals.Count)
	if meta != nil && q.summed != "" {
		(*meta)["total_"+q.summed] = totals.Sum
	}
	if linkageOnly {
		return jsonAPI(http.StatusOK, jsonapi.ManyPayload{Data: document.Identifiers(records), Links: links, Meta: meta})
	}
	g, err := s.graphOf(c, records, q.include)
	if err != nil {
		return reply{}, err
	}
	return c.document(g, document.Frame{Many: true, Links: links, Meta: meta})
}

// graphOf reads the rest of an answer: its includes, and the attributes that are looked up.
func (s *server) graphOf(c *call, primary []schema.Record, include graph.Include) (*graph.Graph, error) {
	g, err := s.Service.Include(c.Context(), c.who, primary, include)
	var owner schema.Record
	if err == nil && c.kind == resources.Shipments && len(primary) > 0 && primary[0].Kind() == resources.ShippingMethods {
		owner, err = s.Service.Get(c.Context(), c.who, c.kind, c.id) // Their prices depend on it.
	}
	if err != nil {
		return nil, err
	}
	return g, s.Service.Describe(c.Context(), c.who, g, c.writer.Fields, owner)
}
