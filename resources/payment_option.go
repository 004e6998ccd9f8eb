package resources

import (
	"time"

	"rondo/resources/schema"
)

// PaymentOption is a saved card or an offline method that can pay a subscription's next order. It is never stored, and has the id of that card or method.
type PaymentOption struct {
	schema.Base
	Way  string `attr:"kind" rule:"oneof=card|offline"`
	Name string `attr:"name"`
	// Current is true of the one that the subscription is paid by.
	Current       bool      `attr:"current"`
	MethodID      string    `attr:"payment_method_id"`
	WalletEntryID string    `attr:"customer_payment_source_id"`
	Brand         string    `attr:"brand"`
	Last4         string    `attr:"last4"`
	ExpiresAt     time.Time `attr:"expires_at"`
	CurrencyCode  string    `attr:"currency_code"`
	Fee           int64     `attr:"price_amount_cents"`
	Instructions  string    `attr:"instructions"`
	// Fields are what its method asks for in the subscription's payment_fields.
	Fields []PlanField `attr:"fields"`

	SubscriptionID string
	// Answers are the values that the subscription has for them.
	Answers schema.Object
}

// PaymentOptions declares PaymentOption.
var PaymentOptions = schema.Declare[*PaymentOption](schema.Kind{
	Type: "payment_options", About: "A saved card or an offline method that can pay a subscription's next order.",
})

// Kind implements schema.Record.
func (*PaymentOption) Kind() *schema.Kind { return PaymentOptions }

// Path implements schema.Located.
func (o *PaymentOption) Path() string {
	return "/api/order_subscriptions/" + o.SubscriptionID + "/payment_options"
}

// PaymentOption describes a way to pay for the subscription. The card is nil for an offline method.
func (s *Subscription) PaymentOption(method *PaymentMethod, card *CustomerPaymentSource) *PaymentOption {
	option := &PaymentOption{
		Base: schema.Base{ID: method.ID, CreatedAt: method.CreatedAt, UpdatedAt: method.UpdatedAt},
		Way:  "offline", Name: method.Name, Current: method.ID == s.PaymentMethodID, MethodID: method.ID,
		CurrencyCode: s.CurrencyCode, Fee: method.Price, Instructions: method.Instructions, Fields: method.Asks(),
		SubscriptionID: s.ID, Answers: s.PaymentFields,
	}
	if card != nil {
		option.Base = schema.Base{ID: card.ID, CreatedAt: card.CreatedAt, UpdatedAt: card.UpdatedAt}
		option.Way, option.Name, option.WalletEntryID = "card", card.Name, card.ID
		option.Brand, option.Last4, option.ExpiresAt = card.Brand, card.Last4, card.ExpiresAt
		option.Current = option.Current && card.ID == s.WalletEntryID
	}
	return option
}

// Behind reports whether the subscription owes money that has been asked for, or was stopped for not paying it.
func (s *Subscription) Behind() bool {
	return s.UnpaidOrderID != "" || s.Debts != nil || s.Arrears || s.StatusReason == PaymentFailed
}
