package web

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// portalCard is one subscription as its customer sees it.
type portalCard struct {
	*resources.Subscription
	State badge
	Name  string
	Ended string
	// Warning says what the customer has to do, and Plans what is set to happen.
	Warning string
	Plans   []string
	// Next is the date of the next order, and Totals what it comes to. Caveat is set if that may change.
	Next, Caveat string
	Shared       bool
	Totals       []fact
	Lines        []portalLine
	Controls     []*form
	Addresses    []panel

	Card, AddCardURL    string
	AddCard, ChangeCard *form
	Cancel              *form
}

type portalLine struct {
	Text, Total string
	Change      *form
}

type portalView struct {
	Email       string
	Live, Ended []portalCard
	Orders      *table
}

func portalPage(v *visit) view {
	page := portalView{Email: cmp.Or(get[*resources.Customer](v, v.who.CustomerID), &resources.Customer{}).Email}
	zone := time.UTC
	for _, s := range all[*resources.Subscription](v, store.In{Field: "status", Values: []any{string(resources.Draft)}, Not: true}) {
		items, terms := all[*resources.SubscriptionItem](v, store.Eq("order_subscription_id", s.ID)), v.terms(s)
		card := portalCard{Subscription: s, State: stateOf(s), Name: nameOf(s, items)}
		zone = s.Location(terms.Model)
		switch {
		case s.Status != resources.Cancelled:
			card.fill(v, terms, items)
			page.Live = append(page.Live, card)
		case s.Debts != nil:
			card.askForLastBill(v, terms)
			page.Live = append(page.Live, card)
		default:
			card.Ended = day(s.CancelledAt.In(zone))
			page.Ended = slices.Insert(page.Ended, 0, card)
		}
	}
	page.Orders = v.pastOrders(zone)
	return view{template: "portal", Title: "Your subscriptions", Data: page}
}

func nameOf(s *resources.Subscription, items []*resources.SubscriptionItem) string {
	name := "Subscription " + s.Number
	if len(items) > 0 {
		name = cmp.Or(items[0].Name, items[0].SKUCode)
	}
	if len(items) > 1 {
		name += " and " + count(int64(len(items)-1)) + " more"
	}
	return name
}

func (c *portalCard) fill(v *visit, terms service.Terms, items []*resources.SubscriptionItem) {
	s, zone, cards := c.Subscription, c.Location(terms.Model), cardOptions(terms.Cards)
	c.Plans, c.Addresses, c.Card, c.AddCardURL = plansOf(s, zone), v.addressPanels(s), labelAmong(cards, s.WalletEntryID), terms.PaymentUpdateURL
	next := &resources.UpcomingRun{}
	for _, run := range v.nextOnSchedule(s) {
		next, c.Next, c.Totals = run, run.RunAt.In(zone).Format("Monday 2 January 2006"), v.totalsOf(run)
		if run.MayChange {
			c.Caveat = mayChange
		}
		c.Shared = slices.ContainsFunc(run.Items, func(i resources.UpcomingItem) bool { return i.SubscriptionID != s.ID })
	}
	for _, item := range items {
		line := portalLine{Text: v.goodsOf(&item.Goods), Total: money.Format(item.Total, s.CurrencyCode)}
		if i := slices.IndexFunc(next.Items, func(i resources.UpcomingItem) bool {
			return i.SubscriptionID == s.ID && i.SKUCode == item.SKUCode
		}); i >= 0 {
			line.Total, next.Items = money.Format(next.Items[i].Total, s.CurrencyCode), slices.Delete(next.Items, i, i+1)
		}
		if name := cmp.Or(item.Name, item.SKUCode); item.Plan().Metered {
			line.Text = name + ", " + count(item.Usage) + " used so far"
		} else if terms.Model.Lets(resources.MayEditItems) {
			line.Change = v.form("quantity", "Change", item).dialog(name, "Save").of("the quantity of " + name).ask("quantity").says("The quantity is changed.")
		}
		c.Lines = append(c.Lines, line)
	}
	c.Warning, c.AddCard = v.warningOf(s, c.Next != ""), v.addCard(s, terms)
	c.offer(v, terms, zone, cards, slices.ContainsFunc(items, func(i *resources.SubscriptionItem) bool { return i.Plan().Metered }))
}

// nextOnSchedule returns the run that Skip and Reschedule act on, if there is one. An order that waits for stock has no date to show.
func (v *visit) nextOnSchedule(s *resources.Subscription) []*resources.UpcomingRun {
	if !s.WaitsForStock() {
		return v.upcoming(s, 1)
	}
	runs := slices.DeleteFunc(v.upcoming(s, 2), func(run *resources.UpcomingRun) bool { return run.RunAt.Before(s.NextRunAt) })
	return runs[:min(len(runs), 1)]
}

// askForLastBill keeps a subscription that has ended in view until its last usage is paid.
func (c *portalCard) askForLastBill(v *visit, terms service.Terms) {
	s, cards := c.Subscription, cardOptions(terms.Cards)
	c.Warning, c.Plans = v.warningOf(s, false), plansOf(s, c.Location(terms.Model))
	c.Card, c.AddCardURL, c.ChangeCard = labelAmong(cards, s.WalletEntryID), terms.PaymentUpdateURL, v.changeCard(s, cards)
	c.Controls = v.waysToPay(s, terms)
	for _, debt := range s.Debts {
		if bill := get[*resources.Order](v, debt.OrderID); bill != nil {
			c.Lines = append(c.Lines, portalLine{Text: "Usage, in order " + bill.Number, Total: money.Format(bill.TotalWithTaxes, bill.CurrencyCode)})
		}
	}
}

// remedies say what a customer has to do about a decline that no retry would mend.
var remedies = map[resources.Remedy]string{
	resources.Authenticate: "Your bank asks you to confirm it.", resources.ReplaceCard: "That card cannot be used for it. Please pay with another.",
}

func (v *visit) warningOf(s *resources.Subscription, hasNext bool) string {
	unpaid, card := v.unpaidOrder(s), get[*resources.CustomerPaymentSource](v, s.WalletEntryID)
	switch remedy := remedies[arrearOf(s).Remedy]; {
	case unpaid != nil && unpaid.Paying():
		return "Your payment of " + v.amountOwed(s) + " is under way. There is nothing that you need to do."
	case s.PastDue && unpaid != nil && unpaid.Unfilled != "":
		return "We could not fill your last order, and have charged you nothing. " + unpaid.Unfilled
	case s.PastDue:
		return "We could not take your last payment, of " + v.amountOwed(s) + ". " + cmp.Or(remedy, "Please try again, or choose another card.")
	case s.Debts != nil:
		return "What you have used is not paid for yet, and comes to " + v.amountOwed(s) + ". " + cmp.Or(remedy, "Please pay for it now, or choose another card.")
	case s.CanRestart:
		return "This subscription stopped because we could not take the payment. Now that it has a new card, you can restart it."
	case s.WaitsForStock():
		return "Your last order is waiting for stock. We will send it as soon as we can, and charge you then."
	case s.OutOfStock && s.Status == resources.Active:
		return "Your last order was out of stock, so we skipped it. You were not charged."
	case s.Status == resources.Pending && s.ImportKey != "" && resources.Reached(s.NextRunAt, v.Shop.Now):
		return "This subscription needs a card. An order is due, so we charge the card for it as soon as you add it."
	case s.Status == resources.Pending:
		return "This subscription needs a card before it can start."
	case s.StatusReason.ShopsToLift():
		return "We have put this subscription on hold. Please contact us to resume it."
	case s.StatusReason == resources.PaymentFailed:
		return "This subscription stopped because we could not take the payment. Check your card, then resume it."
	case s.StatusReason == resources.Unfulfillable:
		return "This subscription stopped because we could not fill its order: an item may be out of stock, or we may not deliver to the address. You can resume it, or contact us."
	case !s.SucceededOnLastRun && s.Status == resources.Active && s.UnpaidOrderID == "" && (card == nil || !card.CreatedAt.After(s.LastRunAt)):
		return "Your last renewal did not go through, and was not sent. Please check your card before the next one."
	case s.Status == resources.Active && !hasNext && !s.Stopping(s.NextRunAt) && s.ParentID == "":
		return "We cannot prepare your next order as things stand. Please check your address, or contact us."
	}
	return ""
}

func (v *visit) pastOrders(zone *time.Location) *table {
	orders, pages := newest[*resources.Order](v, "page", store.Null{Field: "placed_at", Not: true})
	lines := map[string][]string{}
	for _, l := range schema.Typed[*resources.LineItem](v.list(store.Query{Kind: resources.LineItems, Where: store.Eq("order_id", schema.IDsOf(orders)...)})) {
		lines[l.OrderID] = append(lines[l.OrderID], v.goodsOf(&l.Goods))
	}
	t := newTable("You have no orders yet.", "Order", "Items", "Status", "#Total")
	for _, o := range orders {
		state := badgeOf(resources.OrderPlaced)
		if o.HoldsCapture() || o.PaymentStatus == resources.Refunded {
			state = badgeOf(o.PaymentStatus)
		} else if o.Status == resources.OrderCancelled {
			state = badgeOf(o.Status)
		}
		t.add(cell{Text: day(o.PlacedAt.In(zone)), Note: "No. " + o.Number}, cell{Lines: lines[o.ID]}, cell{Badge: state}, cell{Text: money.Format(o.TotalWithTaxes, o.CurrencyCode)})
	}
	t.Pager = pages
	return t
}
