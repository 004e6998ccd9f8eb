package payments

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SourceOf returns an order's payment source, or nil.
func SourceOf(c *change.Change, o *resources.Order) resources.PaymentSource {
	if o.PaymentSourceDetails == nil {
		return nil
	}
	for _, record := range c.Find(resources.Catalog.Kind(o.PaymentSourceDetails.Type), "id", o.PaymentSourceID) {
		source, _ := record.(resources.PaymentSource)
		return source
	}
	return nil
}

// CardSourceOf returns an order's payment source if it goes through a gateway, else nil.
func CardSourceOf(c *change.Change, o *resources.Order) resources.CardSource {
	source, _ := SourceOf(c, o).(resources.CardSource)
	return source
}

// NewSource gives an order a payment source of its own, with a copy of the tokens of a wallet entry, which may be nil.
func NewSource(c *change.Change, o *resources.Order, method *resources.PaymentMethod, entry *resources.CustomerPaymentSource) {
	source, _ := resources.Catalog.Kind(method.SourceType).New().(resources.PaymentSource)
	source.Payment().OrderID = o.ID
	if card, ok := source.(resources.CardSource); ok && entry != nil {
		card.UseCard(resources.Card{CustomerToken: entry.CustomerToken, Token: entry.Token})
		source.Payment().WalletEntryID, source.Payment().Instrument = entry.ID, entry.Card().Instrument()
	}
	c.Insert(source)
	o.PayWith(source)
}

// PayAs gives a target order a subscription's way to pay.
func PayAs(c *change.Change, o *resources.Order, s *resources.Subscription) {
	if method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID); method != nil {
		NewSource(c, o, method, unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID))
		o.PaymentFields = method.Answers(s.PaymentFields)
	}
}

// Chargeable reports whether a subscription's renewals could be paid for without the customer being there.
// One with no payment method is, as long as it can never cost anything.
func Chargeable(c *change.Change, s *resources.Subscription) bool {
	if method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID); method != nil {
		return method.Offline() || unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID).Pays(method)
	}
	mayCostLater := func(item *resources.SubscriptionItem) bool { return item.Plan().Metered || item.Plan().Next != nil }
	return s.Subtotal == 0 && s.PerUser == 0 && !slices.ContainsFunc(unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID), mayCostLater)
}

// CanPay reports whether a subscription's way to pay covers one of its orders.
func CanPay(c *change.Change, s *resources.Subscription, o *resources.Order) bool {
	return o.TotalWithTaxes == 0 || s.PaymentMethodID != "" && Chargeable(c, s)
}
