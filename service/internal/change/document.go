package change

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"

	"rondo/resources/schema"
	"rondo/service/graph"
)

const (
	// maxIncludedReads is how many bytes of records one change reads only to include them.
	// Past it, one relationship can still read smallRead, so that a huge include does not cost the others theirs.
	maxIncludedReads = 8 << 20
	smallRead        = 128 << 10
)

// ErrTooLarge means that a document would be over its limit. The change has not failed.
var ErrTooLarge = errors.New("the document is too large")

// Preload reads what the documents of many records include, so that each has nothing left to read.
func (c *Change) Preload(subjects []schema.Record, include ...string) {
	_, err := graph.Load(subjects, graph.NewInclude(include), c.source)
	c.Fail(err)
}

// PreloadIfSmall is Preload for DocumentWithin. It reports false if it stopped at records that are too large.
func (c *Change) PreloadIfSmall(subjects []schema.Record, include ...string) bool {
	_, err := graph.Load(subjects, graph.NewInclude(include), c.smallSource)
	return err == nil
}

// DocumentWithin renders a record as the change has left it. It gives up with ErrTooLarge
// as soon as it can tell that this takes more than limit bytes: while reading, or before rendering.
func (c *Change) DocumentWithin(limit int, subject schema.Record, include []string, role schema.Role) ([]byte, error) {
	g, err := graph.Load([]schema.Record{subject}, graph.NewInclude(include), c.smallSource)
	if err != nil {
		return nil, err
	}
	held := 0
	for _, record := range g.Included {
		held += schema.Size(record)
	}
	if held > limit {
		return nil, ErrTooLarge
	}
	document, err := c.Shop.Render(role, g)
	if len(document) > limit {
		return nil, ErrTooLarge
	}
	return document, err
}

// source is a graph.Source that sees the change's own writes.
func (c *Change) source(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
	if r.Wide {
		return nil, nil
	}
	stored, field := target.Stored(r.Foreign)
	return target.Show(c.Find(stored, field, keys...)), nil
}

// smallSource is source within maxIncludedReads. Its only error is ErrTooLarge.
func (c *Change) smallSource(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
	if r.Wide {
		return nil, nil
	}
	stored, field := target.Stored(r.Foreign)
	spent, fits := c.FetchWithin(max(maxIncludedReads-c.includedReads, smallRead), stored, field, keys...)
	if !fits {
		return nil, ErrTooLarge
	}
	c.includedReads += spent
	return c.source(r, target, keys)
}

// WithMeta adds members to a document's top-level meta.
func WithMeta(document []byte, members map[string]any) ([]byte, error) {
	var parts map[string]json.RawMessage
	err := json.Unmarshal(document, &parts)
	meta := map[string]any{}
	if err == nil && parts["meta"] != nil {
		err = json.Unmarshal(parts["meta"], &meta)
	}
	if err == nil {
		maps.Copy(meta, members)
		parts["meta"], err = json.Marshal(meta)
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(parts)
}

// Omitting is the meta of a document that goes without some includes, to stay within a limit.
func Omitting(includes []string, limit int) map[string]any {
	return map[string]any{
		"includes_omitted": true,
		"omitted_includes": append([]string{}, includes...),
		"detail":           fmt.Sprintf("the whole document is too large for the limit of %d bytes; read what is omitted from the API", limit),
	}
}
