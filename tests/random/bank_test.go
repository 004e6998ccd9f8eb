package random

import (
	"cmp"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"sync"

	"rondo/fixtures"
)

// answer is what the bank says to a charge. Most are the code of a decline.
type answer string

const (
	approved  answer = "approved"
	dry       answer = "insufficient_funds"
	expired   answer = "expired_card"
	barred    answer = "do_not_try_again"
	challenge answer = "authentication_required"
	// noCapture authorizes a charge, and declines its capture.
	noCapture answer = "capture_declined"
	// wrongKey is the merchant's fault.
	wrongKey answer = "bad_api_key"
)

// remedies has the declines that are not retried, with what each asks of the customer.
var remedies = map[answer]string{expired: "replace_card", barred: "replace_card", challenge: "authenticate"}

// charge is one time that the bank was asked to authorize an order.
type charge struct {
	order, card string
	answer      answer
}

// payment is the bank's count of one order's money.
type payment struct {
	// token is that of the last authorization.
	token string
	// held is what was authorized, less what was voided or refunded.
	held, refunded     int64
	captured, disputed bool
	// set is the total that the bank last gave the order, if it has priced that.
	set int64
}

// bank is an external gateway that keeps its own count of the customer's money.
type bank struct {
	settings settings
	mu       sync.Mutex
	says     answer
	answers  map[string]fields
	payments map[string]payment
	pages    map[string]*page
	charges  []charge
}

func newBank(chosen settings) *bank {
	return &bank{settings: chosen, says: approved, answers: map[string]fields{}, payments: map[string]payment{}, pages: map[string]*page{}}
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
	switch {
	case b.answers[key] != nil:
	case r.URL.Path == "/session":
		b.answers[key] = b.host(r.Header.Get("X-CommerceLayer-Topic"), "http://"+r.Host, call.Data[0])
	default:
		b.answers[key] = b.act(r.URL.Path, key, call)
	}
	_ = json.NewEncoder(w).Encode(b.answers[key])
}

func (b *bank) act(operation, key string, call fixtures.Document) fields {
	o := call.Included[slices.IndexFunc(call.Included, func(r *resource) bool { return r.Type == "orders" })]
	p, amount := b.payments[o.ID], number(o, "total_amount_with_taxes_cents")
	result := fields{"transaction_token": key}
	switch operation {
	case "/authorize":
		b.charges = append(b.charges, charge{o.ID, call.Data[0].Text("payment_source_token"), b.says})
		if !b.authorizes() {
			return refusal(b.says)
		}
		if call.Meta["purpose"] == "renewal" && amount != p.set {
			amount = b.price(o, result)
			p.set = amount
		}
		p.token, p.held = key, p.held+amount
	case "/capture":
		if b.says == noCapture {
			return refusal(b.says)
		}
		p.captured = true
	case "/void":
		p.held -= amount
	case "/refund":
		amount = cmp.Or(number(&resource{Attributes: call.Meta}, "amount_cents"), amount)
		p.held, p.refunded = p.held-amount, p.refunded+amount
	}
	b.payments[o.ID] = p
	result["amount_cents"] = amount
	return success(result)
}

func (b *bank) authorizes() bool { return b.says == approved || b.says == noCapture }

func success(data fields) fields { return fields{"success": true, "data": data} }

func refusal(code answer) fields {
	why := fields{"code": code, "message": "The bank says no"}
	if code == wrongKey {
		why["fault"] = "merchant"
	}
	return fields{"success": false, "error": why}
}

func (b *bank) say(a answer) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.says = a
}

func (b *bank) saying() answer {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.says
}

// newCharges returns those since it was last called.
func (b *bank) newCharges() []charge {
	b.mu.Lock()
	defer b.mu.Unlock()
	charges := b.charges
	b.charges = nil
	return charges
}

func (b *bank) payment(orderID string) payment {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.payments[orderID]
}

// dispute gives the customer back what is left of an order's money, or takes that from them again.
func (b *bank) dispute(orderID string, disputed bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	p := b.payments[orderID]
	p.disputed = disputed
	b.payments[orderID] = p
}

// cost is what the payment has cost the customer.
func (p payment) cost() int64 {
	if p.disputed {
		return 0
	}
	return p.held
}

// paid is what the customer has paid, less what they have had back.
func (b *bank) paid() (sum int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, p := range b.payments {
		sum += p.cost()
	}
	return sum
}
