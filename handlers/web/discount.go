package web

import (
	"cmp"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/store"
)

const discountsPath = "/admin/discounts"

func discountsPage(v *visit) view {
	markets := v.outlets()
	if len(markets) == 0 {
		return beforeSetup("Discounts", "/discounts")
	}
	t := newTable("No discounts yet. Add a code for new subscribers, or reward those who stay.", "Discount", "What it gives", "Status", "#Used")
	page := shelf{Add: fact{Text: "Add a discount", Href: discountsPath + "/" + fresh}, Table: t}
	var where store.Cond
	if q := v.param("q"); q != "" {
		where, t.Empty = nameOrCodeLike(q), "No discount has that in its name or its code."
	}
	discounts, pages := newest[*resources.Discount](v, "page", where)
	skus := byID[*resources.SKU](v, pluck(discounts, func(d *resources.Discount) string { return d.SKUID })...)
	for _, d := range discounts {
		used := cell{}
		if d.UsageLimit != nil {
			used.Text = count(d.UsageCount) + " of " + count(*d.UsageLimit)
		} else if d.Claimed() {
			used.Text = count(d.UsageCount)
		}
		t.add(cell{Text: discountTitle(d), Href: discountsPath + "/" + d.ID, Note: markets.where(d.Offer)},
			cell{Lines: []string{v.discountSentence(d, skus[d.SKUID], markets)}}, cell{Badge: discountState(d, v.Shop.Now)}, used)
	}
	t.Pager = pages
	if where != nil || pages.Previous != "" || pages.Next != "" {
		page.Filters = []*input{v.filter("q", "Find by name or code", "search")}
	}
	return view{template: "shelf", Title: "Discounts", Section: "/discounts", Data: page}
}

func discountTitle(d *resources.Discount) string { return cmp.Or(d.Name, d.Code, "Automatic discount") }

func discountState(d *resources.Discount, now time.Time) badge {
	switch {
	case resources.Reached(d.ExpiresAt, now):
		return badge{Text: "Ended"}
	case d.UsageLimit != nil && d.UsageCount >= *d.UsageLimit:
		return badge{Text: "Used up"}
	case d.StartsAt.After(now):
		return badge{"Scheduled", "warn"}
	}
	return badge{"Active", "good"}
}

// discountSentence says "10% off House roast in the first 3 orders, with the code WELCOME, until 1 Mar 2027."
func (v *visit) discountSentence(d *resources.Discount, sku *resources.SKU, markets outlets) string {
	text := digitsOf(d.Percentage) + "% off "
	if d.Amount != nil {
		text = markets.format(*d.Amount, d.Offer) + " off "
	}
	if sku != nil {
		text += sku.Name + " in "
	}
	text += discountOrders(d)
	if d.Frequency != "" {
		text += " of a subscription " + schedule.InWords(d.Frequency)
	}
	if d.Code != "" {
		text += ", with the code " + d.Code
	} else {
		text += ", automatically"
	}
	if d.StartsAt.After(v.Shop.Now) {
		text += ", from " + v.day(d.StartsAt)
	}
	if !d.ExpiresAt.IsZero() {
		text += ", until " + v.day(d.ExpiresAt)
	}
	return text + "."
}

// discountRange returns the first and the last order that a discount is for. The last is 0 if there is none.
func discountRange(d *resources.Discount) (from, to int64) {
	if d.Code != "" && d.From == nil && d.To == nil {
		return 1, 1
	}
	return *cmp.Or(d.From, new(int64(1))), *cmp.Or(d.To, new(int64))
}

func discountOrders(d *resources.Discount) string {
	switch from, to := discountRange(d); {
	case from == 1 && to == 0:
		return "every order"
	case from == 1 && to == 1:
		return "the first order"
	case from == 1:
		return "the first " + counted(to, "order")
	case to == 0:
		return "every order from order " + count(from)
	case from == to:
		return "order " + count(from)
	default:
		return "orders " + count(from) + " to " + count(to)
	}
}
