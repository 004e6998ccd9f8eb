package change

import (
	"rondo/resources/schema"
	"rondo/service/graph"
)

// Preload reads what the documents of many records include, so that each has nothing left to read.
func (c *Change) Preload(subjects []schema.Record, include ...string) {
	_, err := graph.Load(subjects, graph.NewInclude(include), c.source)
	c.Fail(err)
}

// Document renders a record as the change has left it.
func (c *Change) Document(subject schema.Record, include []string, role schema.Role) ([]byte, error) {
	g, err := graph.Load([]schema.Record{subject}, graph.NewInclude(include), c.source)
	if err != nil {
		return nil, err
	}
	return c.Shop.Render(role, g)
}

// source is a graph.Source that sees the change's own writes.
func (c *Change) source(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
	if r.Wide {
		return nil, nil
	}
	return c.Find(target, r.Foreign, keys...), nil
}
