package web

import (
	"math"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

func discountPage(v *visit) view {
	d, found := recordOf[*resources.Discount](v)
	if !found {
		return v.missing("discount")
	}
	markets, title := v.outlets(), discountTitle(d)
	if len(markets) == 0 {
		return beforeSetup("Discounts", "/discounts")
	}
	if d.ID == "" {
		title = "New discount"
	}
	f := offerForm{v.form("discount", title, d).stopOnProblems().about("A discount is for subscriptions. What is bought just once pays the full price."), markets, d.Offer}
	f.asks("name", "Name", "Optional, such as Spring offer.").asks("code", "Code", "Customers type it at the checkout. Leave it empty to give the discount automatically.")
	askDiscountSize(f, d)
	askDiscountOrders(f.form, d)
	f.fold("Only for one product or frequency", d.SKUID != "" || d.Frequency != "")
	askDiscountProduct(f.form, d)
	f.asks("frequency", "Frequency", "Leave it empty for all.").fold("Limit and dates", d.UsageLimit != nil || !d.StartsAt.IsZero() || !d.ExpiresAt.IsZero()).
		asks("usage_limit", "Most uses", "How many signups can take it. Leave it empty for no limit.").
		asks("starts_at", "Starts ("+v.ZoneName()+")", "Leave it empty for now.").
		asks("expires_at", "Ends ("+v.ZoneName()+")", "Those who took it by a code or within a limit keep it after that.")
	f.step(func(edit *draft) {
		if ends := f.typed("expires_at"); f.touched("starts_at", "expires_at") && ends != "" && ends <= f.typed("starts_at") {
			edit.refuse("expires_at", "must be after it starts")
		}
	})
	return v.recordPage(f.form, "/discounts", fact{Text: "Discounts", Href: discountsPath}, "It ends for everyone, also for the subscribers who have it now.")
}

func askDiscountSize(f offerForm, d *resources.Discount) {
	f.own(&input{Name: "percentage", Label: "Percent off", Type: "number", Value: digitsOf(d.Percentage), Hint: "A whole number, such as 10."})
	f.amount("amount_cents", "Or amount off", "Taken once from each order.", d.Amount)
	f.askMarket()
	f.step(func(edit *draft) {
		f.readMarket(edit)
		if !f.touched("percentage", "amount_cents", "market") {
			return
		}
		percent, amount := edit.number("percentage", wholeFrom(1, 100)), f.readAmount(edit, "amount_cents")
		if (f.typed("percentage") == "") == (f.typed("amount_cents") == "") {
			edit.refuse("percentage", "give either this or an amount")
		}
		if amount != nil && *amount == 0 {
			edit.refuse("amount_cents", "must be more than zero")
		}
		edit.put("percentage", percent)
		edit.put("amount_cents", amount)
	})
}

func askDiscountOrders(f *form, d *resources.Discount) {
	which, first, last := "some", digitsOf(d.From), digitsOf(d.To)
	switch from, to := discountRange(d); {
	case d.ID == "" || from == 1 && to == 1:
		which, first, last = "first", "", ""
	case from == 1 && to == 0:
		which, first = "every", ""
	}
	f.own(radiosOf("orders", "Which orders", which,
		choice{"first", "The first order", "To win new subscribers."},
		choice{"every", "Every order", "Without a code or a limit, the subscribers that you already have get it too."},
		choice{"some", "Some orders", "Such as the first three, or all from the fourth."})).
		own(&input{Name: "from_installment", Label: "From order", Type: "number", Value: first, Hint: "Leave it empty for the first."}).
		own(&input{Name: "to_installment", Label: "To order", Type: "number", Value: last, Hint: "Leave it empty for no end."})
	f.step(func(edit *draft) {
		gainsOrLosesCode := (f.typed("code") == "") != (d.Code == "")
		if f.touched("orders", "from_installment", "to_installment") || gainsOrLosesCode {
			from, to := readDiscountOrders(edit)
			edit.put("from_installment", from)
			edit.put("to_installment", to)
		}
	})
}

// readDiscountOrders leaves a code for the first order without a range, so that it waits out a free trial.
func readDiscountOrders(d *draft) (from, to *int64) {
	f, one := d.form, new(int64(1))
	from, to = d.number("from_installment", wholeFrom(1, math.MaxInt32)), d.number("to_installment", wholeFrom(1, math.MaxInt32))
	switch which, ranged := f.typed("orders"), from != nil || to != nil; {
	case which == "some" && !ranged:
		d.refuse("from_installment", "say from which order, or to which")
	case which == "some" && from != nil && to != nil && *to < *from:
		d.refuse("to_installment", "cannot be before the first of them")
	case which == "some":
	case which == "every":
		return one, nil
	case f.typed("code") != "":
		return nil, nil
	default:
		return nil, one
	}
	return from, to
}

// askDiscountProduct has a list of the products, or takes a code where they are too many for one.
func askDiscountProduct(f *form, d *resources.Discount) {
	v := f.Visit
	skus := schema.Typed[*resources.SKU](v.list(store.Query{Kind: resources.SKUs, Sort: []store.Order{{Field: "name"}}, Limit: maxShown + 1}))
	if len(skus) <= maxShown {
		f.choose("sku_id", named(skus, "name")).labelled("Product", "")
		f.last().Options[0].Label = "All products"
		return
	}
	in := &input{Name: "sku", Label: "Product", Type: "text", Hint: "Its SKU code. Leave it empty for all."}
	if sku := get[*resources.SKU](v, d.SKUID); sku != nil {
		in.Value = sku.Code
	}
	f.own(in).step(func(edit *draft) {
		if !f.touched("sku") {
			return
		}
		code := f.typed("sku")
		ids := schema.IDsOf(all[*resources.SKU](v, store.Eq("code", code)))
		if code != "" && len(ids) == 0 {
			edit.refuse("sku", "none has the code %.60q", code)
		}
		edit.put("sku_id", strings.Join(ids, ""))
	})
}
