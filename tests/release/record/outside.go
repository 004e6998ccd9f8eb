package main

import (
	"io"
	"net/http"
	"sync/atomic"

	"rondo/fixtures"
)

const webhookPath = "/webhooks"

// outside is the shop's bank and its webhook endpoint.
type outside struct {
	// failing makes the bank decline, and the endpoint answer 500.
	failing atomic.Bool
}

func (o *outside) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	isWebhook, failing := r.URL.Path == webhookPath, o.failing.Load()
	switch {
	case isWebhook && failing:
		w.WriteHeader(http.StatusInternalServerError)
	case isWebhook:
		w.WriteHeader(http.StatusOK)
	case failing:
		_, _ = io.WriteString(w, `{"success":false,"error":{"code":"insufficient_funds","message":"The card has insufficient funds"}}`)
	default:
		fixtures.Bank(w, r)
	}
}
