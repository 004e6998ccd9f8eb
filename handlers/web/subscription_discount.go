package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/store"
)

// discountsPanel offers the discounts that could still take something off. One without a code or a limit applies by itself.
func (v *visit) discountsPanel(s *resources.Subscription, items []*resources.SubscriptionItem) panel {
	p, offered := panel{Title: "Discounts"}, []option{}
	for _, d := range all[*resources.Discount](v, store.Eq("id", s.DiscountIDs...)) {
		words := discountWords(d, s.CurrencyCode)
		p.Lines, offered = append(p.Lines, words), append(offered, option{d.ID, words})
	}
	for _, d := range all[*resources.Discount](v, openTo(s)) {
		fits := slices.ContainsFunc(items, func(i *resources.SubscriptionItem) bool { return d.Fits(&i.Goods, s.Frequency) })
		toCome := d.Covers(s.Installment()) || d.From != nil && *d.From > s.Installment()
		switch {
		case !fits || !toCome || !d.OpenTo(s.MarketID, s.CurrencyCode) || slices.Contains(s.DiscountIDs, d.ID):
		case !d.Claimed() && d.Closed(s.MarketID, s.CurrencyCode, v.Shop.Now) == "":
			p.Lines = append(p.Lines, discountWords(d, s.CurrencyCode)+", as for everyone")
		default:
			offered = append(offered, option{d.ID, discountWords(d, s.CurrencyCode)})
		}
	}
	if d := s.OfferDiscount; d.Lasts() {
		off := money.Format(d.Most, s.CurrencyCode)
		if d.Percentage > 0 {
			off = count(d.Percentage) + "%, up to " + off + ","
		}
		p.Lines = append(p.Lines, "For staying: "+off+" off "+counted(d.Remaining, "more order"))
	}
	if p.Lines == nil && len(offered) == 0 {
		p.Lines = []string{"None fits its coming orders. Make one under Discounts, or give credit."}
	} else if p.Lines == nil {
		p.Lines = []string{"None"}
	}
	if len(offered) > 0 {
		f := v.form("discounts", "Apply a discount", s).dialog("Discounts", "Save").choose("subscription_discount_ids", offered).says("The discounts are saved.")
		p.Edit = ifLive(s, f.labelled("Apply these", "They start with the next order, which is number "+count(s.Installment())+" of this subscription."))
	}
	return p
}

// discountWords returns "Loyal: 5% off orders 2 to 6".
func discountWords(d *resources.Discount, currency string) string {
	var off string
	if d.Percentage != nil {
		off = count(*d.Percentage) + "% off "
	} else if d.Amount != nil {
		off = money.Format(*d.Amount, currency) + " off "
	}
	from := *cmp.Or(d.From, new(int64(1)))
	switch {
	case d.To != nil && *d.To == from, d.To == nil && d.From == nil && d.Code != "":
		off += "order " + count(from)
	case d.To != nil:
		off += "orders " + count(from) + " to " + count(*d.To)
	case from > 1:
		off += "from order " + count(from)
	default:
		off += "every order"
	}
	if d.Frequency != "" {
		off += ", " + schedule.InWords(d.Frequency)
	}
	return strings.TrimPrefix(cmp.Or(d.Name, d.Code)+": "+off, ": ")
}
