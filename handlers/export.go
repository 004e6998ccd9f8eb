package handlers

import (
	"io"
	"net/http"
	"strings"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/memory"
	"rondo/service/sheet"
	"rondo/store"
)

var exportMedia = map[string]string{sheet.CSV: "text/csv; charset=utf-8", sheet.JSONLines: "application/x-ndjson"}

// export answers with a file whatever the Accept header says, as its URL names the format.
func (s *server) export(r *http.Request) (reply, error) {
	r.Header.Del("Accept")
	return s.api(resources.Exports, func(c *call) (reply, error) {
		if err := c.who.May(schema.Read, resources.Exports); err != nil {
			return reply{}, err
		}
		format := mux.Vars(r)["format"]
		kind, err := resources.PublicKind(mux.Vars(r)["type"])
		if err != nil {
			return reply{}, problem.New(problem.NotFound, "%s", problem.Of(err)[0].Detail)
		}
		if err := c.who.May(schema.List, kind); err != nil {
			return reply{}, err
		}
		for name := range r.URL.Query() {
			if name != "sort" && !strings.HasPrefix(name, "filter") {
				return reply{}, problem.New(problem.ParamNotAllowed, "%q is not a parameter of an export, which takes filters and sort", problem.Clip(name)).In(problem.Clip(name))
			}
		}
		q, err := c.query([]*schema.Kind{kind}, true)
		if err != nil {
			return reply{}, err
		}
		if err := memory.Of(r.Context()).Stream(r.Context()); err != nil {
			return reply{}, err
		}
		answer := reply{status: http.StatusOK, stream: func(out io.Writer) error {
			return s.Service.Export(r.Context(), c.who, store.Query{Kind: kind, Where: q.filters, Sort: q.sort}, format, out)
		}}
		return answer.with("Content-Type", exportMedia[format]).with("Content-Disposition", `attachment; filename="`+kind.Type+"."+format+`"`), nil
	})(r)
}

// patient gives a client its whole timeout for an answer, from when that is ready, and for each part of a download.
type patient struct {
	http.ResponseWriter
	server *server
	began  bool
}

func (p *patient) Write(part []byte) (int, error) {
	if !p.began || p.Header().Get("Content-Disposition") != "" {
		_ = http.NewResponseController(p.ResponseWriter).SetWriteDeadline(p.server.RealTime().Add(p.server.ClientTimeout))
	}
	p.began = true
	return p.ResponseWriter.Write(part)
}
