// Package pricing works out the amounts of an order. Carts and renewals both use it.
package pricing

import (
	"errors"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
)

// ErrOverflow means that an amount would pass money.Max.
var ErrOverflow = errors.New("the total is too large to hold")

// Line is a quantity at a unit price.
type Line struct{ Quantity, Unit int64 }

// Total returns the quantity times the unit price.
func (l Line) Total() (int64, error) {
	if l.Unit != 0 && l.Quantity > money.Max/l.Unit {
		return 0, ErrOverflow
	}
	return l.Quantity * l.Unit, nil
}

// Subtotal returns the sum of the lines' totals.
func Subtotal(lines []Line) (int64, error) {
	var sum int64
	for _, line := range lines {
		total, err := line.Total()
		if sum += total; err != nil || sum > money.Max {
			return 0, ErrOverflow
		}
	}
	return sum, nil
}

// Shipping is the price of a shipping method.
type Shipping struct {
	Price int64
	// FreeOver, if set, is the subtotal from which shipping is free.
	FreeOver *int64
}

// For returns what shipping costs an order with this subtotal.
func (s Shipping) For(subtotal int64) int64 {
	if s.FreeOver != nil && subtotal >= *s.FreeOver {
		return 0
	}
	return s.Price
}

// Terms is everything but the lines that decides an order's amounts.
type Terms struct {
	TaxRate     decimal.Decimal
	TaxIncluded bool
	Shipping    Shipping
	PaymentFee  int64
}

// LineAmounts are the amounts of one line.
type LineAmounts struct{ Total, Tax int64 }

// Quote is the amounts of an order. Due is what the customer pays.
type Quote struct {
	Lines                                           []LineAmounts
	Subtotal, Shipping, PaymentFee, Tax, Total, Due int64
}

// Price works out an order. Tax is rounded half up on each line, and the
// order's is the sum of its lines. Shipping and the payment fee are not taxed.
func Price(lines []Line, terms Terms) (Quote, error) {
	subtotal, err := Subtotal(lines)
	if err != nil {
		return Quote{}, err
	}
	quote := Quote{Subtotal: subtotal}
	for _, line := range lines {
		total := line.Quantity * line.Unit
		amounts := LineAmounts{Total: total, Tax: terms.taxOn(total)}
		quote.Lines = append(quote.Lines, amounts)
		quote.Tax += amounts.Tax
	}
	if len(lines) > 0 {
		quote.Shipping, quote.PaymentFee = terms.Shipping.For(subtotal), terms.PaymentFee
	}
	quote.Total = quote.Subtotal + quote.Shipping + quote.PaymentFee
	quote.Due = quote.Total
	if !terms.TaxIncluded {
		quote.Due += quote.Tax
	}
	if quote.Due > money.Max {
		return Quote{}, ErrOverflow
	}
	return quote, nil
}

func (t Terms) taxOn(amount int64) int64 {
	if t.TaxRate.IsZero() {
		return 0
	}
	base := decimal.NewFromInt(1)
	if t.TaxIncluded {
		base = base.Add(t.TaxRate)
	}
	return decimal.NewFromInt(amount).Mul(t.TaxRate).DivRound(base, 0).IntPart()
}
