package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/store"
)

const (
	plansPath          = "/admin/settings/plans/"
	disablePlanWarning = "It is no longer offered, until you enable it again. Its subscribers go on."
	deletePlanWarning  = "Nobody new can choose it. Its subscribers go on, with the terms that they signed up to."
)

func planPage(v *visit) view {
	p, found := recordOf[*resources.Plan](v)
	if !found {
		return v.missing("plan")
	}
	sku, market := get[*resources.SKU](v, cmp.Or(p.SKUID, v.param("sku"))), v.outlets().find(cmp.Or(p.MarketID, v.param("market")))
	if sku == nil || market.ID == "" {
		return view{goTo: productsPath}
	}
	title := cmp.Or(p.Name, sku.Name+", "+schedule.InWords(p.Frequency))
	if p.ID == "" {
		title, p.Frequency = "New plan", "monthly"
	}
	p.SKUID, p.MarketID, p.CurrencyCode = sku.ID, market.ID, market.list.CurrencyCode
	f := v.form("plan", title, p).stopOnProblems().about("A change is for new subscribers. Those you have keep the terms that they signed up to.")
	if model := get[*resources.SubscriptionModel](v, market.SubscriptionModelID); model != nil && model.FollowsPrices() {
		f.about("Subscribers keep the terms that they signed up to, but each renewal takes the price of its day.")
	}
	if p.ID == "" {
		f.set("sku_id", sku.ID).set("market_id", market.ID).about("")
	}
	others := v.otherPlans(p)
	askPlanBasics(f, p, market.list.BaseID != "", all[*resources.Price](v, store.And{store.Eq("sku_id", sku.ID), store.Eq("price_list_id", market.PriceListID)}))
	askPlanStart(f, p)
	askPlanEnd(f, p, others)
	askPlanAddOns(f, p, others)
	askPlanTiers(f, p)
	askPlanQuestions(f, p)
	askPlanMembership(f, p)
	askPlanPortal(f, p)
	askPlanEmails(f, p)
	var controls []*form
	if p.UsageURL != "" {
		controls = v.secretControls(p, &p.Rotation, "Calls to your usage URL are signed with both secrets for a while, so that you have time to give it the new one.")
	}
	return v.recordPage(f, "/products", fact{Text: sku.Name, Href: productsPath + "/" + sku.ID}, deletePlanWarning, controls...)
}

// otherPlans are those that a plan can lead to: its product's, those that it has, and the newest of its market.
func (v *visit) otherPlans(p *resources.Plan) []option {
	inMarket := store.Eq("market_id", p.MarketID)
	plans := slices.Concat(all[*resources.Plan](v, store.And{inMarket, store.Eq("sku_id", p.SKUID)}), all[*resources.Plan](v, store.Eq("id", append([]string{p.NextID}, p.AddOnIDs...)...)),
		schema.Typed[*resources.Plan](v.list(store.Query{Kind: resources.Plans, Where: inMarket, Sort: newestFirst, Limit: maxShown})))
	skus := byID[*resources.SKU](v, pluck(plans, func(other *resources.Plan) string { return other.SKUID })...)
	var options []option
	listed := map[string]bool{p.ID: true}
	for _, other := range plans {
		if sku := skus[other.SKUID]; sku != nil && !listed[other.ID] {
			listed[other.ID] = true
			options = append(options, option{other.ID, sku.Name + ", " + schedule.InWords(other.Frequency)})
			if other.Name != "" {
				options[len(options)-1].Label += " (" + other.Name + ")"
			}
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.Label, b.Label) })
	return options
}

func askPlanBasics(f *form, p *resources.Plan, converts bool, listed []*resources.Price) {
	hint := "The product has no price of its own here."
	if len(listed) > 0 {
		hint = "Leave it empty for the product’s price, now " + money.Format(listed[0].Amount, p.CurrencyCode) + "."
	}
	if converts && (len(listed) == 0 || listed[0].Converted) {
		hint = "Leave it empty for the converted price, fee and price for each user of the same plan, or else the product’s converted price."
	}
	f.asks("frequency", "How often", "").own(amountInput("unit_amount_cents", "Price", hint, p.Unit, p.CurrencyCode)).asks("name", "Name", "Optional, such as Starter.")
	f.step(func(d *draft) {
		unit := d.number("unit_amount_cents", amountIn(p.CurrencyCode))
		if f.touched("unit_amount_cents") {
			d.put("unit_amount_cents", unit)
		}
		if unit == nil && len(listed) == 0 && !converts && !asksTiers(f) {
			d.refuse("unit_amount_cents", "can't be blank, as the product has no price of its own here")
		}
	})
}

func askPlanStart(f *form, p *resources.Plan) {
	f.fold("Trial, setup fee or first-order discount", p.Trial != "" || p.Adjustment != 0).
		asks("first_run_after", "Trial", "The time from the first order to the first renewal.").
		asks("free_trial", "The trial is free", "The first order costs nothing but its shipping.").
		own(amountInput("setup_fee", "Setup fee", "Added to each unit of the first order.", unlessZero(max(p.Adjustment, 0)), p.CurrencyCode)).
		own(amountInput("first_off", "Off the first order", "Taken off each unit of it.", unlessZero(max(-p.Adjustment, 0)), p.CurrencyCode)).
		asks("once_per_customer", "Only once for each customer", "Someone who cancels and comes back gets no second trial or discount.")
	f.step(func(d *draft) {
		if !f.touched("setup_fee", "first_off") {
			return
		}
		fee, off := *cmp.Or(d.number("setup_fee", amountIn(p.CurrencyCode)), new(int64)), *cmp.Or(d.number("first_off", amountIn(p.CurrencyCode)), new(int64))
		if fee > 0 && off > 0 {
			d.refuse("first_off", "cannot go together with a setup fee; give one of the two")
		}
		d.put("initial_adjustment_cents", fee-off)
	})
}

func askPlanEnd(f *form, p *resources.Plan, others []option) {
	f.fold("End after some installments", p.Length != nil).asks("length", "Number of installments", "The first order counts as one. Leave it empty to go on for ever.")
	if len(others) == 0 {
		return
	}
	f.choose("next_plan_id", others).labelled("What follows", "Another plan can take over, as after an introductory price.")
	f.last().Options[0].Label = "Nothing: it ends"
	f.step(func(d *draft) {
		if f.typed("next_plan_id") != "" && f.typed("length") == "" {
			d.refuse("next_plan", "needs a number of installments to come after")
		}
	})
}

func askPlanMembership(f *form, p *resources.Plan) {
	f.fold("Membership and limits", p.Group != "" || p.Blocks).
		asks("membership_group", "Membership", "A name such as gold. Subscribers are members of it for the time that they have paid for.").
		asks("perpetual", "The membership never ends", "It is paid for once.").
		asks("lock_subscription", "Cancel only through the membership", "While someone is a member, their subscription cannot be deleted or ended in another way. This applies to those you have too.").
		asks("block_duplicates", "One subscription for each customer", "Someone who has this product cannot subscribe to it again.")
	f.step(func(d *draft) {
		if f.typed("perpetual") != "" && f.typed("membership_group") == "" {
			d.refuse("perpetual", "needs the name of a membership")
		}
	})
}
