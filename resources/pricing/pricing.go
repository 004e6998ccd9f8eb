// Package pricing works out the amounts of an order. Carts, renewals and previews all use it.
package pricing

import (
	"errors"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
)

// ErrOverflow means that an amount would pass money.Max.
var ErrOverflow = errors.New("the total is too large to hold")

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
	// FreightTaxable puts tax on shipping too.
	FreightTaxable bool
	Shipping       Shipping
	PaymentFee     int64
	Reductions     []Reduction
}

// LineAmounts are the amounts of one line. Total is before its discount and credit.
type LineAmounts struct{ Total, Discount, Credit, Tax int64 }

func (l LineAmounts) net() int64 { return l.Total - l.Discount - l.Credit }

// Quote is the amounts of an order, none of them negative. Due is what the customer pays.
type Quote struct {
	Lines                                                             []LineAmounts
	Subtotal, Discount, Credit, Shipping, PaymentFee, Tax, Total, Due int64
	// ShippingTax is the part of Tax that is not the lines'.
	ShippingTax int64
}

// Price works out an order. Tax is on what each line has left after its reductions, rounded
// half up, and the order's is the sum of its lines. Shipping is one more line if it is taxable. The payment fee is not taxed.
func Price(lines []Line, terms Terms) (Quote, error) {
	subtotal, err := Subtotal(lines)
	if err != nil {
		return Quote{}, err
	}
	quote := Quote{Subtotal: subtotal, Lines: make([]LineAmounts, len(lines))}
	for i, line := range lines {
		quote.Lines[i].Total, _ = line.Total() // Subtotal has checked it.
	}
	reduce(quote.Lines, terms.Reductions)
	for i, line := range quote.Lines {
		quote.Lines[i].Tax = terms.taxOn(line.net())
		quote.Discount, quote.Credit, quote.Tax = quote.Discount+line.Discount, quote.Credit+line.Credit, quote.Tax+quote.Lines[i].Tax
	}
	if len(lines) > 0 {
		quote.Shipping, quote.PaymentFee = terms.Shipping.For(subtotal), terms.PaymentFee
	}
	if terms.FreightTaxable {
		quote.ShippingTax = terms.taxOn(quote.Shipping)
		quote.Tax += quote.ShippingTax
	}
	quote.Total = quote.Subtotal - quote.Discount - quote.Credit + quote.Shipping + quote.PaymentFee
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
