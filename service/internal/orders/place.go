package orders

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Place checks a cart, holds its stock and its discounts, and asks for its money. It does nothing to an order that is placed.
func Place(c *change.Change, o *resources.Order) (News, error) {
	if o.Status == resources.OrderCancelled {
		return nil, problem.Invalid(resources.AskPlace, "the order is cancelled")
	}
	if o.Stands() {
		return nil, nil
	}
	lines := Lines(c, o)
	if err := cmp.Or(checkPlaceable(c, o, lines), TakePaymentFields(c, o)); err != nil {
		return nil, err
	}
	dropStaleConsent(c, o)
	customers.CopyAddressesToOrder(c, o)
	catalogue.TakeStock(c, lines)
	holdDiscounts(c, o)
	return Charge(c, o), nil
}

func checkPlaceable(c *change.Change, o *resources.Order, lines []*resources.LineItem) error {
	problems := problem.Of(o.CheckPlaceable(unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)))
	if o.CustomerID != "" && unit.Get[*resources.Customer](c, o.CustomerID) == nil {
		problems.Add(problem.Invalid("customer", "the order's customer has been deleted; set customer_email again"))
	}
	if source := payments.CardSourceOf(c, o); source != nil && source.Payment().WalletEntryID != "" &&
		unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID) == nil {
		problems.Add(problem.Invalid("payment_source", "is a card that has been deleted from the wallet; choose another"))
	}
	if shipping := ShippingMethodOf(c, o); o.Ships && shipping != nil {
		o.ShippingMethodID = shipping.ID
		if why := shipping.Refuses(o); why != "" {
			problems.Add(problem.Invalid("shipping_method", "%s", why))
		}
	}
	if c.Who.IsShopper() && passesGatewayBy(c, o) {
		problems.Add(problem.Invalid("payment_source", "the order is priced when it is paid, so it needs a card of its subscription's payment method"))
	}
	if o.SubscriptionID != "" && len(lines) == 0 {
		problems.Add(resources.NoLines())
	}
	if o.SubscriptionID == "" {
		problems.Add(unit.Get[*resources.Customer](c, o.CustomerID).CheckStaying("customer"))
		problems.Add(customers.CheckState(c, o.Destination, o.MarketID, "shipping_address"))
		problems.Add(checkAddressesShared(c, o)...)
		problems.Add(o.CheckUnexpired(c.Now), checkCouponUsed(c, o))
		problems.Add(checkPlanLines(c, o, lines)...)
	}
	if err := catalogue.CheckStock(c, lines); err != nil {
		problems.Add(problem.Invalid("line_items", "%v", err))
	}
	return problems.Err()
}

// checkPlanLines checks what only a whole cart shows, and puts each add-on beside its line.
func checkPlanLines(c *change.Change, o *resources.Order, lines []*resources.LineItem) (problems problem.List) {
	var subscribed []*resources.Goods
	for _, line := range lines {
		problems.Add(problem.Of(line.Plan().CheckFields(line.Metadata))...)
		problems.Add(catalogue.CheckPlanOffered(c, "line_items", line.Plan()))
		if line.Frequency != "" {
			subscribed = append(subscribed, &line.Goods)
		} else if sku := unit.Get[*resources.SKU](c, line.SKUID); sku != nil && sku.SubscriptionOnly {
			problems.Add(problem.Invalid("line_items", "%s is sold only by subscription, so it needs a frequency", sku.Code))
		}
		if refusal := attachAddOn(c, line, lines); refusal != nil && !slices.ContainsFunc(problems, func(p *problem.Problem) bool { return *p == *refusal }) {
			problems.Add(refusal)
		}
	}
	problems.Add(catalogue.CheckDuplicates(c, "line_items", o.CustomerID, subscribed, o))
	return problems
}

// Charge asks for the money of an order that has passed its checks and holds its stock.
// One that is free or paid offline is placed at once. Any other waits for its gateway, and there is no news yet.
func Charge(c *change.Change, o *resources.Order) News {
	o.GatewayID = ""
	if method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID); method != nil && !method.Offline() {
		o.GatewayID = method.GatewayID
	}
	switch {
	case o.TotalWithTaxes == 0 && !leftToGateway(c, o):
		o.Place(c.Now)
		c.Emit(o, "place")
		c.EmailFulfillment(o)
	case o.GatewayID == "":
		authorized(c, o, "", offlineSuccess)
	default:
		payments.OpenAttempt(c, o, resources.Authorizing)
		return nil
	}
	return Placed{Order: o}
}

// passesGatewayBy reports whether an order would be placed without the gateway that sets its subscription's totals.
func passesGatewayBy(c *change.Change, o *resources.Order) bool {
	s := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	if s == nil || !payments.SetsTotal(c, s.PaymentMethodID) {
		return false
	}
	cardToCome := o.PaymentSourceID == "" && o.PaymentSourceDetails != nil // From a payment session.
	return !payments.SetsTotal(c, o.PaymentMethodID) || o.TotalWithTaxes == 0 && !cardToCome && payments.CardSourceOf(c, o) == nil
}

// leftToGateway reports whether an order of a subscription goes to its gateway whatever it comes to here, as that sets the total.
func leftToGateway(c *change.Change, o *resources.Order) bool {
	return o.SubscriptionID != "" && payments.SetsTotal(c, o.PaymentMethodID) && payments.CardSourceOf(c, o) != nil
}

// authorized places an order whose money is reserved, and captures that if its method says so.
func authorized(c *change.Change, o *resources.Order, attemptID string, v resources.Verdict) {
	o.Place(c.Now)
	c.Emit(o, "place")
	moved(c, o, resources.Authorizing, attemptID, v)
	hold(c, o, v)
	if capturesAtOnce(c, o) {
		move(c, o, resources.Capturing)
	}
}

func capturesAtOnce(c *change.Change, o *resources.Order) bool {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	return method != nil && method.AutoCapture && !slices.Contains(o.Waiting, resources.AskCancel)
}

// capturesFirst reports whether an order is placed only once its capture has succeeded. So a subscription never has what was not paid for.
// A gateway that cannot be asked for a capture has its orders placed on their authorization.
func capturesFirst(c *change.Change, o *resources.Order) bool {
	if external, ok := payments.Gateway(c, o.GatewayID).(*resources.ExternalGateway); ok && external.CaptureURL == "" && external.AuthorizeURL != "" {
		return false
	}
	subscribed := func(line *resources.LineItem) bool { return line.Frequency != "" }
	return capturesAtOnce(c, o) && (o.SubscriptionID != "" || slices.ContainsFunc(Lines(c, o), subscribed))
}
