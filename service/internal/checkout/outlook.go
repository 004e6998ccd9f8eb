package checkout

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/renewals"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// horizon is how many coming orders are worked out for each subscription.
const horizon = 60

// Outlook is what a customer will be charged, worked out by the workers' own rules.
type Outlook struct {
	// Today is charged at once. Recurring has a sentence for each subscription, and Caveats say what could change those amounts.
	Today              int64
	Recurring, Caveats []string

	// fingerprint is the order's, as this was worked out for it.
	fingerprint string
}

// lookAhead plays the checkout through as if it were paid with a method, and the subscriptions on from there.
func (sub subject) lookAhead(c *change.Change, method *resources.PaymentMethod) (out Outlook, err error) {
	started := []*resources.Subscription{sub.s}
	if sub.o != nil {
		out.Today, out.fingerprint = sub.o.TotalWithTaxes, orders.Fingerprint(c, sub.o)
		if started, err = sub.placeInTrial(c, &out); err != nil {
			return out, err
		}
	}
	for _, s := range started {
		if err := out.follow(c, s, method, sub.s != nil); err != nil {
			return out, err
		}
	}
	if method != nil && payments.SetsTotal(c, method.ID) {
		out.note(mayChange)
	}
	return out, nil
}

const mayChange = "The shop works out the final amount of each order when it is placed, so it may change."

func (out *Outlook) note(caveat string) {
	if !slices.Contains(out.Caveats, caveat) {
		out.Caveats = append(out.Caveats, caveat)
	}
}

// placeInTrial returns the subscriptions that an order would make. No hook is asked for a page that is only looked at.
func (sub subject) placeInTrial(c *change.Change, out *Outlook) ([]*resources.Subscription, error) {
	if !sub.subscribes(c) {
		return nil, nil
	}
	if model := catalogue.MarketModel(c, sub.o.MarketID); model != nil && model.BeforeSubscribeURL != "" {
		model.BeforeSubscribeURL = ""
		out.note(mayChange)
	}
	sub.o.Place(c.Now)
	if err := subscriptions.CreateFromOrder(c, sub.o); err != nil {
		return nil, err
	}
	return unit.All[*resources.Subscription](c, "source_order_id", sub.o.ID), nil
}

func (sub subject) subscribes(c *change.Change) bool {
	return sub.isCart() && slices.ContainsFunc(orders.Lines(c, sub.o), func(l *resources.LineItem) bool { return l.Frequency != "" })
}

// follow adds the sentence of one subscription. Of one that was waiting, an order that is due at once counts as today's.
func (out *Outlook) follow(c *change.Change, s *resources.Subscription, method *resources.PaymentMethod, waited bool) error {
	if s.Status == resources.Cancelled {
		return nil // Its first order was also its last.
	}
	model, own := catalogue.ModelOf(c, s), items.Of(c, s)
	model.GroupSameDay = false // The customer's other subscriptions are not this page's to show.
	out.noteTerms(model, own)
	endless := s.RunsRemaining == nil && s.EndsAt().IsZero() && slices.ContainsFunc(own, goesOn)
	if method != nil {
		card := &resources.CustomerPaymentSource{CustomerID: s.CustomerID, PaymentMethodID: method.ID, CustomerToken: "trial", Token: "trial"}
		c.Insert(card)
		s.WalletEntryID, s.PaymentMethodID = card.ID, method.ID
	}
	if err := lifecycle.Activate(c, s, c.Now); err != nil {
		return err
	}
	charges, err := renewals.Charges(c, s, horizon)
	if err != nil {
		return err
	}
	if s.StatusReason == resources.Unfulfillable && len(charges) == 0 {
		return problem.New(problem.Validation, "we could not send its orders as things stand; please check the address, or get in touch with the shop")
	}
	more := s.Status != resources.Cancelled
	if waited && len(charges) > 0 && !charges[0].At.After(c.Now) {
		out.Today, charges = charges[0].Total, charges[1:]
	}
	if len(charges) > 0 {
		out.Recurring = append(out.Recurring, resources.ChargesInWords(charges, s.CurrencyCode, s.Location(model), more)+endInWords(model, endless, more))
	}
	return nil
}

// goesOn reports whether an item, or the last plan that it leads to, has no end.
func goesOn(item *resources.SubscriptionItem) bool {
	last := item.Plan()
	for last.Next != nil {
		last = *last.Next
	}
	return item.RunsRemaining == nil || item.Plan().Next != nil && last.Length == 0
}

func endInWords(model *resources.SubscriptionModel, endless, more bool) string {
	switch {
	case !more:
		return ". Then it ends."
	case !endless:
		return ", until its last order."
	case model.Lets(resources.MayCancel):
		return ", until you cancel."
	}
	return ", until you have the shop cancel it."
}

func (out *Outlook) noteTerms(model *resources.SubscriptionModel, own []*resources.SubscriptionItem) {
	if slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.Plan().Metered }) {
		out.note("What you use is added to each order.")
	}
	if model.FollowsPrices() {
		out.note("Each order is at the shop’s prices of that day.")
	}
	if model.BeforeRunURL != "" {
		out.note(mayChange)
	}
}

// Currency returns that of the checkout.
func (p Page) Currency() string {
	if p.Order != nil {
		return p.Order.CurrencyCode
	}
	return p.Subscription.CurrencyCode
}

// terms returns what a customer agrees to, a sentence to a line.
func (p Page) terms() string {
	var lines []string
	for _, line := range p.Lines {
		lines = append(lines, strconv.FormatInt(line.Quantity, 10)+" × "+cmp.Or(line.Name, line.SKUCode)+": "+cmp.Or(line.Terms, money.Format(line.Total, p.Currency()))+".")
	}
	lines = append(lines, money.Format(p.Today, p.Currency())+" today.")
	for _, sentence := range p.Recurring {
		lines = append(lines, "Then "+sentence)
	}
	lines = append(lines, p.Caveats...)
	if p.TermsURL != "" {
		lines = append(lines, "Terms of sale: "+p.TermsURL)
	}
	return strings.Join(lines, "\n")
}
