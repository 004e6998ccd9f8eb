package resources

import (
	"time"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Open reports whether the order is still a cart, and is not being paid for.
func (o *Order) Open() bool {
	return (o.Status == OrderDraft || o.Status == OrderPending) && !o.Paying()
}

// Paying reports whether a call to the order's gateway is still without a definite answer.
func (o *Order) Paying() bool { return o.AttemptID != "" }

// Stands reports whether the order was placed and has not been cancelled.
func (o *Order) Stands() bool { return o.Status == OrderPlaced || o.Status == OrderApproved }

// CheckEditable says why the order's contents cannot change, blaming field.
func (o *Order) CheckEditable(field string) error {
	if o.Status == OrderPending && o.Paying() {
		return problem.Invalid(field, "order %s is being paid for, and cannot be edited until the gateway has answered", o.Number)
	}
	if !o.Open() {
		return problem.Invalid(field, "order %s is %s, and can no longer be edited", o.Number, o.Status)
	}
	return nil
}

// CheckLinesEditable says why the line items of an open order cannot change.
func (o *Order) CheckLinesEditable(field string) error {
	if o.OpenRuns != nil || o.Extra {
		return problem.Invalid(field, "order %s is an unpaid renewal, which holds its stock; pay it or cancel it", o.Number)
	}
	return nil
}

// Reprice works out the amounts of a cart and its lines, and whether it is ready to place.
func (o *Order) Reprice(lines []*LineItem, terms pricing.Terms) error {
	priced := make([]pricing.Line, len(lines))
	o.SKUsCount, o.Ships = 0, false
	for i, line := range lines {
		priced[i] = line.Line()
		o.SKUsCount += line.Quantity
		o.Ships = o.Ships || !line.DoNotShip
	}
	if !o.Ships {
		terms.Shipping = pricing.Shipping{}
	}
	quote, err := pricing.Price(priced, terms)
	if err != nil {
		return problem.Invalid("quantity", "%v", err)
	}
	for i, line := range lines {
		amounts := quote.Lines[i]
		line.Unit, line.Total, line.Discount, line.Credit, line.Tax = priced[i].ShownUnit(), amounts.Total, -amounts.Discount, amounts.Credit, amounts.Tax
	}
	o.Discount, o.Adjustment = -quote.Discount, -quote.Credit
	o.Subtotal, o.Shipping, o.PaymentFee = quote.Subtotal, quote.Shipping, quote.PaymentFee
	o.Tax, o.Total, o.TotalWithTaxes = quote.Tax, quote.Total, quote.Due+o.CarriedIn-o.CarriedOut
	o.TaxRate, o.FreightTaxable, o.ShippingTax = terms.TaxRate.String(), terms.FreightTaxable, quote.ShippingTax
	o.Status, o.TotalFromGateway = OrderDraft, false
	if o.CustomerID != "" && len(lines) > 0 {
		o.Status = OrderPending
	}
	return nil
}

// PayWith makes source the order's payment source. Nil removes it.
func (o *Order) PayWith(source PaymentSource) {
	o.PaymentSourceID, o.PaymentSourceDetails = "", nil
	if source != nil {
		o.PaymentSourceID, o.PaymentSourceDetails = source.Head().ID, detailsOf(source)
	}
}

// CheckPlaceable lists what a cart still needs. The method is nil if it has none.
func (o *Order) CheckPlaceable(method *PaymentMethod) error {
	var problems problem.List
	if o.CustomerID == "" {
		problems.Add(problem.Invalid("customer_email", "the order needs a customer before it is placed"))
	}
	if o.SKUsCount == 0 && o.SubscriptionID == "" { // A renewal's only line can be of usage that there was none of.
		problems.Add(NoLines())
	}
	switch {
	case o.TotalWithTaxes == 0:
	case method == nil:
		problems.Add(problem.Invalid("payment_method", "the order needs a payment method before it is placed"))
	case o.PaymentSourceDetails == nil || o.PaymentSourceDetails.Type != method.SourceType:
		problems.Add(problem.Invalid("payment_source", "the order needs a payment source before it is placed: create one of type %s", method.SourceType))
	}
	return problems.Err()
}

// NoLines is the refusal to place an order that has nothing in it.
func NoLines() *problem.Problem {
	return problem.Invalid("line_items", "the order needs a line item before it is placed")
}

// CheckUnexpired refuses to place a cart whose time is up.
func (o *Order) CheckUnexpired(now time.Time) *problem.Problem {
	if Reached(o.ExpiresAt, now) {
		return problem.Invalid("expires_at", "the order expired at %s, and can no longer be placed", schema.FormatTime(o.ExpiresAt))
	}
	return nil
}

// Place records that the order's money is authorized, or that it needs none.
func (o *Order) Place(now time.Time) {
	o.Status, o.PlacedAt, o.PaymentStatus = OrderPlaced, now, Authorized
	if o.TotalWithTaxes == 0 {
		o.PaymentStatus = Free
	}
}

// Approve accepts a placed order. It reports false if that was done before.
func (o *Order) Approve(trigger string, now time.Time) (bool, error) {
	switch {
	case o.Status == OrderApproved:
		return false, nil
	case o.Status == OrderPlaced && o.PaymentStatus == Refunded:
		return false, problem.Invalid(trigger, "the order has been refunded, so it cannot be approved")
	case o.Status == OrderPlaced && o.Disputed:
		return false, problem.Invalid(trigger, "the order's payment is disputed, so it cannot be approved")
	case o.Status == OrderPlaced:
		o.Status, o.ApprovedAt = OrderApproved, now
		return true, nil
	default:
		return false, problem.Invalid(trigger, "only a placed order can be approved; this one is %s", o.Status)
	}
}

// NeedsCapture reports whether a request to capture has money to take.
func (o *Order) NeedsCapture(trigger string) (bool, error) {
	if o.HoldsCapture() || o.PaymentStatus == Refunded {
		return false, nil
	}
	if o.Disputed {
		return false, problem.Invalid(trigger, "the order's payment is disputed, so it cannot be captured")
	}
	if o.Status != OrderApproved {
		return false, problem.Invalid(trigger, "only an approved order can be captured; this one is %s", o.Status)
	}
	return o.PaymentStatus == Authorized, nil
}

// AskToSave has the payment source saved to the wallet once the order is placed.
func (o *Order) AskToSave() error {
	if o.Status == OrderCancelled {
		return problem.Invalid(AskSaveToWallet, "the order is cancelled")
	}
	o.SaveToWallet = true
	return nil
}

// CheckCancellable says why the order cannot be cancelled.
func (o *Order) CheckCancellable() error {
	switch {
	case !o.HoldsCapture() || o.Status == OrderCancelled || o.Disputed:
		return nil
	case o.PaymentStatus == PartiallyRefunded:
		return problem.Invalid("_cancel", "a part of the order would still be paid: send _refund without an amount first, or together with _cancel")
	}
	return problem.Invalid("_cancel", "the order is paid: send _refund first, or together with _cancel")
}

// CheckSubscribable says why the order cannot be the source of a subscription, blaming field.
func (o *Order) CheckSubscribable(field string) error {
	switch {
	case o.SubscriptionID != "":
		return problem.Invalid(field, "this is the target order of a subscription, so it cannot start another")
	case o.Status == OrderCancelled:
		return problem.Invalid(field, "the order is cancelled")
	case o.Disputed:
		return problem.Invalid(field, "the order's payment is disputed")
	case !o.Stands():
		return problem.Invalid(field, "the order is not placed yet; it is %s", o.Status)
	}
	return nil
}
