package tests

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// Some of Stripe's test cards.
const (
	stripeVisa       = "4242424242424242"
	stripeMastercard = "5555555555554444"
	stripeDeclined   = "4000000000000002"
	// stripeSecure asks for 3-D Secure on every payment.
	stripeSecure = "4000002760003184"
)

func stripeNumber(value any) int {
	n, _ := strconv.Atoi(fmt.Sprint(value)) // What is not given is 0.
	return n
}

// stripeParam names a parameter within another, if there is one.
func stripeParam(within, name string) string {
	if within == "" {
		return name
	}
	return within + "[" + name + "]"
}

func stripeMetadata(form url.Values, within string) fields {
	metadata := fields{}
	for name := range form {
		if key, is := strings.CutPrefix(name, stripeParam(within, "metadata")+"["); is {
			metadata[strings.TrimSuffix(key, "]")] = form.Get(name)
		}
	}
	return metadata
}

// newCard makes a PaymentMethod. Its "decline" and "advice" are what its bank says when the customer is away, and with "slow" it says so later.
func (f *stripeFake) newCard(number string) fields {
	details := fields{"brand": "visa", "last4": number[12:], "exp_month": 12, "exp_year": 2030}
	if number == stripeMastercard {
		details = fields{"brand": "mastercard", "last4": number[12:], "exp_month": 8, "exp_year": 2031}
	}
	decline := map[string]string{stripeDeclined: "generic_decline", stripeSecure: "authentication_required"}[number]
	return f.add("pm", "payment_method", fields{"type": "card", "card": details, "decline": decline})
}

// declineCards has the bank decline every card that there is so far. Without a code it pays again.
func (f *stripeFake) declineCards(code, advice string) {
	f.with(func() {
		for _, card := range f.all("payment_method") {
			card["decline"], card["advice"] = code, advice
		}
	})
}

func (f *stripeFake) newIntent(prefix, object string, form url.Values, within string) fields {
	param := func(name string) string { return form.Get(stripeParam(within, name)) }
	intent := f.add(prefix, object, fields{
		"status": "requires_payment_method", "customer": form.Get("customer"), "metadata": stripeMetadata(form, within),
		"capture_method": param("capture_method"), "use": param("setup_future_usage") + param("off_session"), "fee": param("application_fee_amount"),
	})
	intent["client_secret"] = fmt.Sprint(intent["id"], "_secret")
	return intent
}

// refuseAmount says why the account would not ask any bank for an amount.
func (f *stripeFake) refuseAmount(amount int, param string) (refusal stripeAnswer, refused bool) {
	if f.blocked {
		return stripeRefusal(400, "testmode_charges_only", "", "Your account cannot currently make live charges."), true
	}
	return stripeRefusal(400, "amount_too_small", param, "Amount must be at least %d cents", f.minimum), amount < f.minimum
}

func (f *stripeFake) createPayment(r *http.Request) stripeAnswer {
	amount, card := stripeNumber(r.FormValue("amount")), f.find(r.FormValue("payment_method"))
	if refusal, refused := f.refuseAmount(amount, "amount"); refused {
		return refusal
	}
	if card != nil && card["customer"] != r.FormValue("customer") {
		return stripeRefusal(400, "", "", "The provided PaymentMethod was detached from a Customer. It may not be used again.")
	}
	intent := f.newIntent("pi", "payment_intent", r.Form, "")
	intent["amount"], intent["currency"] = amount, r.FormValue("currency")
	switch {
	case card == nil:
	case card["slow"] == true:
		intent["status"], intent["payment_method"] = "processing", card["id"]
	case card["decline"] != "":
		refusal := declineIntent(intent, card)
		refusal["payment_intent"] = maps.Clone(intent)
		return stripeAnswer{402, fields{"error": refusal}}
	default:
		f.approve(intent, card)
	}
	return f.show(r, intent)
}

func declineIntent(intent, card fields) (refusal fields) {
	refusal = fields{"type": "card_error", "code": "card_declined", "decline_code": card["decline"], "advice_code": card["advice"], "message": "Your card was declined."}
	if card["decline"] == "authentication_required" {
		refusal["code"], refusal["message"] = card["decline"], "Your card was declined. This transaction requires authentication."
	}
	intent["last_payment_error"] = maps.Clone(refusal)
	return refusal
}

// approve confirms an intent with a card, and saves that if the intent asks.
func (f *stripeFake) approve(intent, card fields) {
	intent["status"], intent["payment_method"], intent["last_payment_error"] = "succeeded", card["id"], nil
	if intent["object"] == "setup_intent" || intent["use"] == "off_session" {
		card["customer"] = intent["customer"]
	}
	if intent["object"] == "setup_intent" {
		return
	}
	if intent["capture_method"] == "manual" {
		intent["status"] = "requires_capture"
	}
	intent["latest_charge"] = f.add("ch", "charge", fields{
		"payment_intent": intent["id"], "payment_method_details": fields{"type": "card", "card": fields{"capture_before": f.captureBefore}},
	})["id"]
}

// confirm does what Stripe.js does in the storefront.
func (f *stripeFake) confirm(payment *resource) {
	f.with(func() { f.approve(f.find(payment.Text("stripe_id")), f.newCard(stripeVisa)) })
}

func (f *stripeFake) moveIntent(r *http.Request, intent fields, verb string) stripeAnswer {
	switch {
	case intent["status"] != "requires_capture":
		return stripeAnswer{400, fields{"error": fields{
			"type": "invalid_request_error", "code": "payment_intent_unexpected_state", "payment_intent": maps.Clone(intent),
			"message": fmt.Sprintf("You cannot %s this PaymentIntent because it has a status of %s.", verb, intent["status"]),
		}}}
	case verb == "capture":
		intent["status"] = "succeeded"
	default:
		f.cancelIntent(intent, nil)
	}
	return f.show(r, intent)
}

func (f *stripeFake) cancelIntent(intent fields, reason any) {
	intent["status"], intent["cancellation_reason"] = "canceled", reason
	f.emit("payment_intent.canceled", intent)
}

// unrefunded returns what the account still has of a payment.
func (f *stripeFake) unrefunded(intent fields) int {
	left := stripeNumber(cmp.Or(intent["amount_received"], intent["amount"]))
	for _, refund := range f.all("refund") {
		if refund["payment_intent"] == intent["id"] && refund["status"] != "failed" {
			left -= stripeNumber(refund["amount"])
		}
	}
	return left
}

func (f *stripeFake) createRefund(r *http.Request) stripeAnswer {
	intent := f.findFor(r, r.FormValue("payment_intent"))
	left := f.unrefunded(intent)
	amount := cmp.Or(stripeNumber(r.FormValue("amount")), left)
	switch {
	case intent == nil:
		return stripeRefusal(400, "resource_missing", "payment_intent", "No such payment_intent: '%s'", r.FormValue("payment_intent"))
	case intent["status"] != "succeeded":
		return stripeRefusal(400, "", "", "This PaymentIntent does not have a successful charge to refund.")
	case intent["disputed"] == true:
		return stripeRefusal(400, "charge_disputed", "", "Charge %s has been charged back; cannot issue a refund.", intent["latest_charge"])
	case left == 0:
		return stripeRefusal(400, "charge_already_refunded", "", "Charge %s has already been refunded.", intent["latest_charge"])
	case amount > left:
		return stripeRefusal(400, "", "amount", "Refund amount (%d) is greater than unrefunded amount on charge (%d)", amount, left)
	}
	refund := f.newRefund(intent, amount, stripeMetadata(r.Form, ""))
	refund["with_fee"] = r.FormValue("refund_application_fee")
	return f.show(r, refund)
}

func (f *stripeFake) newRefund(intent fields, amount int, metadata fields) fields {
	refund := f.add("re", "refund", fields{
		"payment_intent": intent["id"], "charge": intent["latest_charge"], "amount": amount, "currency": intent["currency"], "status": "succeeded", "metadata": metadata,
	})
	f.emit("refund.created", refund)
	f.emit("charge.refunded", f.find(intent["latest_charge"]))
	return refund
}

// wantPayments checks each PaymentIntent, as a word for its status and its amount. What is refunded is taken off that.
func (f *stripeFake) wantPayments(want string) {
	f.t.Helper()
	names := map[any]string{"requires_payment_method": "unpaid", "requires_capture": "held", "succeeded": "taken", "canceled": "released"}
	var got []string
	f.with(func() {
		for _, intent := range f.all("payment_intent") {
			got = append(got, fmt.Sprintf("%s:%d", names[intent["status"]], f.unrefunded(intent)))
		}
	})
	equal(f.t, "the payments at Stripe", got, words(want))
}
