package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

type subscriptionView struct {
	*resources.Subscription
	State badge
	Plans []string
	// Warning says why its run waits, and Caveat that the totals of the coming ones may change.
	Warning, Caveat       string
	Controls, Rare        []*form
	Panels                []panel
	Items, Coming, Orders *table
	// Credit is nil if it has never had any.
	Credit  *table
	Adder   itemAdder
	AddNote *form
	Files   *table
	AddFile *form
	// Person and Product are what it is known by.
	Person, Product string
	Checkout        *checkoutLink
	Notes           []note
	History         []entry
	HistoryPages    pager
}

// panel is a box of details, with the form that edits them.
type panel struct {
	Title string
	Facts []fact
	Lines []string
	Edit  *form
}

type note struct {
	*resources.Attachment
	Remove *form
}

func subscriptionPage(v *visit) view {
	s := get[*resources.Subscription](v, v.id())
	if s == nil {
		return v.missing("subscription")
	}
	terms := v.terms(s)
	page := subscriptionView{Subscription: s, State: stateOf(s), Plans: plansOf(s, v.zone), Controls: v.controls(s, terms), Rare: v.rareControls(s)}
	r := v.subscriptionRows([]*resources.Subscription{s})[0]
	page.Person, page.Product, page.Checkout = r.person(), nameOf(s, r.items), v.checkoutLinkOf(s)
	page.Panels = slices.Concat(
		[]panel{v.schedulePanel(s), v.paymentPanel(s, terms), v.discountsPanel(s, r.items)}, v.addressPanels(s), v.consentPanel(s.Consent), []panel{v.detailsPanel(s), v.tagsPanel(s)},
	)
	page.Items, page.Adder = v.items(s, r.items)
	page.Warning = cmp.Or(v.hookWarning("Its order waits for before_run_url", s.HookWait),
		v.hookWarning("Its bill waits for the plan’s usage_url", resources.HookWait{HookError: s.UsageError, AskAgainAt: s.UsageAskAt}))
	page.Coming, page.Caveat = v.comingRuns(s)
	page.Orders, page.Credit = v.ordersOf(s), v.creditOf(s)
	for _, a := range all[*resources.Attachment](v, store.Eq("attachable_id", s.ID)) {
		page.Notes = append(page.Notes, note{a, v.remover("Delete", "The note cannot be brought back.", a).of(a.Name)})
	}
	page.AddNote = v.form("note", "Add a note", schema.New[*resources.Attachment]()).set("attachable_id", s.ID).ask("name", "description", "url").about("Customers never see notes.")
	page.Files, page.AddFile = v.filesTable(s), v.addFile(s)
	page.History, page.HistoryPages = v.history("history", v.storyOf(s))
	return view{template: "subscription", Title: dotted(page.Person, page.Product), Section: "/subscriptions", Data: page}
}

// consentPanel shows what a customer has agreed to at the checkout, if they have been there.
func (v *visit) consentPanel(consent resources.Consent) []panel {
	if consent.AcceptedAt.IsZero() && consent.AcceptedTerms == "" {
		return nil
	}
	return []panel{{Title: "Agreed at checkout", Facts: []fact{{Label: "When", Text: v.moment(consent.AcceptedAt)}}, Lines: linesOf(consent.AcceptedTerms)}}
}

// ifLive leaves out a form that a cancelled subscription could not take.
func ifLive(s *resources.Subscription, f *form) *form {
	if s.Status == resources.Cancelled {
		return f.withdraw()
	}
	return f
}

// terms is empty after a failure.
func (v *visit) terms(s *resources.Subscription) service.Terms {
	terms, err := v.site.Service.Terms(v.Context(), v.who, s.ID)
	v.fail(err)
	terms.Model = cmp.Or(terms.Model, &resources.SubscriptionModel{})
	return terms
}

func (v *visit) schedulePanel(s *resources.Subscription) panel {
	f := v.editor("schedule", "Schedule", s).ask("frequency", "next_run_at")
	if s.Status == resources.Draft {
		f.ask("starts_at")
	}
	f.ask("time_zone", "expires_at", "runs_remaining", "pause_at", "resume_at", "cancel_at", "renewal_alert_period")
	f.inputNamed("runs_remaining").Hint = "Leave it empty to go on for ever. 0 ends it now."
	p := panel{Title: "Schedule", Edit: ifLive(s, f), Facts: []fact{
		{Label: "Frequency", Text: howOften(s.Frequency)}, {Label: "Time zone", Text: s.TimeZone}, {Label: "Started", Text: v.day(s.StartsAt)},
		{Label: "Last order", Text: v.moment(s.LastRunAt)}, {Label: "Paid through", Text: v.day(s.PaidThroughAt)}, {Label: "Renewals", Text: count(s.Occurrencies)},
		{Label: "Cancelled", Text: v.day(s.CancelledAt)},
	}}
	if left := s.PaidSecondsLeft(); left != nil {
		p.Facts = append(p.Facts, fact{Label: "Paused", Text: v.day(s.PausedAt)}, fact{Label: "Paid time left", Text: counted(*left/daySeconds, "day")})
	}
	if s.AwaitingFirstPayment {
		p.Facts = append(p.Facts, fact{Label: "First payment", Text: "None yet"})
	}
	if s.RunsRemaining != nil {
		p.Facts = append(p.Facts, fact{Label: "Orders left", Text: count(*s.RunsRemaining)})
	}
	return p
}

func openTo(s *resources.Subscription) store.Cond {
	return store.Or{store.Null{Field: "market_id"}, store.Eq("market_id", s.MarketID)}
}

func labelAmong(options []option, value string) string {
	if i := slices.IndexFunc(options, func(o option) bool { return o.Value == value }); i >= 0 {
		return options[i].Label
	}
	return ""
}

func cardOptions(wallet []*resources.CustomerPaymentSource) []option {
	cards := make([]option, len(wallet))
	for i, card := range wallet {
		if cards[i] = (option{card.ID, cmp.Or(card.Name, "Saved card")}); !card.ExpiresAt.IsZero() {
			cards[i].Label += ", good through " + card.GoodThrough().Format("01/2006")
		}
	}
	return cards
}

func (v *visit) paymentPanel(s *resources.Subscription, terms service.Terms) panel {
	methods, cards := named(all[*resources.PaymentMethod](v, openTo(s)), "name", "payment_source_type"), cardOptions(terms.Cards)
	shipping := named(all[*resources.ShippingMethod](v, openTo(s)), "name")
	f := v.editor("payment", "Payment and shipping", s).choose("payment_method_id", methods).choose("customer_payment_source_id", cards).
		choose("shipping_method_id", shipping).ask("credit_amount_cents")
	f.last().Hint = "It comes off the next orders."
	f.ask("platform_fee_amount_cents")
	askPaymentFieldsOf(f, s)
	p := panel{Title: "Payment", Edit: ifLive(s, f), Facts: []fact{
		{Label: "Method", Text: cmp.Or(labelAmong(methods, s.PaymentMethodID), "None")}, {Label: "Card", Text: labelAmong(cards, s.WalletEntryID)},
		{Label: "Shipping", Text: v.shippingOf(s, shipping)},
	}}
	p.Facts = append(p.Facts, paymentFacts(get[*resources.PaymentMethod](v, s.PaymentMethodID), s.PaymentFields)...)
	if s.Remainder > 0 {
		p.Facts = append(p.Facts, fact{Label: "Carried to the next order", Text: money.Format(s.Remainder, s.CurrencyCode)})
	}
	if s.Credit > 0 {
		p.Facts = append(p.Facts, fact{Label: "Credit", Text: money.Format(s.Credit, s.CurrencyCode)})
	}
	if unpaid := get[*resources.Order](v, s.UnpaidOrderID); unpaid != nil {
		p.Facts = append(p.Facts, fact{"Unpaid order", unpaid.Number, "/admin/orders/" + unpaid.ID})
	}
	return p
}

func (v *visit) detailsPanel(s *resources.Subscription) panel {
	others := slices.DeleteFunc(all[*resources.Subscription](v, store.Eq("customer_id", s.CustomerID)), func(other *resources.Subscription) bool { return other.ID == s.ID })
	f := v.editor("details", "Details", s)
	if s.Status != resources.Cancelled {
		f.ask("description").choose("parent_subscription_id", named(others, "number")).last().Hint = "It is cancelled when that subscription is."
		f.asks("group_key", "Order group", "Such as office. It shares an order only with subscriptions that have the same word here.")
	}
	f.ask("reference", "cancellation_reason").fold("For developers", false).ask("reference_origin", "metadata")
	if s.Status != resources.Cancelled {
		f.ask("place_target_order", "activate_by_source_order")
	}
	p := panel{Title: "Details", Edit: f, Facts: []fact{
		{"Customer", s.CustomerEmail, customerPath(s.CustomerID)}, {Label: "Description", Text: s.Description}, {Label: "Reference", Text: s.Reference},
		{Label: "Order group", Text: s.GroupKey}, {Label: "Reason for cancelling", Text: s.CancellationReason},
	}}
	if source := get[*resources.Order](v, s.SourceOrderID); source != nil {
		p.Facts = slices.Insert(p.Facts, 1, fact{"First order", source.Number, "/admin/orders/" + source.ID})
	}
	if parent := get[*resources.Subscription](v, s.ParentID); parent != nil {
		p.Facts = slices.Insert(p.Facts, 1, fact{"Ends with", parent.Number, "/admin/subscriptions/" + parent.ID})
	}
	return p
}

func (v *visit) upcoming(s *resources.Subscription, n int) []*resources.UpcomingRun {
	runs, err := v.site.Service.UpcomingRuns(v.Context(), v.who, s.ID, n)
	v.fail(err)
	return runs
}

func (v *visit) comingRuns(s *resources.Subscription) (t *table, caveat string) {
	t = newTable("No order is coming.", "Date", "Items", "#Total")
	if s.Status == resources.Pending {
		t.Empty = "Its orders start once it has a way to pay."
	}
	for _, run := range v.upcoming(s, 5) {
		items := pluck(run.Items, func(i resources.UpcomingItem) string { return count(i.Quantity) + " × " + cmp.Or(i.Name, i.SKUCode) })
		t.add(cell{Text: v.moment(run.RunAt)}, cell{Lines: items}, cell{Text: money.Format(run.TotalWithTaxes, run.CurrencyCode)})
		if run.MayChange {
			caveat = v.mayChange()
		}
	}
	return t, caveat
}

// ordersOf ends in the order that the subscription began with.
func (v *visit) ordersOf(s *resources.Subscription) *table {
	orders, pages := paged[*resources.Order](v, "orders", service.Listing{Query: store.Query{Sort: newestFirst}}, v.renewalsOf(s))
	if first := get[*resources.Order](v, s.SourceOrderID); first != nil && pages.Next == "" {
		orders = append(orders, first)
	}
	t := v.orderTable("It has no orders yet.", orders, false)
	t.Pager = pages
	return t
}
