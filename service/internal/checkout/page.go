package checkout

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/internal/outlook"
	"rondo/service/unit"
)

// Stage is how far a checkout has come.
type Stage string

// The stages.
const (
	// NeedsDetails is until there is an email, an address where one is needed, and the values of the plans' fields.
	NeedsDetails Stage = "details"
	Ready        Stage = "ready"
	// Paying is while a gateway's answer is awaited.
	Paying Stage = "paying"
	Done   Stage = "done"
	// Closed is for one that was cancelled, or has expired.
	Closed Stage = "closed"
)

// Page is all that the holder of a link is shown. It has nothing of the customer but what is on the order or the subscription itself.
type Page struct {
	Stage Stage
	// Order is nil for the checkout of a subscription, and Subscription for that of an order.
	Order        *resources.Order
	Subscription *resources.Subscription
	Lines        []Line
	MarketID     string

	// LanguageCode is the customer's own, if the link is theirs alone.
	LanguageCode     string
	Email            string
	Address, Billing *resources.Address
	// OwnEmail is true if the email is still the holder's to give, and Editable if the other details are.
	OwnEmail, Editable, NeedsAddress, Ships bool

	Deliveries []*resources.ShippingMethod
	Ways       []*resources.PaymentMethod
	// Way is the chosen one. It is nil if nothing is to be paid, now or later, or else there is no way to.
	Way *resources.PaymentMethod
	// PaymentFields are the answers that it has to that method's fields.
	PaymentFields schema.Object
	outlook.Outlook
	// Obstacles say why it cannot be paid as it stands, and Trouble what came of the last try.
	Obstacles problem.List
	Trouble   locale.Phrase
	// TermsURL and PrivacyURL are the shop's own pages.
	TermsURL, PrivacyURL string
	// Started are the subscriptions that it has made or started. PayPath is the checkout of the first order of one that was waiting, if that is unpaid.
	Started []*resources.Subscription
	PayPath string
}

// Line is something that is bought.
type Line struct {
	resources.Goods
	ID, ImageURL string
	Metadata     schema.Object
	// frequency is "" if that is only once.
	frequency string
}

// Show returns a checkout as it would be paid with a method, or with "" the usual one. The change must be thrown away.
func Show(c *change.Change, link Link, methodID string) (Page, error) {
	sub, err := open(c, link)
	if err != nil {
		return Page{}, err
	}
	shop := change.Settings(c)
	p := Page{
		Stage: sub.stage(c), MarketID: sub.text("market_id"), Email: sub.text("customer_email"), OwnEmail: c.Who.Role == schema.Guest, Editable: sub.o == nil || sub.isCart(),
		NeedsAddress: sub.needsAddress(c), Ships: sub.ships(c), LanguageCode: sub.ownLanguage(c), TermsURL: shop.ShopTermsURL, PrivacyURL: shop.ShopPrivacyURL,
	}
	p.Address, p.Billing = customers.DeliveryAddress(c, sub.destination()), unit.Get[*resources.Address](c, sub.destination().BillingAddressID)
	if p.Stage != Ready {
		p.Way = unit.Get[*resources.PaymentMethod](c, sub.text("payment_method_id"))
		p.describe(c, sub)
		return p, p.describeOutcome(c, sub)
	}
	p.Ways, p.Trouble = sub.waysToPay(c), sub.trouble(c)
	p.Way = sub.wayToPay(p.Ways, methodID)
	if !sub.mayCost(c) {
		p.Ways, p.Way = nil, nil
	} else if p.Way == nil {
		p.Obstacles.Add(problem.New(problem.Validation, "the shop cannot take a payment for this yet; please get in touch with it"))
	}
	p.Obstacles.Add(problem.Of(sub.prepare(c, p.Way))...)
	if sub.isCart() && p.Ships {
		p.Deliveries = deliveries(c, sub.o)
	}
	p.describe(c, sub)
	switch {
	case p.Obstacles != nil:
	case sub.s != nil:
		p.Outlook, err = outlook.OfSubscription(c, sub.s, p.Way)
	default:
		if err = checkOrder(c, sub.o, p.Way); err == nil {
			p.Outlook, err = outlook.OfOrder(c, sub.o, p.Way)
		}
	}
	if problem.Of(err) == nil {
		return p, err
	}
	p.Obstacles.Add(problem.Of(err)...)
	return p, nil
}

// checkOrder says why an order could not be placed once it is paid with a method, which is nil if there is nothing to pay.
func checkOrder(c *change.Change, o *resources.Order, method *resources.PaymentMethod) error {
	switch lines := orders.Lines(c, o); {
	case len(lines) == 0:
		return problem.New(problem.Validation, "there is nothing to order yet")
	case catalogue.CheckStock(c, lines) != nil:
		return problem.New(problem.Validation, "we are sorry, but we no longer have all of this in stock")
	}
	return orders.CheckPayable(c, o, method)
}

func (p *Page) describeOutcome(c *change.Change, sub subject) (err error) {
	if sub.o != nil {
		p.Started = unit.All[*resources.Subscription](c, "source_order_id", sub.o.ID)
		return nil
	}
	p.Started = []*resources.Subscription{sub.s}
	if unpaid := unit.Get[*resources.Order](c, sub.s.UnpaidOrderID); unpaid != nil && sub.s.PastDue && sub.s.Occurrencies == 0 {
		p.PayPath, err = c.Shop.Auth.CheckoutPath(c.Context(), unpaid, c.Now)
	}
	return err
}

func (sub subject) stage(c *change.Change) Stage {
	switch o := sub.o; {
	case sub.text("status") == string(resources.Cancelled) && (o != nil || sub.s.AcceptedAt.IsZero()):
		return Closed
	case !sub.record().AwaitsCheckout():
		return Done
	case o != nil && o.Paying():
		return Paying
	case o != nil && o.CheckUnexpired(c.Now) != nil:
		return Closed
	case o != nil && !sub.isCart():
		return Ready
	case o != nil && slices.ContainsFunc(orders.Lines(c, o), func(l *resources.LineItem) bool { return l.Plan().CheckFields(l.Metadata) != nil }):
		return NeedsDetails
	case sub.text("customer_id") == "", sub.ships(c) && sub.destination().ShippingAddressID == "":
		return NeedsDetails
	case sub.needsAddress(c) && customers.DeliveryAddress(c, sub.destination()) == nil:
		return NeedsDetails
	}
	return Ready
}

// mayCost reports whether anything could have to be paid, now or later.
func (sub subject) mayCost(c *change.Change) bool {
	if sub.o == nil || sub.o.TotalWithTaxes-sub.o.PaymentFee > 0 || !sub.isCart() {
		return true
	}
	if method, _ := shippingFor(c, sub.o); sub.o.Ships && method.Terms().For(0) > 0 {
		return true
	}
	return slices.ContainsFunc(orders.Lines(c, sub.o), func(l *resources.LineItem) bool {
		return l.Frequency != "" && (!l.Free() || l.PerUser() > 0 || l.Plan().Metered || l.Plan().Next != nil)
	})
}

// describe copies the subject and its lines, which looking ahead goes on to change.
func (p *Page) describe(c *change.Change, sub subject) {
	if sub.s != nil {
		p.Subscription, p.PaymentFields = new(*sub.s), sub.s.PaymentFields
		for _, item := range items.Of(c, sub.s) {
			line := Line{Goods: item.Goods, ID: item.ID, frequency: sub.s.Frequency}
			line.ImageURL = cmp.Or(unit.Get[*resources.SKU](c, item.SKUID), &resources.SKU{}).ImageURL
			p.Lines = append(p.Lines, line)
		}
		return
	}
	p.Order, p.PaymentFields = new(*sub.o), sub.o.PaymentFields
	p.TermsURL, p.PrivacyURL = cmp.Or(sub.o.TermsURL, p.TermsURL), cmp.Or(sub.o.PrivacyURL, p.PrivacyURL)
	for _, l := range orders.Lines(c, sub.o) {
		line := Line{Goods: l.Goods, ID: l.ID, ImageURL: l.ImageURL, Metadata: l.Metadata}
		if sub.isCart() {
			line.frequency = l.Frequency
		}
		p.Lines = append(p.Lines, line)
	}
}
