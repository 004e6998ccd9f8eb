// Package document writes records as JSON:API documents, for answers and for webhooks.
package document

import (
	"bytes"
	"slices"
	"sync"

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
	// outgoing is true for a document that Rondo sends unasked. No shopper's token goes with that.
	outgoing bool
}

// scratch holds buffers to render in. Documents are kept a while, so each is copied to memory of its own size.
var scratch = sync.Pool{New: func() any { return new([64 << 10]byte) }}

// Render is a service.Renderer.
func Render(site service.Site, role schema.Role, g *graph.Graph) ([]byte, error) {
	buffer, _ := scratch.Get().(*[64 << 10]byte)
	defer scratch.Put(buffer)
	e := &encoder{Writer: Writer{Site: site, Role: role, outgoing: true}, graph: g, out: buffer[:0]}
	e.document(Frame{}, e.record)
	if len(e.out) > len(buffer) {
		return e.out, e.err
	}
	return bytes.Clone(e.out), e.err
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
	record = w.shown(record)
	kind, self := record.Kind(), w.URL(record)
	node := &jsonapi.Node{
		Type: kind.Type, ID: record.Head().ID, Attributes: map[string]any{}, Relationships: map[string]any{},
		Links: &jsonapi.Links{"self": self},
		Meta:  &jsonapi.Meta{"mode": w.mode(), "organization_id": w.Site.OrganizationID, "version": record.Head().Version},
	}
	for _, attribute := range Attributes(kind) {
		if w.showsAttribute(g, record, &attribute) {
			node.Attributes[attribute.Name] = w.valueOf(g, &attribute, record)
		}
	}
	for _, r := range kind.Followable() {
		if w.showsRelationship(g, record, r) {
			node.Relationships[r.Name] = relationship(g, record, r, self)
		}
	}
	return node
}

// shown returns a record as the reader is to see it.
func (w Writer) shown(record schema.Record) schema.Record {
	if movement, ok := record.(resources.Movement); ok && schema.Shoppers.Has(w.Role) {
		return resources.ShownToShoppers(movement)
	}
	return record
}

func (w Writer) mode() string {
	if w.Site.TestMode {
		return "test"
	}
	return "live"
}

func (w Writer) valueOf(g *graph.Graph, attribute *Attribute, record schema.Record) any {
	if attribute.fact != "" {
		fact, _ := g.Noted(record, attribute.fact)
		return w.whole(attribute.form(fact))
	}
	if f := attribute.Field; f != nil && f.QueryMasked && w.outgoing {
		return f.ShownTo(schema.Reader, record)
	} else if f != nil && (f.Masked || f.QueryMasked) {
		return f.ShownTo(w.Role, record)
	}
	return w.whole(attribute.value(record))
}

// whole makes a URL of a link's path, and leaves any other value as it is.
func (w Writer) whole(value any) any {
	if path, ok := value.(schema.Link); ok && path != "" {
		return w.Site.URL + string(path)
	}
	return value
}

// showsAttribute leaves out one that has not been looked up, unless the request names it.
func (w Writer) showsAttribute(g *graph.Graph, record schema.Record, attribute *Attribute) bool {
	if !attribute.Readers.Has(w.Role) {
		return false
	}
	if only, sparse := w.only(record); sparse {
		return slices.Contains(only, attribute.Name)
	}
	if attribute.fact == "" || attribute.always {
		return true
	}
	_, noted := g.Noted(record, attribute.fact)
	return noted
}

func (w Writer) showsRelationship(g *graph.Graph, record schema.Record, r *schema.Relationship) bool {
	only, sparse := w.only(record)
	if sparse && !slices.Contains(only, r.Name) {
		return false
	}
	if (sparse || !r.Quiet) && r.Readable(w.Role) {
		return true
	}
	_, included := g.Linked(record, r)
	return included && (r.Discreet || r.Readable(w.Role))
}

// only returns the fields that the request has named for a record's type, if it has.
func (w Writer) only(record schema.Record) (names []string, sparse bool) {
	if len(w.Fields) == 0 {
		return nil, false
	}
	names, sparse = w.Fields[record.Kind().Type]
	return names, sparse
}

// linked is a relationship.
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
	related, included := g.Linked(owner, r)
	switch included = included || r.Absent; {
	case included && r.Many:
		l.Data = Identifiers(related)
	case included:
		l.Data = Identifier(related)
	}
	return l
}
