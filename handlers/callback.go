package handlers

import (
	"context"
	"net/http"

	"github.com/gorilla/mux"
)

// These routes take no token: the gateway's signature is its proof.

func (s *server) callback(r *http.Request) (reply, error) {
	return fromGateway(r, "X-CommerceLayer-Signature", s.Service.Callback)
}

func (s *server) stripeEvent(r *http.Request) (reply, error) {
	return fromGateway(r, "Stripe-Signature", s.Service.StripeEvent)
}

func fromGateway(r *http.Request, header string, take func(ctx context.Context, gatewayID string, body []byte, signature string) error) (reply, error) {
	body, err := readSigned(r)
	if err == nil {
		err = take(r.Context(), mux.Vars(r)["id"], body, r.Header.Get(header))
	}
	if err != nil {
		return reply{}, err
	}
	return plainJSON(map[string]bool{"success": true})
}
