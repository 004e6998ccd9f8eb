package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// paymentCard is how a subscription is paid, and the ways to change that.
type paymentCard struct {
	Name, Instructions string
	// AddCardURL is the market's own page for cards, in place of AddCard.
	AddCardURL               string
	Change, AddCard, Details *form
	// Answers are those to the method's fields.
	Answers []fact
}

func (v *visit) paymentCardOf(h held) paymentCard {
	card := paymentCard{Name: v.say("No saved card"), AddCardURL: h.terms.PaymentUpdateURL, Change: h.changing(v.changeWayToPay(h)), AddCard: v.addCard(h)}
	card.Details, card.Answers = h.changing(v.paymentDetails(h)), paymentFacts(h.terms.Method, h.PaymentFields)
	if method := h.terms.Method; method != nil && method.Offline() {
		card.Name, card.Instructions = v.nameOfMethod(method), method.Instructions
	} else if at := slices.IndexFunc(h.terms.Cards, func(saved *resources.CustomerPaymentSource) bool { return saved.ID == h.WalletEntryID }); at >= 0 {
		card.Name = v.nameOfCard(h.terms.Cards[at])
	}
	return card
}

func (v *visit) nameOfCard(card *resources.CustomerPaymentSource) string {
	name := cmp.Or(card.Name, v.say("Saved card"))
	if card.ExpiresAt.IsZero() {
		return name
	}
	return v.say("{card}, good through {month}", name, card.GoodThrough().Format("01/2006"))
}

// changeWayToPay offers the saved cards and the offline methods, or is nil if there is no other.
func (v *visit) changeWayToPay(h held) *form {
	var options []option
	methods := map[string]*resources.PaymentMethod{} // By option.
	help, present := map[string]string{}, h.WalletEntryID
	for _, card := range h.terms.Cards {
		options = append(options, option{card.ID, v.nameOfCard(card)})
		methods[card.ID] = v.methodBehind("", card.PaymentMethodID)
	}
	for _, method := range h.terms.Offline {
		if method.ID == h.PaymentMethodID {
			present = method.ID
		}
		options = append(options, option{method.ID, v.nameOfMethod(method)})
		methods[method.ID] = method
		if method.Price > 0 {
			help[method.ID] = v.say("It adds {amount} to each order.", v.Lang.Money(method.Price, h.CurrencyCode))
		}
	}
	if !slices.ContainsFunc(options, func(o option) bool { return o.Value != present }) {
		return nil
	}
	f := v.form("card", v.say("Change"), h.Subscription).dialog(v.say("How would you like to pay?"), v.say("Pay this way")).of(v.say("Payment method")).says(v.say("Your way to pay is changed.")).
		add(&input{Name: "way", Label: v.say("Payment method"), Type: "radios", Options: options, Help: help, Value: present, Required: true})
	var asking []*resources.PaymentMethod
	known := h.PaymentFields
	for _, o := range options {
		if method := methods[o.Value]; method != nil {
			asking = append(asking, method)
			known = h.WithKeptAnswers(method, known)
		}
	}
	f.askPaymentFields(known, asking)
	f.do = func(edit service.Edit) (schema.Record, error) {
		v.shopIn(h)
		f.answeredFor(&edit, methods[v.PostForm.Get("way")])
		switch id := v.PostForm.Get("way"); {
		case !slices.ContainsFunc(options, func(o option) bool { return o.Value == id }):
			return nil, v.refusal("Please choose a way to pay.")
		case slices.ContainsFunc(h.terms.Offline, func(method *resources.PaymentMethod) bool { return method.ID == id }):
			f.set("payment_method_id", id).set("customer_payment_source_id", nil)
		default:
			f.set("customer_payment_source_id", id)
		}
		return v.save(edit)
	}
	paid, declined := v.say("Your card is changed, and the payment has gone through."), v.say("Your card is changed, but the payment did not go through.")
	if h.PastDue {
		f.about(v.say("Your unpaid order, of {amount}, is charged to it at once.", v.amountOwed(h))).then = v.afterPayment(h.Subscription, paid, declined)
	} else if h.Debts != nil {
		f.about(v.say("Your unpaid usage, of {amount}, is charged to it at once.", v.amountOwed(h))).then = v.afterBills(paid, declined)
	}
	return f
}

// addCard is nil if the market has its own page for that, or no gateway has one.
func (v *visit) addCard(h held) *form {
	if !h.terms.TakesCards || h.terms.PaymentUpdateURL != "" {
		return nil
	}
	return v.session("add"+h.ID, v.say("Add a card")).set("order_subscription_id", h.ID)
}
