package web

import (
	"fmt"
	"slices"
	"strconv"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/auth"
)

// review is the page on which a customer sees what a change comes to, and confirms it.
type review struct {
	About []string
	// Questions are asked again by the page's own address, with Kept. Nothing can be confirmed while there are Problems.
	Questions []*input
	Kept      []option
	Problems  []string
	// Order is the next one, as the change would leave it, and Later says what follows it.
	Order comingOrder
	Later string
	Ways  []way
	Back  string
}

// way is one way to make the change.
type way struct {
	Title, Today string
	Confirm      *form
}

// proposal is a change that a customer is about to make to a subscription.
type proposal struct {
	held
	edit service.Edit
	// removes is true if the edit's record is deleted.
	removes bool
	// image is the picture of the product that the edit brings.
	image                string
	title, label, notice string
	about                []string
}

// propose begins the edit of a record, or of a new one.
func (h held) propose(record schema.Record) proposal {
	return proposal{held: h, edit: editWith(record, nil)}
}

func (p proposal) set(name string, value any) { p.edit.Values[p.edit.Kind.Field(name)] = value }

// try returns a refusal apart from a fault, which fails the visit.
func (v *visit) try(p proposal) (effect service.Effect, refusal problem.List) {
	var err error
	if p.removes {
		effect, err = v.site.Service.TryDelete(v.Context(), v.who, p.ID, p.edit.Kind, p.edit.ID)
	} else {
		effect, err = v.site.Service.Try(v.Context(), v.who, p.ID, p.edit)
	}
	if refusal = problem.Of(err); refusal == nil {
		v.fail(err)
	}
	return effect, refusal
}

// reviewed completes a page with what a proposal comes to, unless the page has problems already.
func (v *visit) reviewed(p proposal, page *review) view {
	shown := view{template: "portal_review", Title: p.title, Data: page}
	page.About = p.about
	if page.Problems != nil {
		return shown
	}
	effect, refusal := v.try(p)
	if refusal != nil {
		page.Problems = v.sentences(refusal)
		return shown
	}
	next := firstOf(effect.Runs)
	page.Order = v.comingOrderOf(p.held, p.itemsAfter(effect), next)
	if len(effect.Runs) > 1 && effect.Runs[1].TotalWithTaxes != next.TotalWithTaxes {
		after := effect.Runs[1]
		page.Later = v.say("The order after that, on {date}, is {amount}.", v.Lang.Day(after.RunAt.In(p.zone)), v.Lang.Money(after.TotalWithTaxes, after.CurrencyCode))
	}
	if next == nil {
		page.Later = v.say("No order is planned at the moment. These prices are before discounts, shipping and tax.")
	}
	page.Ways = []way{v.wayOf(p, effect, "confirm")}
	return shown
}

// itemsAfter returns the items that a proposal would leave, with their pictures.
func (p proposal) itemsAfter(effect service.Effect) (items []service.Shown) {
	for _, item := range effect.Items {
		each := service.Shown{ImageURL: p.image}
		if at := slices.IndexFunc(p.terms.Items, func(old service.Shown) bool { return old.SKUCode == item.SKUCode }); at >= 0 {
			each = p.terms.Items[at]
		}
		each.SubscriptionItem = &item
		each.Hidden = each.Hidden && (effect.Item == nil || effect.Item.ID != item.ID)
		items = append(items, each)
	}
	return items
}

// wayOf offers a proposal. Its form holds only while the orders come to what is shown, and while no more than what is shown is charged today.
func (v *visit) wayOf(p proposal, effect service.Effect, name string) way {
	today, promise := effect.Today, effect.Frequency
	for _, run := range effect.Runs {
		promise = auth.Digest(promise, fmt.Sprint(run.TotalWithTaxes), v.Lang.Day(run.RunAt.In(p.zone)))
		if !run.RunAt.After(v.Shop.Now) {
			today += run.TotalWithTaxes
		}
	}
	f := v.form(name+auth.Digest(promise)[:16], p.label, p.Subscription).says(p.notice).tone("primary")
	f.add(&input{Name: "today", Value: strconv.FormatInt(today, 10)}) // The page shows no field, and posts this as was.today.
	f.do = func(posted service.Edit) (schema.Record, error) {
		if agreed, _ := strconv.ParseInt(v.PostForm.Get("was.today"), 10, 64); agreed < today { // What is no number agrees to nothing.
			return nil, v.refusal("The amount has changed since that page was shown, so nothing was done. Here is the new one.")
		}
		if p.removes {
			return nil, v.site.Service.Delete(v.Context(), v.who, p.edit.Kind, p.edit.ID)
		}
		p.edit.Key = posted.Key
		return v.save(p.edit)
	}
	offered := way{Today: v.say("Nothing is charged today."), Confirm: p.changing(f)}
	if today > 0 {
		offered.Today = v.say("You pay {amount} today.", v.Lang.Money(today, p.CurrencyCode))
	}
	return offered
}
