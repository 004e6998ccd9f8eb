package web

import (
	"cmp"
	"strconv"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/store"
)

// debt is what a customer owes on a subscription, and why.
type debt struct {
	Name, Amount, Reason string
	// Plans say what follows if they do nothing. PayURL is "" while the payment is under way.
	Plans  []string
	PayURL string
}

// paymentView is an unpaid order with the ways to pay it, or the card if nothing is owed.
type paymentView struct {
	Name, Warning string
	Debt          debt
	Order         comingOrder
	Payment       paymentCard
	Controls      []*form
}

// paymentPage is where the emails about a payment or a card lead. It serves a subscription that the portal does not show too, as that has to be paid like any other.
func paymentPage(v *visit) view {
	s := get[*resources.Subscription](v, v.id())
	if s == nil || s.Status == resources.Cancelled && s.Debts == nil {
		return view{goTo: portal.Root}
	}
	v.lookLike(s.MarketID)
	h, title := v.hold(s), v.say("Your card")
	page := paymentView{Name: v.nameOf(h), Warning: v.warningOf(s, true), Payment: v.paymentCardOf(h)}
	if o := v.unpaidOrder(s); o != nil {
		title, page.Debt, page.Order, page.Controls = v.say("Your payment"), v.debtOf(h, o), v.unpaidLines(h, o), v.waysToPay(h, o)
		if page.Payment.AddCard != nil {
			page.Payment.AddCard = page.Payment.AddCard.withdraw() // Paying with another card saves it too.
		}
	} else if add := page.Payment.AddCard; add != nil {
		add.tone("primary")
	}
	return view{template: "payment", Title: title, Data: page}
}

func (v *visit) unpaidLines(h held, o *resources.Order) comingOrder {
	order := comingOrder{Totals: v.totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt))}
	if h.terms.SetsTotal {
		order.Notes = []string{v.mayChange()}
	}
	for _, line := range all[*resources.LineItem](v, store.Eq("order_id", o.ID)) {
		row := portalLine{Text: v.goodsOf(&line.Goods), Total: v.Lang.Money(line.Total, o.CurrencyCode)}
		for _, item := range h.terms.Items {
			if item.SKUCode == line.SKUCode {
				row.Image = v.picture(item.ImageURL)
			}
		}
		order.Lines = append(order.Lines, row)
	}
	return order
}

// unpaidOrder returns the renewal that a subscription is past due for, else its first unpaid bill, else nil.
func (v *visit) unpaidOrder(s *resources.Subscription) *resources.Order {
	switch {
	case s.PastDue:
		return get[*resources.Order](v, s.UnpaidOrderID)
	case s.Debts != nil:
		return get[*resources.Order](v, s.Debts[0].OrderID)
	}
	return nil
}

func (v *visit) debtOf(h held, o *resources.Order) debt {
	d := debt{Name: v.nameOf(h), Amount: v.amountOwed(h)}
	if o.Paying() {
		d.Reason = v.say("Your payment is under way. There is nothing that you need to do.")
		return d
	}
	d.PayURL, d.Reason = subscriptionPath(h.ID, "/payment"), v.say("We could not take your last payment.")+" "+v.whyDeclined(h, o)
	if !h.PastDue {
		d.Reason = v.say("What you have used is not paid for yet.") + " " + v.whyDeclined(h, o)
	} else if o.Unfilled != "" {
		d.Reason = v.say("We could not fill your last order, and have charged you nothing.") + " " + v.say(locale.Phrase(o.Unfilled))
	}
	if at := resources.Earliest(h.NextRetryAt, h.NextDebtRetry()); !at.IsZero() {
		d.Plans = append(d.Plans, v.say("The payment will be tried again on {date}.", v.Lang.Day(at.In(h.zone))))
	}
	if !h.GiveUpAt.IsZero() && !h.Untold {
		d.Plans = append(d.Plans, v.say("The order has to be paid by {date}.", v.Lang.Day(h.GiveUpAt.In(h.zone))))
	}
	return d
}

var (
	// remedies say what a customer has to do about a decline that no retry would mend.
	remedies = map[resources.Remedy]locale.Phrase{
		resources.Authenticate: "Your bank asks you to confirm it.", resources.ReplaceCard: "That card cannot be used for it. Please pay with another.",
	}
	// declines are the only ones that are told apart, as others would tell someone who uses another's card what the bank knows.
	declines = map[string]locale.Phrase{"insufficient_funds": "Your bank says that there was not enough money.", "expired_card": "Your card has expired."}
)

func (v *visit) whyDeclined(h held, o *resources.Order) string {
	var code string
	for _, attempt := range v.list(store.Query{Kind: resources.Authorizations, Where: store.Eq("order_id", o.ID), Sort: []store.Order{{Field: "created_at", Desc: true}}, Limit: 1}) {
		code = attempt.Kind().Field("error_code").Text(attempt)
	}
	return cmp.Or(v.say(cmp.Or(declines[code], remedies[arrearOf(h.Subscription).Remedy])), v.say("Your bank declined it."))
}

// amountOwed is what a retry would charge.
func (v *visit) amountOwed(h held) string {
	ids := []string{h.UnpaidOrderID}
	if !h.PastDue {
		ids = pluck(h.Debts, func(d resources.Debt) string { return d.OrderID })
	}
	var amount int64
	for _, o := range byID[*resources.Order](v, ids...) {
		amount += o.TotalWithTaxes
		if o.PaymentMethodID != h.PaymentMethodID && o.Subtotal > 0 { // A retry goes back to the subscription's method, and its fee.
			amount += h.terms.Method.Fee() - o.PaymentFee
		}
	}
	if h.terms.SetsTotal {
		return v.say("about {amount}", v.Lang.Money(amount, h.CurrencyCode))
	}
	return v.Lang.Money(amount, h.CurrencyCode)
}

func arrearOf(s *resources.Subscription) resources.Arrear {
	if !s.PastDue && s.Debts != nil {
		return s.Debts[0].Arrear
	}
	return s.Arrear()
}

// waysToPay offers to try the saved card again, unless that cannot help, and to pay on the gateway's page.
func (v *visit) waysToPay(h held, o *resources.Order) (forms []*form) {
	if o.Paying() {
		return nil
	}
	arrear, hosted := arrearOf(h.Subscription), h.terms.TakesCards && h.terms.PaymentUpdateURL == ""
	switch {
	case arrear.Barred, arrear.Remedy != "" && hosted:
	case h.PastDue:
		forms = append(forms, v.retry(h.Subscription, v.say("Try the payment again")))
	default:
		forms = append(forms, v.retryBills(h.Subscription, v.say("Pay for your usage")))
	}
	if forms != nil {
		h.changing(forms[0])
	}
	if !hosted {
		return forms
	}
	// The form names the amount, so that a page which is out of date starts no payment of another.
	pay := v.session("pay"+o.ID+strconv.FormatInt(o.TotalWithTaxes, 10), v.labelOfPaying(h, o)).set("order_id", o.ID)
	if forms == nil {
		pay.tone("primary")
	}
	return append(forms, pay)
}

func (v *visit) labelOfPaying(h held, o *resources.Order) string {
	total := v.Lang.Money(o.TotalWithTaxes, o.CurrencyCode)
	switch confirms := arrearOf(h.Subscription).Remedy == resources.Authenticate; {
	case confirms && h.terms.SetsTotal:
		return v.say("Confirm the payment")
	case confirms:
		return v.say("Confirm the payment of {amount}", total)
	case h.terms.SetsTotal:
		return v.say("Pay with another card")
	}
	return v.say("Pay {amount} with another card", total)
}
