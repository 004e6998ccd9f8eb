package messages

import (
	"cmp"
	"fmt"
	"slices"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// mostPrices is how many new prices an email spells out. The order below them has the rest.
const mostPrices = 20

func (d *draft) describePrices() {
	prices := standingPrices(d.c, d.e, d.s)
	for _, price := range prices[:min(len(prices), mostPrices)] {
		item := unit.Get[*resources.SubscriptionItem](d.c, price.ItemID)
		name := cmp.Or(item.Name, item.SKUCode)
		if price.PerUser {
			name = item.UsersName(d.Locale)
		}
		if price.Quantity > 1 {
			name = fmt.Sprintf("%d × %s", price.Quantity, name)
		}
		d.Prices = append(d.Prices, mail.Price{Name: name, From: d.Locale.Money(price.From, d.s.CurrencyCode), To: d.Locale.Money(price.To, d.s.CurrencyCode)})
	}
	first := d.e.Told().Cycle
	d.PricesApply = first > 0 && d.s.Cycles >= first
}

// standingPrices returns those of an email's new prices that the next order would still have.
func standingPrices(c *change.Change, e *resources.Email, s *resources.Subscription) []resources.NewPrice {
	return slices.DeleteFunc(slices.Clone(e.Told().Prices), func(price resources.NewPrice) bool {
		item := unit.Get[*resources.SubscriptionItem](c, price.ItemID)
		return item == nil || !items.PriceStands(c, s, item, price)
	})
}

// describeCharge says what a prorated change has cost.
func (d *draft) describeCharge() {
	if o := unit.Get[*resources.Order](d.c, d.e.Told().ChargeID); o != nil && o.TotalWithTaxes > 0 {
		d.Charged, d.ChargedOn = d.Locale.Money(o.TotalWithTaxes, o.CurrencyCode), d.day(cmp.Or(o.PlacedAt, o.CreatedAt))
	}
}
