package resources

import (
	"cmp"
	"errors"
	"fmt"

	"rondo/resources/money"
	"rondo/resources/pricing"
)

// Totals are what a gateway with sets_total has charged for an order.
type Totals struct {
	Amount int64
	// Tax and Shipping are parts of the amount. They are nil if the gateway has not said.
	Tax, Shipping *int64
	// Reference is the gateway's own order.
	Reference string
}

func (t Totals) parts() (tax, shipping int64) {
	return *cmp.Or(t.Tax, new(int64)), *cmp.Or(t.Shipping, new(int64))
}

// Check says why the totals cannot be an order's. What the order has taken over from earlier ones is a part of them too.
func (t Totals) Check(o *Order) error {
	tax, shipping := t.parts()
	format := func(amount int64) string { return money.Format(amount, o.CurrencyCode) }
	switch {
	case min(t.Amount, tax, shipping) < 0:
		return errors.New("an amount is negative")
	case max(t.Amount, tax, shipping) > money.Max:
		return errors.New("an amount is too large to hold")
	case tax+shipping > t.Amount:
		return fmt.Errorf("tax of %s and shipping of %s are more than the total of %s", format(tax), format(shipping), format(t.Amount))
	case tax+shipping+o.CarriedIn > t.Amount:
		return fmt.Errorf("the total of %s leaves out the %s that earlier orders have left to this one", format(t.Amount), format(o.CarriedIn))
	}
	if refusal := Orders.Field("reference").Check(t.Reference); refusal != nil {
		return fmt.Errorf("the reference %s", refusal.Detail)
	}
	return nil
}

// repeats reports whether the totals say nothing but what the order does.
func (t Totals) repeats(o *Order) bool {
	return t.Amount == o.TotalWithTaxes && *cmp.Or(t.Tax, &o.Tax) == o.Tax && *cmp.Or(t.Shipping, &o.Shipping) == o.Shipping
}

// Book makes some checked totals the order's. What is neither tax nor shipping is the price of its goods,
// in place of Rondo's own prices, discounts and fee. The lines share that as they shared the price before.
func (o *Order) Book(t Totals, lines []*LineItem) {
	o.Reference, o.TotalFromGateway = cmp.Or(t.Reference, o.Reference), true
	if t.repeats(o) {
		return
	}
	o.Tax, o.Shipping = t.parts()
	o.TotalWithTaxes, o.Total = t.Amount, t.Amount-o.CarriedIn
	if !o.TaxIncluded {
		o.Total -= o.Tax
	}
	goods, before := o.Total-o.Shipping, o.Subtotal+o.Discount
	o.Subtotal, o.Discount, o.PaymentFee = goods-o.Adjustment, 0, 0
	o.TaxRate, o.FreightTaxable, o.ShippingTax = "", false, 0

	weights := weightsOf(lines)
	prices, taxes := pricing.Spread(goods, weights), pricing.Spread(o.Tax, weights)
	for i, line := range lines {
		if o.SubscriptionID != "" && line.Own == nil {
			line.Own = &OwnPrice{Unit: line.Unit, Discount: line.Discount, Fixed: line.FixedPrice, Scaled: line.Scaled}
		}
		line.Total, line.Discount, line.Tax = prices[i]+line.Credit, 0, taxes[i]
		// A cart's lines keep their unit price, as their subscription takes that with it to any gateway.
		if o.SubscriptionID != "" && line.Quantity > 0 {
			line.Unit, line.Scaled = pricing.Share(line.Total, 1, line.Quantity), false
			line.FixedPrice = line.FixedPrice || !line.FirstOrder || line.Plan().Adjustment <= 0 // A setup fee still buys no time.
		}
	}
	if o.Change != nil && o.Change.Holdings != nil {
		o.Change.Holdings.Revalue(o.ID, o.Subtotal, before)
	}
}

// OwnPrice is what Book has replaced on a line.
type OwnPrice struct {
	Unit     int64 `json:"unit,omitempty"`
	Discount int64 `json:"discount,omitempty"`
	Fixed    bool  `json:"fixed,omitempty"`
	Scaled   bool  `json:"scaled,omitempty"`
}

// Unbook gives a line Rondo's own price again. Its order then has to be worked out afresh.
func (l *LineItem) Unbook() {
	if own := l.Own; own != nil {
		l.Unit, l.Discount, l.FixedPrice, l.Scaled, l.Own = own.Unit, own.Discount, own.Fixed, own.Scaled, nil
	}
}

// OwnAmounts returns a line's total and its discount as Rondo priced it, also where a gateway's total has taken their place.
func (l *LineItem) OwnAmounts() (total, discount int64) {
	if l.Own == nil {
		return l.Total, l.Discount
	}
	own := *l
	own.Unbook()
	total, _ = own.Line().Total() // It has been priced like this before.
	return total, own.Discount
}

// weightsOf returns what each line had to pay, or their quantities if they all cost nothing.
func weightsOf(lines []*LineItem) []int64 {
	nets, quantities := make([]int64, len(lines)), make([]int64, len(lines))
	var sum int64
	for i, line := range lines {
		nets[i], quantities[i] = line.Total+line.Discount-line.Credit, line.Quantity
		sum += nets[i]
	}
	if sum == 0 {
		return quantities
	}
	return nets
}

// Purpose tells a gateway that sets the total what an order is for. It could not price a proration from the lines.
func (o *Order) Purpose() string {
	switch {
	case o.SubscriptionID == "":
		return "checkout"
	case o.Change != nil:
		return "proration"
	case o.Extra:
		return "usage"
	}
	return "renewal"
}
