package messages

import (
	"cmp"
	"strings"
	"time"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
)

// factsOf gathers what an email says, as it is now. Only the customer's own email gets a link that signs them in.
func factsOf(c *change.Change, e *resources.Email) mail.Facts {
	shop, url := change.Settings(c), change.Installation(c).PublicURL
	facts := mail.Facts{Shop: shop.Name, LogoURL: shop.LogoURL, Color: shop.Color, Ink: shop.Ink(), Link: url + "/portal", Reason: e.Detail, Headline: e.Headline}
	if customer := unit.Get[*resources.Customer](c, e.CustomerID); customer != nil && customer.Email == e.To {
		facts.Link = url + insertLink(c, &resources.PortalLink{CustomerID: customer.ID})
	} else if e.StaffID != "" {
		facts.Link = url + staffLink(c, e)
	} else if e.ForMerchant() || e.Letter == resources.TestLetter {
		facts.Link = url + dashboardPage(e)
	}
	if e.Letter == resources.CheckoutLetter {
		linkToCheckout(c, &facts, e)
	}
	s, order := unit.Get[*resources.Subscription](c, e.SubscriptionID), unit.Get[*resources.Order](c, e.OrderID)
	if s == nil {
		if order != nil && e.Letter == resources.CheckoutLetter {
			facts.OrderNumber = order.Number
			describeOrder(&facts, resources.NewUpcomingRun(order, orders.Lines(c, order), c.Now))
		}
		return facts
	}
	describeSubscription(c, &facts, s)
	if debt := s.Debt(e.OrderID); debt != nil {
		facts.UsageBill = true
		describeArrear(c, &facts, s, debt.Arrear)
	}
	switch e.Letter {
	case resources.PaymentFailedLetter, resources.CardExpiringLetter, resources.SignInLetter:
		linkToPayment(c, &facts, s)
	case resources.CardNeededLetter:
		linkToPayment(c, &facts, s)
		describeWait(c, &facts, s)
	case resources.CheckoutLetter:
		describeWait(c, &facts, s)
	}
	if order != nil {
		facts.OrderNumber, facts.OrderStatus = order.Number, string(order.Status)
		describeOrder(&facts, resources.NewUpcomingRun(order, orders.Lines(c, order), c.Now))
		facts.MayChange, facts.Unfilled = payments.Unpriced(c, order), order.Unfilled
	} else if e.Letter == resources.StartedLetter || e.Letter == resources.RenewalComingLetter {
		if next := nextRun(c, s); next != nil {
			describeOrder(&facts, next)
		}
	}
	return facts
}

func dashboardPage(e *resources.Email) string {
	switch {
	case e.SubscriptionID != "":
		return "/admin/subscriptions/" + e.SubscriptionID
	case e.OrderID != "":
		return "/admin/orders/" + e.OrderID
	case e.Letter == resources.TestLetter:
		return "/admin"
	}
	return "/admin/settings/payments"
}

// linkToPayment has a link that signs the customer in lead on to a subscription's payment page, unless the market has a page of its own for cards.
func linkToPayment(c *change.Change, facts *mail.Facts, s *resources.Subscription) {
	if market := unit.Get[*resources.Market](c, s.MarketID); market != nil && market.PaymentUpdateURL != "" {
		facts.PayLink = market.PaymentUpdateURL
		return
	}
	if strings.Contains(facts.Link, "/portal/links/") {
		facts.Link += "?pay=" + s.ID
	}
	facts.PayLink = facts.Link
}

// describeWait says what a card would be charged, and when. Without a date that is at once.
func describeWait(c *change.Change, facts *mail.Facts, s *resources.Subscription) {
	active, model := *s, catalogue.ModelOf(c, s)
	if active.Activate(model, true, c.Now) == nil && active.NextRunAt.After(c.Now) {
		facts.NextRun = dayIn(c, s, active.NextRunAt)
	}
	if order, err := renewals.Quote(c, s); err == nil {
		facts.Total = money.Format(order.TotalWithTaxes, order.CurrencyCode)
		facts.MayChange = model.BeforeRunURL != "" || payments.SetsTotal(c, s.PaymentMethodID)
	}
}

func describeArrear(c *change.Change, facts *mail.Facts, s *resources.Subscription, a resources.Arrear) {
	facts.NextRetry, facts.Action, facts.ActBy = dayIn(c, s, a.RetryAt), string(a.Remedy), dayIn(c, s, a.GiveUpAt)
}

// nextRun returns nil if there is none or the preview fails, as an email is worth sending without its total.
func nextRun(c *change.Change, s *resources.Subscription) *resources.UpcomingRun {
	runs, _ := renewals.Preview(c.Context(), c.Shop, s.ID, 1)
	if len(runs) == 0 {
		return nil
	}
	return runs[0]
}

// dayIn returns a date in a subscription's time zone, or "" for none.
func dayIn(c *change.Change, s *resources.Subscription, t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.In(s.Location(catalogue.ModelOf(c, s))).Format("2 January 2006")
}

func describeSubscription(c *change.Change, facts *mail.Facts, s *resources.Subscription) {
	facts.Name, facts.Email, facts.Number, facts.Frequency = s.CustomerName, s.CustomerEmail, s.Number, schedule.InWords(s.Frequency)
	facts.Status, facts.StatusReason, facts.StockPolicy = string(s.Status), string(s.StatusReason), string(catalogue.ModelOf(c, s).OutOfStock)
	describeArrear(c, facts, s, s.Arrear())
	if s.Status == resources.Active && !s.Stopping(s.NextRunAt) {
		facts.NextRun = dayIn(c, s, s.NextRunAt)
	}
	if card := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID); card != nil {
		facts.Card, facts.CardGone = card.Name, card.Detached
		if !card.ExpiresAt.IsZero() {
			facts.CardExpiry = card.GoodThrough().Format("January 2006")
		}
	}
	for _, item := range items.Of(c, s) {
		facts.Items = append(facts.Items, mail.Item{Name: cmp.Or(item.Name, item.SKUCode), Quantity: item.Quantity, Total: money.Format(item.Total, s.CurrencyCode)})
	}
}

func describeOrder(facts *mail.Facts, order *resources.UpcomingRun) {
	facts.Items, facts.Total, facts.MayChange = nil, money.Format(order.TotalWithTaxes, order.CurrencyCode), order.MayChange
	for _, item := range order.Items {
		facts.Items = append(facts.Items, mail.Item{Name: cmp.Or(item.Name, item.SKUCode), Quantity: item.Quantity, Total: money.Format(item.Total, order.CurrencyCode)})
	}
}
