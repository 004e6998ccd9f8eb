package payment

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"iter"
	"net/http"
	"net/url"
	"strings"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

var (
	stripeCustomers     = collection{"/v1/customers", url.Values{}, []string{"invoice_settings.default_payment_method"}}
	stripeSubscriptions = collection{"/v1/subscriptions", url.Values{"status": {"all"}}, []string{"default_payment_method"}}
	stripeMethods       = collection{path: "/v1/payment_methods"}
)

// StripePayer is how Stripe Billing charges a customer, or one subscription.
type StripePayer struct {
	Email string
	// Card is nil without a default. Its Token is empty if the default is no card.
	Card *resources.Card
	// ByHand is true if invoices are sent, and Paused if they are not collected.
	ByHand, Paused bool
	// Intervals is how many days, weeks, months or years a subscription's period has.
	Intervals int
}

// Payers returns those of some customers that the account has, by id.
func (r *StripeReader) Payers(ctx context.Context, ids []string, progress func(int)) (map[string]StripePayer, error) {
	payers := map[string]StripePayer{}
	return payers, r.gather(ctx, stripeCustomers, ids, func(raw json.RawMessage) error {
		var c struct {
			ID, Email string
			Source    *stripe.PaymentSource `json:"default_source"`
			Settings  struct {
				Method *stripe.PaymentMethod `json:"default_payment_method"`
			} `json:"invoice_settings"`
		}
		if json.Unmarshal(raw, &c) != nil {
			return errUnreadable
		}
		payers[c.ID] = StripePayer{Email: c.Email, Card: defaultCard(c.Settings.Method, c.Source)}
		return nil
	}, progress)
}

type stripeRhythm struct {
	Count int `json:"interval_count"`
}

// SubscriptionPayers is Payers for subscriptions, which may each have a card of their own.
func (r *StripeReader) SubscriptionPayers(ctx context.Context, ids []string, progress func(int)) (map[string]StripePayer, error) {
	payers := map[string]StripePayer{}
	return payers, r.gather(ctx, stripeSubscriptions, ids, func(raw json.RawMessage) error {
		var s struct {
			ID         string
			Method     *stripe.PaymentMethod `json:"default_payment_method"`
			Source     *stripe.PaymentSource `json:"default_source"`
			Collection string                `json:"collection_method"`
			Pause      *struct{}             `json:"pause_collection"`
			Items      struct {
				Data []struct {
					Price struct{ Recurring stripeRhythm }
				}
			}
		}
		if json.Unmarshal(raw, &s) != nil {
			return errUnreadable
		}
		payer := StripePayer{Card: defaultCard(s.Method, s.Source), ByHand: s.Collection == "send_invoice", Paused: s.Pause != nil}
		if len(s.Items.Data) > 0 {
			payer.Intervals = s.Items.Data[0].Price.Recurring.Count
		}
		payers[s.ID] = payer
		return nil
	}, progress)
}

// Cards returns those of some tokens that the account has. One that is attached to no one has no CustomerToken, and one that is no card has no Token.
func (r *StripeReader) Cards(ctx context.Context, tokens []string, progress func(int)) (map[string]*resources.Card, error) {
	cards := map[string]*resources.Card{}
	return cards, r.gather(ctx, stripeMethods, tokens, func(raw json.RawMessage) error {
		var method stripe.PaymentMethod
		if json.Unmarshal(raw, &method) != nil {
			return errUnreadable
		}
		cards[method.ID] = &resources.Card{}
		if IsStripeCard(method.ID, string(method.Type)) {
			cards[method.ID] = cmp.Or(cardOf(method.Customer, &method), detailsOf(&method))
		}
		return nil
	}, progress)
}

// IsStripeCard reports whether a token can be charged as a card is. kind is its type, where that is known.
func IsStripeCard(token, kind string) bool {
	return token != "" && !strings.HasPrefix(token, "ba_") && (kind == "" || kind == "card" || kind == "link")
}

func defaultCard(method *stripe.PaymentMethod, source *stripe.PaymentSource) *resources.Card {
	if method == nil && source != nil {
		method = &stripe.PaymentMethod{ID: source.ID}
	}
	switch {
	case method == nil:
		return nil
	case !IsStripeCard(method.ID, string(method.Type)):
		return &resources.Card{}
	}
	return detailsOf(method)
}

// Subscriptions yields all that the account has, a page at a time, as JSON Lines.
// Each has its customer, its cards, its coupons and its products' names in it.
func (r *StripeReader) Subscriptions(ctx context.Context) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		names := map[string]string{}
		expand := []string{"default_payment_method", "customer", "customer.invoice_settings.default_payment_method", "discounts.source.coupon"}
		for page, err := range r.pages(ctx, stripeSubscriptions.path, stripeSubscriptions.filter, expand) {
			var lines bytes.Buffer
			for i := 0; i < len(page) && err == nil; i++ {
				err = r.writeSubscription(ctx, &lines, page[i], names)
			}
			if !yield(lines.Bytes(), err) || err != nil {
				return
			}
		}
	}
}

// object is any of Stripe's, with its numbers as they were written.
type object = map[string]any

func readObject(raw json.RawMessage) (o object, err error) {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	if decoder.Decode(&o) != nil {
		return nil, errUnreadable
	}
	return o, nil
}

// writeSubscription adds what a list cannot expand: the items past the first few, and each product's name.
func (r *StripeReader) writeSubscription(ctx context.Context, lines *bytes.Buffer, from listed, names map[string]string) error {
	subscription, err := readObject(from.raw)
	if err != nil {
		return err
	}
	items, _ := subscription["items"].(object)
	if items["has_more"] == true {
		raw, err := r.get(ctx, "/v1/subscription_items", url.Values{"subscription": {from.id}, "limit": {"100"}})
		if err == nil {
			items, err = readObject(raw)
		}
		if err != nil {
			return err
		}
		subscription["items"] = items
	}
	list, _ := items["data"].([]any)
	for _, each := range list {
		item, _ := each.(object)
		price, _ := item["price"].(object)
		if id, isID := price["product"].(string); isID {
			name, err := r.productName(ctx, id, names)
			if err != nil {
				return err
			}
			price["product"] = object{"id": id, "name": name}
		}
	}
	return json.NewEncoder(lines).Encode(subscription)
}

// productName asks once for each product. It is empty for one that is gone, or that the key may not read.
func (r *StripeReader) productName(ctx context.Context, id string, names map[string]string) (string, error) {
	if name, known := names[id]; known {
		return name, nil
	}
	var product struct{ Name string }
	raw, err := r.get(ctx, "/v1/products/"+url.PathEscape(id), nil)
	if err != nil && !wasRefused(err, http.StatusNotFound) && !wasRefused(err, http.StatusForbidden) {
		return "", err
	}
	_ = json.Unmarshal(raw, &product) // It goes by its price's id without a name.
	names[id] = product.Name
	return product.Name, nil
}
