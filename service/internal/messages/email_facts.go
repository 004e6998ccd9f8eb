package messages

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"time"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// draft is an email while its facts are gathered, as they are now. Its links sign nobody in until it is armed.
type draft struct {
	mail.Facts
	c *change.Change
	e *resources.Email
	// Each of these is nil if the email has none. next is the subscription's coming order, once that is known.
	s        *resources.Subscription
	order    *resources.Order
	customer *resources.Customer
	next     *resources.UpcomingRun
	// market is empty for an email that is the whole shop's.
	market *resources.Market
	// goods are what the email is about.
	goods []good
	// pages has the page of the portal that each button leads to, or "" for one that leads elsewhere.
	pages []string
	// sample is true if the records are made up.
	sample bool
}

func newDraft(c *change.Change, e *resources.Email) *draft {
	d := &draft{c: c, e: e, s: unit.Get[*resources.Subscription](c, e.SubscriptionID), order: unit.Get[*resources.Order](c, e.OrderID)}
	customerID := e.CustomerID
	if d.s != nil {
		customerID = d.s.CustomerID
	} else if d.order != nil {
		customerID = d.order.CustomerID
	}
	d.customer = unit.Get[*resources.Customer](c, customerID)
	d.inMarket(change.MarketOfEmail(c, e))
	return d
}

func (d *draft) inMarket(id string) {
	d.market = cmp.Or(unit.Get[*resources.Market](d.c, id), &resources.Market{})
}

// draftOf gathers what an email says.
func draftOf(c *change.Change, e *resources.Email, templates *mail.Templates) *draft {
	if sample := e.Told().Sample; sample != nil {
		return sampleOf(c, *sample, e.Told().SampleMarketID, templates)
	}
	d := newDraft(c, e)
	d.speak(templates, d.ownWords, d.ownLanguage(), e.Told().Language, d.checkoutLanguage())
	d.gather()
	return d
}

func (d *draft) gather() {
	d.Reason, d.Headline = d.e.Detail, d.e.Headline
	d.Own.From = cmp.Or(d.market.EmailSender, change.Settings(d.c).EmailSenders[d.e.Letter])
	d.describeShop()
	d.describeCustomer()
	if d.s != nil {
		d.describeSubscription()
	}
	d.describeOrder()
	d.describeGoods()
	d.addDetails()
	d.addButtons()
}

var notOfANumber = regexp.MustCompile(`\(0\)|[^+\d]`)

func (d *draft) describeShop() {
	shop := change.Settings(d.c).In(d.market)
	d.Shop, d.LogoURL, d.Color, d.Ink = shop.Name, shop.LogoURL, shop.Color, shop.Ink()
	d.Seller = []string{mail.OneLine(shop.Name)}
	if resources.InEnglish(d.e.Letter) && d.e.Letter != resources.FulfillmentEmail {
		return // It goes to the shop itself.
	}
	d.Contacts = slices.DeleteFunc([]mail.Button{
		{Label: shop.SupportEmail, URL: "mailto:" + shop.SupportEmail},
		{Label: mail.OneLine(shop.SupportPhone), URL: "tel:" + notOfANumber.ReplaceAllString(shop.SupportPhone, "")},
		{Label: d.Locale.Say("Help"), URL: shop.HelpURL},
		{Label: d.Locale.Say("Visit the shop"), URL: shop.ShopURL},
	}, func(b mail.Button) bool { return b.Label == "" || b.URL == "" })
	if strings.HasPrefix(shop.PostalAddress, shop.Name) {
		d.Seller = nil
	}
	for line := range strings.Lines(shop.PostalAddress) {
		if line = mail.OneLine(line); line != "" {
			d.Seller = append(d.Seller, line)
		}
	}
	if shop.TaxID != "" {
		d.Seller = append(d.Seller, d.Locale.Say("Tax number: {number}", mail.OneLine(shop.TaxID)))
	}
}

func (d *draft) describeCustomer() {
	var address *resources.Address
	switch {
	case d.s != nil:
		d.Email, d.Name = d.s.CustomerEmail, d.s.CustomerName
		address = unit.Get[*resources.Address](d.c, cmp.Or(d.s.BillingAddressID, d.s.ShippingAddressID))
	case d.order != nil:
		address = unit.Get[*resources.Address](d.c, cmp.Or(d.order.BillingAddressID, d.order.ShippingAddressID))
		d.Email, d.Name = d.order.CustomerEmail, address.Name()
	}
	if address != nil {
		d.FirstName = address.FirstName
	}
	if d.customer != nil {
		// The name on a parcel may be that of whoever gets a gift.
		d.Name, d.FirstName = cmp.Or(d.customer.Name(), d.Name), cmp.Or(d.customer.FirstName, d.FirstName)
		d.Email, d.CustomerMetadata = cmp.Or(d.Email, d.customer.Email), metadataOf(d.customer.Metadata)
	}
}

func (d *draft) describeSubscription() {
	s := d.s
	d.Number, d.Frequency, d.Metadata = s.Number, d.Locale.Every(s.Frequency), metadataOf(s.Metadata)
	d.Status, d.StatusReason, d.StockPolicy = string(s.Status), string(s.StatusReason), string(catalogue.ModelOf(d.c, s).OutOfStock)
	d.PauseDate, d.ResumeDate, d.EndDate = d.day(s.PauseAt), d.day(s.ResumeAt), d.day(s.EndsAt())
	if resources.Reached(s.EndsAt(), s.ResumeAt) {
		d.ResumeDate = ""
	}
	d.NextRun = d.day(d.nextOrderAt())
	arrear := s.Arrear()
	if resources.Reached(s.EndsAt(), arrear.RetryAt) {
		arrear.RetryAt = time.Time{}
	}
	if debt := s.Debt(d.e.OrderID); debt != nil {
		d.UsageBill, arrear = true, debt.Arrear
	}
	d.NextRetry, d.Action, d.ActBy = d.day(arrear.RetryAt), string(arrear.Remedy), d.day(arrear.GiveUpAt)
	if card := unit.Get[*resources.CustomerPaymentSource](d.c, s.WalletEntryID); card != nil {
		d.Card, d.CardGone = card.Name, card.Detached
		if !card.ExpiresAt.IsZero() {
			d.CardExpiry = d.Locale.Month(card.GoodThrough())
		}
	}
	switch d.e.Letter {
	case resources.SkippedEmail:
		d.Skipped = d.day(d.e.RunAt)
	case resources.CancellationPlannedEmail:
		d.NextRetry = d.day(resources.Earliest(arrear.RetryAt, s.NextDebtRetry()))
	case resources.ItemsChangedEmail:
		d.describeCharge()
	case resources.PriceChangeEmail:
		d.describePrices()
	case resources.CardNeededLetter, resources.CheckoutLetter:
		// Without a date, a card would be charged at once.
		if active := *s; active.Activate(catalogue.ModelOf(d.c, s), true, d.c.Now) == nil && active.NextRunAt.After(d.c.Now) {
			d.NextRun = d.day(active.NextRunAt)
		}
	}
}

// day returns a date in the subscription's time zone, or else the shop's. It is "" for none.
func (d *draft) day(t time.Time) string {
	if d.s == nil {
		return d.Locale.Day(t.In(change.Settings(d.c).Location()))
	}
	return d.Locale.Day(t.In(d.s.Location(catalogue.ModelOf(d.c, d.s))))
}

func (d *draft) say(phrase locale.Phrase, values ...any) string {
	return d.Locale.Say(phrase, values...)
}

// metadataOf gives a member that is no text as its JSON.
func metadataOf(object schema.Object) mail.Metadata {
	var members map[string]json.RawMessage
	_ = json.Unmarshal([]byte(object), &members) // There may be none.
	metadata := mail.Metadata{}
	for name, member := range members {
		var text string
		if json.Unmarshal(member, &text) != nil {
			text = string(member)
		}
		metadata[name] = mail.OneLine(text)
	}
	return metadata
}
