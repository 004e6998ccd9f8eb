package handlers

import (
	"net/http"

	"github.com/gorilla/mux"
)

// callback takes no token: the gateway's signature is its proof.
func (s *server) callback(r *http.Request) (reply, error) {
	body, err := readSigned(r)
	if err == nil {
		err = s.Service.Callback(r.Context(), mux.Vars(r)["id"], body, r.Header.Get("X-CommerceLayer-Signature"))
	}
	if err != nil {
		return reply{}, err
	}
	return plainJSON(map[string]bool{"success": true})
}
