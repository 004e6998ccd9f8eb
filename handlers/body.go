package handlers

import (
	"context"
	"io"
	"net/http"

	"rondo/handlers/web"
	"rondo/service/memory"
)

const (
	// smallBody is how much of a body is read without asking for room.
	smallBody = 32 << 10
	// decodedRatio is how much more memory than its text a body can take, when it is all short names.
	decodedRatio = 16
	// stretch is how much of a long upload must arrive within the client's time to send.
	stretch = 1 << 20
)

// meteredBody has a large body wait for room to arrive in, and then for a turn to be decoded in.
// A client that sends slowly so keeps only other large bodies waiting.
type meteredBody struct {
	io.ReadCloser
	ctx      context.Context //nolint:containedctx // A body lives within one request.
	expected int
	read     int
	// waited starts the client's time to send afresh.
	waited        func()
	hasRoom, held bool
	// refusal is the answer to every read after the first that had it.
	refusal error
	// spools is true for a body that goes to disk past the memory that it expects, and so may be far longer.
	spools bool
}

func (s *server) metered(w http.ResponseWriter, r *http.Request) io.ReadCloser {
	body := &meteredBody{ReadCloser: r.Body, ctx: r.Context(), expected: int(r.ContentLength)}
	most := bodyLimit(r)
	if web.TakesFiles(r.URL.Path) {
		most, body.spools = web.MaxImportPost, true
	}
	if body.expected < 0 || body.expected > most {
		body.expected = most
	}
	body.waited = func() {
		_ = http.NewResponseController(w).SetReadDeadline(s.RealTime().Add(s.ClientTimeout))
	}
	return body
}

func (b *meteredBody) Read(p []byte) (int, error) {
	claim := memory.Of(b.ctx)
	if b.read > smallBody && !b.hasRoom && !b.held {
		b.hasRoom, b.refusal = true, claim.Receive(b.ctx, b.expected)
		b.waited()
		if b.refusal != nil {
			// A client that is cut off while it sends may never see the answer.
			_, _ = io.CopyN(io.Discard, b.ReadCloser, int64(b.expected))
		}
	}
	if b.refusal != nil {
		return 0, b.refusal
	}
	n, err := b.ReadCloser.Read(p)
	if b.spools && b.read/stretch < (b.read+n)/stretch {
		b.waited()
	}
	b.read += n
	if err == io.EOF && !b.held {
		b.held, b.refusal = true, claim.Hold(b.ctx, decodedRatio*min(b.read, web.MaxImportPost))
	}
	if b.refusal != nil {
		return 0, b.refusal
	}
	return n, err
}
