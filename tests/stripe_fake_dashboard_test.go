package tests

import "slices"

// These are what a merchant does in Stripe's dashboard, or a bank does. Each acts on the newest object of its type.

func (f *stripeFake) newest(object string) fields {
	all := f.all(object)
	return all[len(all)-1]
}

func (f *stripeFake) captureThere() {
	f.with(func() { f.newest("payment_intent")["status"] = "succeeded" })
}

func (f *stripeFake) capturePartThere(amount int) {
	f.captureThere()
	f.with(func() { f.newest("payment_intent")["amount_received"] = amount })
}

// endHold cancels a payment. The reason is "automatic" if its time has run out.
func (f *stripeFake) endHold(reason string) {
	f.with(func() { f.cancelIntent(f.newest("payment_intent"), reason) })
}

func (f *stripeFake) refundThere(amount int) {
	f.with(func() { f.newRefund(f.newest("payment_intent"), amount, fields{}) })
}

func (f *stripeFake) failRefund() {
	f.with(func() {
		refund := f.newest("refund")
		refund["status"], refund["failure_reason"] = "failed", "expired_or_canceled_card"
		f.emit("refund.updated", refund)
		f.emit("refund.failed", refund)
	})
}

// dispute gives a payment's dispute a status, and opens one if it has none.
func (f *stripeFake) dispute(status string) {
	f.with(func() {
		intent, event := f.newest("payment_intent"), "charge.dispute.updated"
		if slices.Contains(words("won lost warning_closed"), status) {
			event = "charge.dispute.closed"
		}
		if intent["dispute"] == nil {
			event = "charge.dispute.created"
			intent["dispute"] = f.add("du", "dispute", fields{
				"payment_intent": intent["id"], "charge": intent["latest_charge"], "amount": intent["amount"], "currency": intent["currency"], "reason": "product_not_received",
			})["id"]
		}
		dispute := f.find(intent["dispute"])
		dispute["status"], intent["disputed"] = status, slices.Contains(words("needs_response under_review lost"), status)
		f.emit(event, dispute)
	})
}

// reissueCard gives a Visa card new details that work. The event is payment_method.updated, or automatically_updated.
func (f *stripeFake) reissueCard(event, last4 string, month, year int) {
	f.with(func() {
		card := f.newest("payment_method")
		card["card"] = fields{"brand": "visa", "last4": last4, "exp_month": month, "exp_year": year}
		card["decline"], card["advice"] = "", ""
		f.emit("payment_method."+event, card)
	})
}

func (f *stripeFake) detachCard() {
	f.with(func() {
		card := f.newest("payment_method")
		card["customer"] = nil
		f.emit("payment_method.detached", card)
	})
}

// deleteCustomer leaves one that can be read, and not used.
func (f *stripeFake) deleteCustomer() {
	f.with(func() {
		customer := f.newest("customer")
		customer["deleted"] = true
		f.emit("customer.deleted", customer)
	})
}
