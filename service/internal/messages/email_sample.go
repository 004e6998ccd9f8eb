package messages

import (
	"cmp"
	"slices"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// sampleAddress is the made-up customer's.
const sampleAddress = "ada@example.com"

// sampleOf drafts an email for a made-up customer of one of the shop's products. Its records are in a change that is thrown away.
func sampleOf(within *change.Change, words resources.EmailDraft, marketID string, templates *mail.Templates) *draft {
	c := within.Shop.Look(within.Context())
	s, item := sampleSubscription(c, marketID)
	order, line := sampleOrder(c, s, item)
	e := &resources.Email{Letter: words.Name, To: sampleAddress, SubscriptionID: s.ID, RunAt: s.NextRunAt}
	arrangeSample(c, e, s, item, order)
	d := newDraft(c, e)
	d.sample = true
	d.inMarket(marketID)
	d.next = resources.NewUpcomingRun(order, []*resources.LineItem{line}, s.NextRunAt)
	d.speak(templates, func(*locale.Locale) resources.EmailDraft { return d.overShops(words) }, words.LanguageCode)
	d.gather()
	within.Fail(c.Result(nil))
	return d
}

func insert[R schema.Record](c *change.Change, record R) R {
	c.Insert(record)
	return record
}

// oldest returns the first record of a kind that the shop has, or else a made-up one.
func oldest[R schema.Record](c *change.Change, madeUp R) R {
	return append(schema.Typed[R](c.Query(store.Query{Kind: madeUp.Kind(), Limit: 1})), madeUp)[0]
}

func sampleSubscription(c *change.Change, marketID string) (*resources.Subscription, *resources.SubscriptionItem) {
	sku, market := oldest(c, &resources.SKU{Code: "ROAST", Name: "House roast"}), cmp.Or(unit.Get[*resources.Market](c, marketID), oldest(c, &resources.Market{}))
	list := cmp.Or(unit.Get[*resources.PriceList](c, market.PriceListID), &resources.PriceList{CurrencyCode: "USD"})
	customer := insert(c, &resources.Customer{Email: sampleAddress, FirstName: "Ada", LastName: "Lovelace"})
	address := insert(c, &resources.Address{FirstName: "Ada", LastName: "Lovelace", Line1: "12 Harbour Street", City: "Portland", StateCode: "OR", ZipCode: "97201", CountryCode: "US"})
	card := insert(c, &resources.CustomerPaymentSource{Name: "Visa 4242", Brand: "Visa", Last4: "4242", ExpiresAt: c.Now.AddDate(0, 1, 0)})
	s := insert(c, schema.New[*resources.Subscription]())
	s.Number, s.Status, s.Frequency, s.NextRunAt = "10000001", resources.Active, "monthly", c.Now.AddDate(0, 0, 3)
	s.CustomerID, s.CustomerEmail, s.ShippingAddressID, s.WalletEntryID = customer.ID, customer.Email, address.ID, card.ID
	s.ModelID, s.CurrencyCode, s.TaxIncluded = market.SubscriptionModelID, list.CurrencyCode, list.TaxIncluded
	s.PaymentMethodID = insert(c, &resources.PaymentMethod{SourceType: resources.ExternalPayments.Type}).ID
	plan := insert(c, &resources.Plan{ShowInPortal: true, PlanEmails: resources.PlanEmails{FulfillmentEmails: []string{sampleAddress}}})
	goods := resources.Goods{SKUID: sku.ID, SKUCode: sku.Code, Name: sku.Name, DoNotShip: sku.DoNotShip, PlanID: plan.ID, Quantity: 2, Unit: 1500, Total: 3000, CurrencyCode: s.CurrencyCode, FixedPrice: true}
	return s, insert(c, &resources.SubscriptionItem{Goods: goods, SubscriptionID: s.ID})
}

func sampleOrder(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) (*resources.Order, *resources.LineItem) {
	o := insert(c, s.TargetOrder())
	o.Number, o.Status, o.PaymentStatus, o.PlacedAt = "20000001", resources.OrderPlaced, resources.Paid, c.Now
	o.Subtotal, o.Discount, o.Shipping, o.Tax, o.Total, o.TotalWithTaxes = 3000, -300, 500, 270, 3200, 3470
	if s.TaxIncluded {
		o.TotalWithTaxes = o.Total
	}
	o.PaymentSourceDetails = &resources.SourceDetails{Card: &resources.CardDetails{Brand: "Visa", Last4: "4242"}}
	line := insert(c, item.LineItem())
	line.OrderID = o.ID
	return o, line
}

// arrangeSample has happen to a made-up subscription what the email tells of.
func arrangeSample(c *change.Change, e *resources.Email, s *resources.Subscription, item *resources.SubscriptionItem, o *resources.Order) {
	nextMonth := c.Now.AddDate(0, 1, 0)
	switch e.Letter {
	case resources.StartedLetter:
		s.NextRunAt = nextMonth
	case resources.OutOfStockLetter:
		s.NextRunAt = nextMonth
		if catalogue.ModelOf(c, s).OutOfStock == "deactivate" {
			s.Status = resources.Inactive
		}
	case resources.RenewedLetter:
		e.OrderID, s.NextRunAt = o.ID, nextMonth
	case resources.PaymentFailedLetter, resources.RunFailedLetter:
		e.OrderID, e.Detail, s.NextRetryAt = o.ID, "The card has insufficient funds.", c.Now.AddDate(0, 0, 1)
	case resources.CancelledLetter:
		s.Cancel(resources.Requested, c.Now)
	case resources.SkippedEmail:
		s.NextRunAt = s.NextRunAt.AddDate(0, 1, 0)
	case resources.PausedEmail:
		s.Status, s.StatusReason, s.ResumeAt = resources.Inactive, resources.Paused, nextMonth
	case resources.CancellationPlannedEmail:
		s.CancelAt = s.NextRunAt
	case resources.PriceChangeEmail:
		e.Occasion = &resources.Occasion{Prices: []resources.NewPrice{{ItemID: item.ID, From: 1400, To: item.Unit}}}
	case resources.RefundedEmail:
		refund := insert(c, &resources.Refund{Transaction: resources.Transaction{Amount: 1350, CurrencyCode: o.CurrencyCode}})
		o.CountRefund(refund.Amount)
		e.OrderID, e.Occasion = o.ID, &resources.Occasion{RefundID: refund.ID}
	case resources.FulfillmentEmail:
		e.OrderID = o.ID
	case resources.SignInLetter:
		e.CustomerID = s.CustomerID
	case resources.AlertLetter:
		e.Headline, e.Detail = "A refund of order "+o.Number+" has failed", "The money did not reach "+sampleAddress+", and is back in your account."
	}
	if slices.Contains([]string{resources.RefundedEmail, resources.FulfillmentEmail, resources.SignInLetter, resources.AlertLetter}, e.Letter) {
		e.SubscriptionID = ""
	}
}
