package service

import (
	"cmp"
	"slices"
	"time"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/service/access"
	"rondo/service/unit"
)

// letter is an email with the facts for its template.
type letter struct {
	id, to, name string
	facts        mail.Facts
}

// writeLetter gathers an email's facts as they are now. Its link commits with the change, so before anyone has it.
func (c *change) writeLetter(e *resources.Email) letter {
	shop, url := c.settings(), c.service.Site.URL
	if installation := unit.Get[*resources.Installation](c, resources.InstallationID); installation != nil {
		url = installation.PublicURL
	}
	facts := mail.Facts{Shop: shop.Name, LogoURL: shop.LogoURL, Color: shop.Color, Ink: shop.Ink(), Link: url + "/portal", Reason: e.Detail}
	if customer := unit.Get[*resources.Customer](c, e.CustomerID); customer != nil && customer.Email == e.To {
		facts.Link = url + c.insertLink(&resources.PortalLink{CustomerID: customer.ID})
	} else if e.Letter == resources.RunFailedLetter {
		facts.Link = url + "/admin/subscriptions/" + e.SubscriptionID
	}
	if s := unit.Get[*resources.Subscription](c, e.SubscriptionID); s != nil {
		c.describeSubscription(&facts, s)
		if order := unit.Get[*resources.Order](c, e.OrderID); order != nil {
			facts.OrderNumber, facts.OrderStatus = order.Number, string(order.Status)
			describeOrder(&facts, resources.NewUpcomingRun(order, c.linesOf(order), c.Now))
		} else if e.Letter == resources.StartedLetter || e.Letter == resources.RenewalComingLetter {
			for _, run := range c.nextRun(s) {
				describeOrder(&facts, run)
			}
		}
	}
	return letter{e.ID, e.To, e.Letter, facts}
}

// nextRun returns none if the preview fails, as a letter is worth sending without its total.
func (c *change) nextRun(s *resources.Subscription) []*resources.UpcomingRun {
	runs, _ := c.service.UpcomingRuns(c.Context(), access.System, s.ID, 1)
	return runs
}

// noticeIsAnothers reports whether an email announces a shared order that has another subscription as its first.
func (c *change) noticeIsAnothers(e *resources.Email) bool {
	s := unit.Get[*resources.Subscription](c, e.SubscriptionID)
	return e.Letter == resources.RenewalComingLetter && c.termsOf(s).GroupSameDay &&
		slices.ContainsFunc(c.nextRun(s), func(run *resources.UpcomingRun) bool {
			return len(run.Items) > 0 && run.Items[0].SubscriptionID != s.ID
		})
}

func (c *change) describeSubscription(facts *mail.Facts, s *resources.Subscription) {
	day := func(t time.Time) string {
		if t.IsZero() {
			return ""
		}
		return t.In(s.Location(c.termsOf(s))).Format("2 January 2006")
	}
	facts.Name, facts.Email, facts.Number, facts.Frequency = s.CustomerName, s.CustomerEmail, s.Number, schedule.InWords(s.Frequency)
	facts.Status, facts.StatusReason, facts.NextRetry = string(s.Status), string(s.StatusReason), day(s.NextRetryAt)
	if s.Status == resources.Active && !s.Stopping(s.NextRunAt) {
		facts.NextRun = day(s.NextRunAt)
	}
	if card := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID); card != nil {
		facts.Card = card.Name
		if !card.ExpiresAt.IsZero() {
			facts.CardExpiry = card.GoodThrough().Format("January 2006")
		}
	}
	for _, item := range c.itemsOf(s) {
		facts.Items = append(facts.Items, mail.Item{Name: cmp.Or(item.Name, item.SKUCode), Quantity: item.Quantity, Total: money.Format(item.Total, s.CurrencyCode)})
	}
}

func describeOrder(facts *mail.Facts, order *resources.UpcomingRun) {
	facts.Items, facts.Total = nil, money.Format(order.TotalWithTaxes, order.CurrencyCode)
	for _, item := range order.Items {
		facts.Items = append(facts.Items, mail.Item{Name: cmp.Or(item.Name, item.SKUCode), Quantity: item.Quantity, Total: money.Format(item.Total, order.CurrencyCode)})
	}
}
