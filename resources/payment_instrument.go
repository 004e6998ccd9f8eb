package resources

import (
	"cmp"
	"strconv"
)

// Instrument is what may be shown of the card behind a payment source. Its members are texts, as Commerce Layer's apps insist.
type Instrument struct {
	Issuer string `json:"issuer_type"`
	Brand  string `json:"card_type,omitempty"`
	Last4  string `json:"card_last_digits,omitempty"`
	Month  string `json:"card_expiry_month,omitempty"`
	Year   string `json:"card_expiry_year,omitempty"`
}

// Instrument returns nil if nothing is known of the card but its tokens.
func (c Card) Instrument() *Instrument {
	if c.Brand == "" && c.Last4 == "" && c.ExpiresAt.IsZero() {
		return nil
	}
	i := &Instrument{Issuer: "card", Brand: c.Brand, Last4: c.Last4}
	if printed := c.ExpiresAt.Add(-1); !c.ExpiresAt.IsZero() {
		i.Month, i.Year = strconv.Itoa(int(printed.Month())), strconv.Itoa(printed.Year())
	}
	return i
}

// SourceDetails describes an order's payment source without its tokens.
type SourceDetails struct {
	Type       string       `json:"type"`
	MethodType string       `json:"payment_method_type,omitempty"`
	Card       *CardDetails `json:"payment_method_details,omitempty"`
}

// CardDetails is an Instrument as an order shows it.
type CardDetails struct {
	Brand string `json:"brand,omitempty"`
	Last4 string `json:"last4,omitempty"`
	Month int64  `json:"exp_month,omitempty"`
	Year  int64  `json:"exp_year,omitempty"`
}

func detailsOf(source PaymentSource) *SourceDetails {
	details := &SourceDetails{Type: source.Kind().Type}
	if i := source.Payment().Instrument; i != nil {
		details.MethodType, details.Card = i.Issuer, &CardDetails{Brand: i.Brand, Last4: i.Last4}
		details.Card.Month, _ = strconv.ParseInt(i.Month, 10, 64) // None reads as 0, and is left out.
		details.Card.Year, _ = strconv.ParseInt(i.Year, 10, 64)
	}
	return details
}

// NoteCard keeps what is known of the card with which the order is paid, on the order and on its source.
func (o *Order) NoteCard(source PaymentSource, card Card) {
	source.Payment().Instrument = cmp.Or(card.Instrument(), source.Payment().Instrument)
	o.PayWith(source)
}

// AsSource returns the entry as a payment source of no order, under its own id. It is nil for a method that takes no card.
func (e *CustomerPaymentSource) AsSource(method *PaymentMethod) CardSource {
	source, isCard := Catalog.Kind(method.SourceType).New().(CardSource)
	if !isCard {
		return nil
	}
	head := source.Head()
	head.ID, head.Version, head.CreatedAt, head.UpdatedAt = e.ID, e.Version, e.CreatedAt, e.UpdatedAt
	source.UseCard(e.Card())
	source.Payment().Instrument = e.Card().Instrument()
	return source
}
