package service

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

func (c *change) saveWalletEntry(entry *resources.CustomerPaymentSource, edit Edit) error {
	if !edit.Creates() {
		return c.followEntry(entry)
	}
	if source, ok := c.follow(entry, "payment_source").(resources.PaymentSource); ok {
		order := unit.Get[*resources.Order](c, source.Payment().OrderID)
		if order == nil || order.CustomerID != entry.CustomerID {
			return problem.Invalid("payment_source", "is not from an order of this customer")
		}
		entry.PaymentMethodID = cmp.Or(entry.PaymentMethodID, order.PaymentMethodID)
		if card, ok := source.(resources.CardSource); ok && entry.Token == "" {
			if err := c.copyCard(entry, card); err != nil {
				return err
			}
		}
	}
	c.emit(entry, "create")
	return nil
}

func (c *change) copyCard(entry *resources.CustomerPaymentSource, source resources.CardSource) error {
	card := source.Card()
	if saved := unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID); saved != nil {
		card = saved.Card()
	} else if method := unit.Get[*resources.PaymentMethod](c, entry.PaymentMethodID); card.Token == "" || method == nil || c.needsToken(method.GatewayID) {
		return problem.Invalid("payment_source", "cannot be charged again as it is; send its order %s instead", resources.AskSaveToWallet)
	}
	entry.Keep(card)
	return nil
}

// followEntry treats new tokens in an entry as a new card for the subscriptions that use it.
func (c *change) followEntry(entry *resources.CustomerPaymentSource) error {
	if !c.Changed(entry, "payment_source_token", "customer_token", "payment_method_id") {
		return nil
	}
	for _, s := range c.subscriptionsUsing(entry) {
		if s.Status == resources.Active && !c.chargeable(s) {
			return problem.Invalid("payment_source_token", "subscription %s could no longer be charged; give it another payment source first", s.Number)
		}
		if err := c.tryNewCard(s); err != nil {
			return err
		}
	}
	return nil
}

func (c *change) subscriptionsUsing(entry *resources.CustomerPaymentSource) []*resources.Subscription {
	return slices.DeleteFunc(unit.All[*resources.Subscription](c, "customer_payment_source_id", entry.ID),
		func(s *resources.Subscription) bool { return s.Status == resources.Cancelled })
}

// tryNewCard starts a subscription that waited for a way to pay, and retries one that is past due.
func (c *change) tryNewCard(s *resources.Subscription) error {
	s.NewCard = s.UnpaidOrderID != ""
	switch unpaid := unit.Get[*resources.Order](c, s.UnpaidOrderID); {
	case unpaid != nil && s.Status == resources.Active && c.chargeable(s) && c.withdraw(unpaid):
		s.Declines = 0
		return c.retry(s)
	case s.PastDue:
		s.RetryAfresh(c.Now)
		return c.retry(s)
	case s.Status == resources.Pending && c.chargeable(s):
		return c.activate(s, c.Now)
	}
	return nil
}

func (c *change) needsToken(gatewayID string) bool {
	gateway, ok := c.gateway(gatewayID).(*resources.ExternalGateway)
	return ok && gateway.TokenURL != ""
}

func isSetup(source resources.CardSource) bool {
	stripe, ok := source.(*resources.StripePayment)
	return ok && stripe.Setup
}

// passCardOn has an order's card saved to the wallet, and then used by the subscriptions.
func (c *change) passCardOn(o *resources.Order, heirs ...*resources.Subscription) {
	for _, s := range heirs {
		if o.GatewayID != "" {
			o.SaveToWallet, o.CardFor = true, append(o.CardFor, s.ID)
		}
	}
}

// saveToWallet keeps a placed order's payment source in its customer's wallet.
func (c *change) saveToWallet(o *resources.Order) {
	o.SaveToWallet = false
	source := c.cardSourceOf(o)
	switch {
	case source == nil:
		c.keepCard(o, &resources.Card{})
	case unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID) == nil && (c.needsToken(o.GatewayID) || isSetup(source)):
		c.move(o, resources.Tokenizing)
	case source.Card().Token != "":
		c.keepCard(o, new(source.Card()))
	}
}

// keepCard adds a card to the wallet unless it is there, and gives it to the subscriptions that wait for it.
func (c *change) keepCard(o *resources.Order, card *resources.Card) {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	source := c.sourceOf(o)
	if card == nil || method == nil || source == nil || unit.Get[*resources.Customer](c, o.CustomerID) == nil {
		return
	}
	wallet := unit.All[*resources.CustomerPaymentSource](c, "customer_id", o.CustomerID)
	i := slices.IndexFunc(wallet, func(e *resources.CustomerPaymentSource) bool {
		return e.ID == source.Payment().WalletEntryID || e.PaymentMethodID == method.ID && e.Token == card.Token
	})
	if i < 0 {
		entry := &resources.CustomerPaymentSource{CustomerID: o.CustomerID, PaymentMethodID: method.ID, PaymentSourceID: o.PaymentSourceID}
		entry.Keep(*card)
		entry.Name = cmp.Or(entry.Name, method.Name)
		c.Insert(entry)
		c.emit(entry, "create")
		i, wallet = len(wallet), append(wallet, entry)
	}
	source.Payment().WalletEntryID = wallet[i].ID
	for _, s := range unit.All[*resources.Subscription](c, "id", o.CardFor...) {
		// One that was given a card of its own while this one was being saved keeps that.
		if s.Status != resources.Cancelled && (s.SourceOrderID != o.ID || s.WalletEntryID == "") {
			c.inherit(s, wallet[i], method)
		}
	}
	o.CardFor = nil
}

func (c *change) inherit(s *resources.Subscription, entry *resources.CustomerPaymentSource, method *resources.PaymentMethod) {
	c.useEntry(entry)
	s.WalletEntryID, s.PaymentMethodID = entry.ID, method.ID
	if len(c.Changes(s)) > 0 && c.Changed(s, "customer_payment_source_id") {
		c.emitUpdate(s, nil)
	}
	c.Fail(c.tryNewCard(s))
}

// useEntry keeps an entry from being deleted meanwhile, and has its expiry looked at again.
func (c *change) useEntry(entry *resources.CustomerPaymentSource) {
	c.Touch(entry)
	entry.Idle = false
}

// payFromWallet also takes the order out of the reach of guests, who may never spend from a wallet.
func (c *change) payFromWallet(o *resources.Order) error {
	const field = "_customer_payment_source_id"
	entry, _ := c.reach(resources.CustomerPaymentSources, o.Ask.WalletEntryID).(*resources.CustomerPaymentSource)
	switch {
	case entry == nil:
		return notFound(resources.CustomerPaymentSources, o.Ask.WalletEntryID).At(field)
	case entry.CustomerID != o.CustomerID:
		return problem.Invalid(field, "is not in the wallet of the order's customer")
	}
	o.PaymentMethodID = cmp.Or(entry.PaymentMethodID, o.PaymentMethodID)
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if method == nil {
		return problem.Invalid(field, "has no payment method, so the order needs one")
	} else if !method.Offline() && !entry.Pays(method) {
		return problem.Invalid(field, "has no tokens that the gateway could charge")
	}
	o.Guest = false
	c.newSource(o, method, entry)
	return nil
}

// warnOfExpiry announces the cards that expire within 30 days, if a subscription uses them.
func (c *change) warnOfExpiry(ids []string) error {
	c.Fetch(resources.Subscriptions, "customer_payment_source_id", ids...)
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "id", ids...) {
		if !resources.Reached(entry.DueAt, c.Now) {
			continue
		}
		using := c.subscriptionsUsing(entry)
		if entry.Idle = len(using) == 0; !entry.Idle {
			entry.WarnedOf = entry.ExpiresAt
			c.tell(using[0], resources.Email{Letter: resources.CardExpiringLetter})
			c.emit(entry, "expiring").Because("at " + schema.FormatTime(entry.ExpiresAt))
		}
	}
	return nil
}
