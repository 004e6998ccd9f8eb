// Package document writes records as JSON:API documents, for answers and for webhooks.
package document

import (
	"encoding/json"
	"slices"

	"github.com/google/jsonapi"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/graph"
)

// Writer writes documents for one reader.
type Writer struct {
	Site service.Site
	Role schema.Role
	// Fields, where it has a type, lists the only attributes and relationships to show.
	Fields map[string][]string
}

// Render is a service.Renderer.
func Render(site service.Site, role schema.Role, g *graph.Graph) ([]byte, error) {
	return json.Marshal(Writer{Site: site, Role: role}.One(g))
}

// One returns the document of a graph with one primary record, or none.
func (w Writer) One(g *graph.Graph) *jsonapi.OnePayload {
	payload := &jsonapi.OnePayload{Included: w.nodes(g, g.Included)}
	if len(g.Primary) > 0 {
		payload.Data = w.node(g, g.Primary[0])
	}
	return payload
}

// Many returns the document of a list.
func (w Writer) Many(g *graph.Graph) *jsonapi.ManyPayload {
	return &jsonapi.ManyPayload{Data: w.nodes(g, g.Primary), Included: w.nodes(g, g.Included)}
}

// Identifiers returns the type and id of each record.
func Identifiers(records []schema.Record) []*jsonapi.Node {
	nodes := make([]*jsonapi.Node, len(records))
	for i, record := range records {
		nodes[i] = &jsonapi.Node{Type: record.Kind().Type, ID: record.Head().ID}
	}
	return nodes
}

// Identifier returns the type and id of the first record, or nil.
func Identifier(records []schema.Record) *jsonapi.Node {
	if len(records) == 0 {
		return nil
	}
	return Identifiers(records[:1])[0]
}

// URL returns where a record is served.
func (w Writer) URL(record schema.Record) string {
	if located, ok := record.(schema.Located); ok {
		return w.Site.URL + located.Path()
	}
	return w.Site.URL + "/api/" + record.Kind().Type + "/" + record.Head().ID
}

func (w Writer) nodes(g *graph.Graph, records []schema.Record) []*jsonapi.Node {
	nodes := make([]*jsonapi.Node, len(records))
	for i, record := range records {
		nodes[i] = w.node(g, record)
	}
	return nodes
}

func (w Writer) node(g *graph.Graph, record schema.Record) *jsonapi.Node {
	if movement, ok := record.(resources.Movement); ok && schema.Shoppers.Has(w.Role) {
		record = resources.ShownToShoppers(movement)
	}
	kind, self := record.Kind(), w.URL(record)
	mode := "live"
	if w.Site.TestMode {
		mode = "test"
	}
	node := &jsonapi.Node{
		Type: kind.Type, ID: record.Head().ID,
		Attributes: make(map[string]any, len(Attributes(kind))), Relationships: make(map[string]any, len(kind.Relationships)),
		Links: &jsonapi.Links{"self": self},
		Meta:  &jsonapi.Meta{"mode": mode, "organization_id": w.Site.OrganizationID, "version": record.Head().Version},
	}
	for _, attribute := range Attributes(kind) {
		if attribute.Readers.Has(w.Role) && w.shows(kind, attribute.Name) {
			value := attribute.value(record)
			if f := attribute.Field; f != nil && f.Masked {
				value = f.ShownTo(w.Role, record)
			}
			if path, ok := value.(schema.Link); ok && path != "" {
				value = w.Site.URL + string(path)
			}
			node.Attributes[attribute.Name] = value
		}
	}
	for _, r := range kind.Relationships {
		if r.Readable(w.Role) && w.shows(kind, r.Name) {
			node.Relationships[r.Name] = relationship(g, record, r, self)
		}
	}
	return node
}

func (w Writer) shows(kind *schema.Kind, name string) bool {
	only, sparse := w.Fields[kind.Type]
	return !sparse || slices.Contains(only, name)
}

// linked is a relationship. Most of a document is these, and a struct is written much faster than the library's maps.
type linked struct {
	// Data is nil unless the relationship is included.
	Data  any `json:"data,omitempty"`
	Links struct {
		Related string `json:"related"`
		Self    string `json:"self"`
	} `json:"links"`
}

func relationship(g *graph.Graph, owner schema.Record, r *schema.Relationship, self string) *linked {
	l := &linked{}
	l.Links.Self, l.Links.Related = self+"/relationships/"+r.Name, self+"/"+r.Name
	switch related, included := g.Linked(owner, r); {
	case included && r.Many:
		l.Data = Identifiers(related)
	case included:
		l.Data = Identifier(related)
	}
	return l
}
