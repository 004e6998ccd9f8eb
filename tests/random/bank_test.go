package random

import (
	"fmt"
	"io"
	"net/http"
	"sync"
	"sync/atomic"

	"rondo/fixtures"
)

// bank is an external gateway that keeps its own count of the customer's money.
type bank struct {
	// dry makes it decline every charge.
	dry atomic.Bool

	mu      sync.Mutex
	answers map[string]string
	taken   int64
}

func (b *bank) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body) // A call that was cut off does not parse.
	call, err := fixtures.Parse(body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	key := r.Header.Get("Idempotency-Key")
	for _, o := range call.Included {
		if o.Type == "orders" && b.answers[key] == "" {
			b.answers[key] = b.act(r.URL.Path, key, number(o, "total_amount_with_taxes_cents"))
		}
	}
	_, _ = io.WriteString(w, b.answers[key])
}

func (b *bank) act(operation, key string, amount int64) (answer string) {
	switch operation {
	case "/authorize":
		if b.dry.Load() {
			return `{"success":false,"error":{"code":"insufficient_funds","message":"Not enough funds"}}`
		}
		b.taken += amount
	case "/void", "/refund":
		b.taken -= amount
	}
	return fmt.Sprintf(`{"success":true,"data":{"transaction_token":%q,"amount_cents":%d}}`, key, amount)
}

// paid is what the customer has paid, less what they have had back.
func (b *bank) paid() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.taken
}
