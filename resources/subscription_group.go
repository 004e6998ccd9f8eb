package resources

import "time"

// Joins reports whether the subscription's next run can go in the order that
// another places now for a run of this date. Addresses are for the caller to compare.
func (s *Subscription) Joins(first *Subscription, m *SubscriptionModel, date, now time.Time) bool {
	days, err := m.In(first.Zone(m))
	if err != nil || s == first || s.orderTerms(m) != first.orderTerms(m) || s.PastDue || s.runAt().IsZero() || s.Stopping(now) {
		return false
	}
	if s.PaymentFields != first.PaymentFields {
		return false // An order has one purchase order number.
	}
	// One that runs several times a day is brought forward only once.
	return days.SameDay(s.NextRunAt, date) && (s.RunDue(now) || s.LastRunAt.IsZero() || !days.SameDay(s.LastRunAt, now))
}

type orderTerms struct {
	customer, market, model, zone, card, payment, shipping, key string
	taxIncluded, places                                         bool
}

func (s *Subscription) orderTerms(m *SubscriptionModel) orderTerms {
	return orderTerms{
		s.CustomerID, s.MarketID, s.ModelID, s.Zone(m), s.WalletEntryID, s.PaymentMethodID, s.ShippingMethodID, s.GroupKey,
		s.TaxIncluded, s.PlaceTargetOrder,
	}
}

// PlatformFeeOf returns the sum of the subscriptions' fees, or nil if none has one.
func PlatformFeeOf(subscriptions []*Subscription) (sum *int64) {
	for _, s := range subscriptions {
		if s.PlatformFee != nil && sum != nil {
			*sum += *s.PlatformFee
		} else if s.PlatformFee != nil {
			sum = new(*s.PlatformFee)
		}
	}
	return sum
}
