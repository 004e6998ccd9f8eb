package handlers

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/google/jsonapi"

	"rondo/handlers/document"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/graph"
	"rondo/service/memory"
)

const (
	// A document of more records or bytes than these is written as it is sent.
	fewRecords = 25
	fewBytes   = 64 << 10
	// maxWriteAnswer is the JSON of a write's answer, which is kept whole for its Idempotency-Key.
	maxWriteAnswer = 4 << 20
	// keptRatio is the copies that keeping it takes.
	keptRatio = 3
)

var errLongAnswer = fmt.Errorf("the answer to a write can have at most %d MiB", maxWriteAnswer>>20)

// document answers with a graph.
func (c *call) document(g *graph.Graph, frame document.Frame) (reply, error) {
	write := func(out io.Writer) error { return c.writer.Stream(out, g, frame) }
	if !isSmall(g) {
		return reply{status: http.StatusOK, stream: write}.with("Content-Type", jsonapi.MediaType), nil
	}
	var body bytes.Buffer
	err := write(&body)
	return reply{status: http.StatusOK, body: body.Bytes()}, err
}

func isSmall(g *graph.Graph) bool {
	if len(g.Primary)+len(g.Included) > fewRecords {
		return false
	}
	size := 0
	for _, record := range slices.Concat(g.Primary, g.Included) {
		size += schema.Size(record)
	}
	return size <= fewBytes
}

// written answers for a change that has committed. That must not look like a failure,
// so if its includes cannot be given it goes without them, and says why.
func (s *server) written(c *call, status int, include graph.Include, record schema.Record) (reply, error) {
	var frame document.Frame
	if len(include) > 0 {
		body, err := s.withIncludes(c, include, record)
		if err == nil {
			return reply{status: status, body: body}, nil
		}
		why := "they could not be read"
		if problem.Of(err) != nil || errors.Is(err, errLongAnswer) {
			why = err.Error()
		} else {
			s.Log.ErrorContext(c.Context(), "the includes of an answer could not be read", "error", err)
		}
		frame.Meta = &jsonapi.Meta{"includes_omitted": true, "detail": "the change is saved, but its includes need a GET: " + why}
	}
	g, err := s.graphOf(c, []schema.Record{record}, nil)
	if err != nil {
		g = &graph.Graph{Primary: []schema.Record{record}} // It goes without what is looked up.
	}
	var body bytes.Buffer
	err = c.writer.Stream(&body, g, frame)
	return reply{status: status, body: body.Bytes()}, err
}

func (s *server) withIncludes(c *call, include graph.Include, record schema.Record) ([]byte, error) {
	g, err := s.graphOf(c, []schema.Record{record}, include)
	if err != nil {
		return nil, err
	}
	body := &keptBody{ctx: c.Context()}
	err = c.writer.Stream(body, g, document.Frame{})
	return body.text, err
}

// keptBody is a buffer that the request's claim pays for.
type keptBody struct {
	ctx  context.Context //nolint:containedctx // It lives within one request.
	text []byte
}

func (b *keptBody) Write(part []byte) (int, error) {
	if len(b.text)+len(part) > maxWriteAnswer {
		return 0, errLongAnswer
	}
	if err := memory.Of(b.ctx).Hold(b.ctx, keptRatio*len(part)); err != nil {
		return 0, err
	}
	b.text = append(b.text, part...)
	return len(part), nil
}
