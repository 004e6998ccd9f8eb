package resources

import (
	"cmp"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// expiryNotice is how long before a card expires its event goes out.
const expiryNotice = 30 * 24 * time.Hour

// CustomerPaymentSource is an entry in a customer's wallet: the gateway's
// tokens for a card that can be charged again.
type CustomerPaymentSource struct {
	schema.Base
	Name          string    `attr:"name" write:"customer" personal:"clear"`
	CustomerToken string    `attr:"customer_token" write:"admin" read:"owner" secret:"text" personal:"clear"`
	Token         string    `attr:"payment_source_token" write:"admin" read:"owner" rule:"max=2048" secret:"text" personal:"clear"`
	ExpiresAt     time.Time `attr:"expires_at" write:"admin" personal:"clear"`
	Brand         string    `attr:"brand" write:"admin" personal:"clear"`
	Last4         string    `attr:"last4" write:"admin" rule:"max=4" personal:"clear"`
	// ExpMonth and ExpYear are ExpiresAt as the card has it.
	ExpMonth *int64 `attr:"exp_month" write:"admin" rule:"min=1,max=12" personal:"clear"`
	ExpYear  *int64 `attr:"exp_year" write:"admin" rule:"min=2000,max=9998" personal:"clear"`
	// Detached is true once the gateway has said that it no longer has the card.
	Detached bool `attr:"detached"`

	CustomerID      string `rel:"customer>customers" write:"customer,once" rule:"required" gone:"delete"`
	PaymentMethodID string `rel:"payment_method>payment_methods" write:"admin" gone:"clear"`
	PaymentSourceID string `rel:"payment_source>wire_transfers|external_payments|stripe_payments" write:"customer,once"`

	// WarnedOf is the expiry that has been announced. Idle is true if its time came while no subscription used the card.
	WarnedOf time.Time `db:"warned_of"`
	Idle     bool      `db:"idle"`
	DueAt    time.Time `db:"due_at"`
	// HeardAt is the time of the gateway's newest event about the card.
	HeardAt time.Time `db:"heard_at"`
}

// CustomerPaymentSources declares CustomerPaymentSource.
var CustomerPaymentSources = schema.Declare[*CustomerPaymentSource](schema.Kind{
	Type:  "customer_payment_sources",
	About: "An entry in a customer's wallet: a gateway's tokens, never a card number.",
	Ops:   schema.All, Customers: schema.All,
	PartOf:  "customer",
	Indexes: []schema.Index{schema.By("customer_id"), schema.By("due_at"), schema.By("payment_source_token")},
})

// Kind implements schema.Record.
func (*CustomerPaymentSource) Kind() *schema.Kind { return CustomerPaymentSources }

// Validate implements schema.Validator.
func (e *CustomerPaymentSource) Validate() error { return checkToken(e.Token) }

// Derive implements schema.Deriver.
func (e *CustomerPaymentSource) Derive() {
	e.DueAt, e.ExpMonth, e.ExpYear = time.Time{}, nil, nil
	if !e.ExpiresAt.IsZero() {
		e.ExpMonth, e.ExpYear = new(int64(e.GoodThrough().Month())), new(int64(e.GoodThrough().Year()))
	}
	if !e.ExpiresAt.IsZero() && !e.ExpiresAt.Equal(e.WarnedOf) && !e.Idle && !e.Detached {
		e.DueAt = e.ExpiresAt.Add(-expiryNotice)
	}
}

// GoodThrough returns the last instant that the card can be used, which is in the month printed on it.
func (e *CustomerPaymentSource) GoodThrough() time.Time { return e.ExpiresAt.Add(-time.Millisecond) }

// Card returns the entry's tokens.
func (e *CustomerPaymentSource) Card() Card {
	return Card{Name: e.Name, CustomerToken: e.CustomerToken, Token: e.Token, ExpiresAt: e.ExpiresAt, Brand: e.Brand, Last4: e.Last4}
}

// Keep puts a card in the entry. A name or an expiry that the entry has stands.
func (e *CustomerPaymentSource) Keep(card Card) {
	e.CustomerToken, e.Token = card.CustomerToken, card.Token
	e.Name, e.ExpiresAt = cmp.Or(e.Name, card.Name), cmp.Or(e.ExpiresAt, card.ExpiresAt)
	e.Brand, e.Last4 = cmp.Or(e.Brand, card.Brand), cmp.Or(e.Last4, card.Last4)
}

// Renew takes the details of a card that its bank has issued again. A name that the customer gave it stands.
func (e *CustomerPaymentSource) Renew(card Card) {
	if e.Name == e.Brand+" "+e.Last4 {
		e.Name = card.Name
	}
	e.Brand, e.Last4, e.ExpiresAt = card.Brand, card.Last4, card.ExpiresAt
}

// Usable reports whether the card is still there, and has not expired. A nil entry is not.
func (e *CustomerPaymentSource) Usable(now time.Time) bool {
	return e != nil && !e.Detached && !Reached(e.ExpiresAt, now)
}

// Pays reports whether a method can charge the entry without the customer. A nil entry pays nothing.
func (e *CustomerPaymentSource) Pays(method *PaymentMethod) bool {
	return e != nil && e.Token != "" && (e.PaymentMethodID == "" || e.PaymentMethodID == method.ID) &&
		(e.CustomerToken != "" || method.SourceType != StripePayments.Type)
}

// checkToken refuses what can only be a card number: one that passes the Luhn
// check and is written in groups. Some providers' tokens are plain digits that pass it too.
func checkToken(token string) error {
	groups := strings.FieldsFunc(token, func(r rune) bool { return r == ' ' || r == '-' })
	digits := strings.Join(groups, "")
	if len(groups) < 3 || len(groups[0]) != 4 || len(digits) < 13 || len(digits) > 19 || strings.Trim(digits, "0123456789") != "" {
		return nil
	}
	sum := 0
	for i := range len(digits) {
		n := int(digits[len(digits)-1-i]-'0') << (i % 2)
		sum += n/10 + n%10
	}
	if sum%10 != 0 {
		return nil
	}
	return problem.Invalid("payment_source_token", "is a card number, which Rondo never takes; send the gateway's token for the card")
}
