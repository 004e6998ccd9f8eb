package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/store"
)

type customerView struct {
	*resources.Customer
	Controls []*form
	// Sells is true if the visitor can make them a subscription or an order.
	Sells                                             bool
	Subscriptions, Orders, Cards, Credit, Memberships *table
	Panels                                            []panel
}

func customerPage(v *visit) view {
	c := get[*resources.Customer](v, v.id())
	if c == nil {
		return v.missing("customer")
	}
	theirs := store.Eq("customer_id", c.ID)
	subscriptions, pages := newest[*resources.Subscription](v, "subscriptions", theirs)
	rows := v.subscriptionRows(subscriptions)
	orders, orderPages := newest[*resources.Order](v, "orders", theirs)
	page := customerView{
		Customer: c, Sells: !v.ReadOnly() && !c.Leaving(),
		Subscriptions: v.subscriptionsOf(rows), Orders: v.orderTable("No orders yet. Make one with New order.", orders, false),
		Cards: v.cardsOf(c), Credit: v.creditAmong(theirs), Memberships: v.membershipsOf(c),
		Panels: slices.Concat([]panel{v.contactPanel(c)}, v.privacyPanel(c)),
	}
	page.Subscriptions.Pager, page.Orders.Pager = pages, orderPages
	if !c.Leaving() {
		page.Controls = []*form{v.portalLinkForm(c), v.cardLinkForm(c, rows)}
	}
	return view{template: "customer", Title: cmp.Or(nameAmong(c, subscriptions), c.Email), Section: "/customers", Data: page}
}

func (v *visit) contactPanel(c *resources.Customer) panel {
	p := panel{Title: "Details", Facts: []fact{
		{Label: "Name", Text: c.Name()}, {Label: "Email", Text: c.Email}, {Label: "Phone", Text: c.Phone}, {Label: "Language", Text: c.LanguageCode},
		{Label: "Customer since", Text: v.day(c.CreatedAt)}, {Label: "Reference", Text: c.Reference},
	}}
	if c.UsersCount > 0 {
		p.Facts = append(p.Facts, fact{Label: "Users", Text: count(c.UsersCount)})
	}
	if !c.Leaving() {
		p.Edit = askForDetails(v.editor("details", "Details", c)).about("Their subscriptions follow a new email. Addresses keep their own names.")
	}
	return p
}

func (v *visit) subscriptionsOf(rows []subscriptionRow) *table {
	t := newTable("No subscriptions yet. Start one with New subscription.", "Subscription", "Status", "Next order", "#Subtotal")
	for _, r := range rows {
		next := cell{}
		if r.Status != resources.Inactive {
			next.Text = v.day(r.NextRunAt)
		}
		t.add(cell{Text: nameOf(r.Subscription, r.items), Href: "/admin/subscriptions/" + r.ID, Note: dotted(howOften(r.Frequency), "No. "+r.Number)},
			cell{Badge: stateOf(r.Subscription)}, next, cell{Text: money.Format(r.Subtotal, r.CurrencyCode)})
	}
	t.Brief = true
	return t
}

func (v *visit) cardsOf(c *resources.Customer) *table {
	t := newTable("No saved card. A card link lets them add one.", "Card", "#Change")
	cards := all[*resources.CustomerPaymentSource](v, store.Eq("customer_id", c.ID))
	for i, named := range cardOptions(cards) {
		card := cell{Text: named.Label}
		if cards[i].Detached {
			card.Note = "It can no longer be charged."
		}
		remove := v.remover("Remove", "It can no longer be charged. A subscription that uses it needs another card first.", cards[i]).of(named.Label).says("The card is removed.")
		t.add(card, cell{Forms: []*form{remove}})
	}
	return v.withoutChanges(t)
}

// withoutChanges takes a table's last column, of controls, from a visitor who may only look.
func (v *visit) withoutChanges(t *table) *table {
	if v.ReadOnly() {
		t.Headings = t.Headings[:len(t.Headings)-1]
	}
	return t
}

// creditAmong lists the subscriptions that have credit. Each spends only its own.
func (v *visit) creditAmong(theirs store.Cond) *table {
	t := newTable("No credit. You can give some on a subscription’s page, and it comes off the next orders.", "Subscription", "#Credit")
	for _, r := range v.subscriptionRows(all[*resources.Subscription](v, store.And{theirs, store.Compare{Field: "credit_amount_cents", Op: store.Greater, Value: int64(0)}})) {
		t.add(cell{Text: nameOf(r.Subscription, r.items), Href: "/admin/subscriptions/" + r.ID, Note: "No. " + r.Number}, cell{Text: money.Format(r.Credit, r.CurrencyCode)})
	}
	return t
}

func (v *visit) membershipsOf(c *resources.Customer) *table {
	t := newTable("No memberships. A plan with a membership gives one for as long as it is paid.", "Membership", "Status", "Until", "#Change")
	for _, m := range all[*resources.Membership](v, store.Eq("customer_id", c.ID)) {
		edit := v.editor("membership", m.Group, m).ask("expires_at").labelled("Until ("+v.ZoneName()+")", "Leave it empty for no end. Later payments still extend it.")
		t.add(cell{Text: m.Group}, cell{Badge: badgeOf(m.Status)}, cell{Text: cmp.Or(v.day(m.ExpiresAt), "No end")}, cell{Forms: []*form{edit}})
	}
	return v.withoutChanges(t)
}
