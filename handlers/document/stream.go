package document

import (
	"bufio"
	"encoding/json"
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

// Stream writes the document that One or Many returns, with only one record's JSON in memory at a time.
func (w Writer) Stream(to io.Writer, g *graph.Graph, frame Frame) error {
	out := &stream{to: bufio.NewWriterSize(to, 16<<10)}
	list := func(records []schema.Record) {
		out.text("[")
		for i := 0; i < len(records) && out.err == nil; i++ {
			if i > 0 {
				out.text(",")
			}
			out.value(w.node(g, records[i]))
		}
		out.text("]")
	}
	out.text(`{"data":`)
	switch {
	case frame.Many:
		list(g.Primary)
	case len(g.Primary) > 0:
		out.value(w.node(g, g.Primary[0]))
	default:
		out.text("null")
	}
	if len(g.Included) > 0 {
		out.text(`,"included":`)
		list(g.Included)
	}
	if frame.Links != nil {
		out.text(`,"links":`)
		out.value(frame.Links)
	}
	if frame.Meta != nil {
		out.text(`,"meta":`)
		out.value(frame.Meta)
	}
	out.text("}")
	if out.err != nil {
		return out.err
	}
	return out.to.Flush()
}

// stream writes nothing after its first error.
type stream struct {
	to  *bufio.Writer
	err error
}

func (s *stream) text(text string) {
	if s.err == nil {
		_, s.err = s.to.WriteString(text)
	}
}

func (s *stream) value(value any) {
	if s.err != nil {
		return
	}
	var text []byte
	text, s.err = json.Marshal(value)
	if s.err == nil {
		_, s.err = s.to.Write(text)
	}
}
