package random

// page is the bank's side of a payment session.
type page struct {
	amount int64
	// card is set once the customer has finished.
	card string
	// order is the one whose amount was authorized on the page, if any. That is counted when the shop first hears of it.
	order           string
	counted, voided bool
}

// host answers a call to the session_url.
func (b *bank) host(topic, origin string, session *resource) fields {
	switch topic {
	case "payment_sessions.create":
		b.pages[session.ID] = &page{amount: number(session, "amount_cents")}
		return success(fields{"url": origin + "/page/" + session.ID})
	case "payment_sessions.void":
		b.void(b.pages[session.ID])
		return success(nil)
	}
	return success(b.read(session.ID))
}

func (b *bank) read(sessionID string) fields {
	shown := b.pages[sessionID]
	if shown.card == "" {
		return fields{"status": "open"}
	}
	result := fields{"status": "completed", "payment_source_token": shown.card}
	if shown.order == "" {
		return result
	}
	if p := b.payments[shown.order]; !shown.counted {
		if p.held == 0 {
			p.token = sessionID
		}
		p.held += shown.amount
		b.payments[shown.order], shown.counted = p, true
	}
	result["transaction_token"], result["amount_cents"] = sessionID, shown.amount
	return result
}

func (b *bank) void(shown *page) {
	if p := b.payments[shown.order]; shown.counted && !shown.voided {
		p.held -= shown.amount
		b.payments[shown.order], shown.voided = p, true
	}
}

// finish has the customer give a card on a session's page. With an order, the bank authorizes the amount there if it would any charge.
func (b *bank) finish(sessionID, card, orderID string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	shown := b.pages[sessionID]
	shown.card = card
	if b.authorizes() && shown.amount > 0 {
		shown.order = orderID
	}
}
