package handlers

import (
	"net/http"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/service/memory"
	"rondo/service/sheet"
)

// customerExport answers with a file whatever the Accept header says.
func (s *server) customerExport(r *http.Request) (reply, error) {
	r.Header.Del("Accept")
	return s.api(resources.Customers, func(c *call) (reply, error) {
		write, err := s.Service.CustomerExport(r.Context(), c.who, mux.Vars(r)["id"])
		if err == nil {
			err = memory.Of(r.Context()).Stream(r.Context())
		}
		if err != nil {
			return reply{}, err
		}
		answer := reply{status: http.StatusOK, stream: write}
		return answer.with("Content-Type", exportMedia[sheet.JSONLines]).with("Content-Disposition", `attachment; filename="customer.jsonl"`), nil
	})(r)
}
