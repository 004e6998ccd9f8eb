package document

import (
	"io"

	"github.com/google/jsonapi"

	"rondo/resources/schema"
	"rondo/service/graph"
)

// Frame is what a document has besides its records.
type Frame struct {
	// Many makes the primary data a list.
	Many  bool
	Links *jsonapi.Links
	Meta  *jsonapi.Meta
}

// chunk is how many bytes a stream gathers before it writes them.
const chunk = 16 << 10

// Stream writes the document that One or Many returns, with little more than one record's JSON in memory at a time.
func (w Writer) Stream(to io.Writer, g *graph.Graph, frame Frame) error {
	e := &encoder{Writer: w, graph: g, out: make([]byte, 0, chunk/2)}
	flush := func() {
		if e.err == nil {
			_, e.err = to.Write(e.out)
		}
		e.out = e.out[:0]
	}
	e.document(frame, func(record schema.Record) {
		e.record(record)
		if len(e.out) >= chunk {
			flush()
		}
	})
	flush()
	return e.err
}
