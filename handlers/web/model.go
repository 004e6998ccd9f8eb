package web

import (
	"cmp"

	"rondo/resources"
)

var (
	customerActionOptions = []option{
		{resources.MayPause, "Pause"}, {resources.MayCancel, "Cancel"}, {resources.MaySkip, "Skip an order"}, {resources.MayReschedule, "Move the next order"},
		{resources.MayChangeFrequency, "Change how often"}, {resources.MayEditItems, "Change products"}, {resources.MayRunNow, "Order now"},
	}
	unpaidChoices = []choice{
		{"deactivate", "Stop the subscription", "It can be started again later."},
		{"cancel", "Cancel the subscription", "The customer has to subscribe afresh."},
		{"skip", "Skip that order", "The next one is tried on its usual date."},
		{"hold", "Keep waiting", "It stays past due until someone tries the payment again."},
	}
	priceChoices = []choice{
		{"locked", "Subscribers keep their price", "A new price is only for new subscribers."},
		{"current", "Subscribers pay the new price", "From their next renewal. Tell them first."},
	}
	stockChoices = []choice{
		{"deactivate", "Stop the subscription", "It waits for you to start it again."},
		{"retry", "Send it when stock is back", "Later orders keep their dates."},
		{"skip", "Skip that order", "The next one is tried on its usual date."},
	}
	resumeChoices = []choice{
		{"next_on_schedule", "Wait for the next usual date", "Nothing is ordered on resuming."},
		{"keep", "Order at once, and keep the usual dates", "Only if an order was missed during the pause."},
		{"reset", "Order at once, and count from that day", "Only if an order was missed during the pause."},
		{"extend", "Carry on where it left off", "With 10 days to go at the pause, the next order is 10 days after resuming."},
	}
)

func modelPage(v *visit) view {
	m, found := recordOf[*resources.SubscriptionModel](v)
	if !found {
		return v.missing("subscription model")
	}
	f, warning := v.form("model", cmp.Or(m.Name, "New terms"), m), "Terms that subscribers still have cannot be deleted."
	if m.ID == "" {
		m.Frequencies, m.TimeZone = []string{"monthly"}, v.zone.String()
	}
	if m.ID != "" && len(all[*resources.SubscriptionModel](v, nil)) == 1 && len(v.outlets()) == 1 {
		f.Title, warning = "How subscriptions work", ""
	} else {
		f.asks("name", "Name", "Only you see it. Each market has one set of terms.")
	}
	askFrequencies(f, m)
	f.choose("customer_actions", customerActionOptions).labelled("Customers may", "In their portal. You can always do these for them.")
	f.picks("price_policy", "When a price changes", priceChoices...).picks("out_of_stock", "When stock runs out", stockChoices...).fold("Failed payments", false)
	askRetries(f, m)
	f.picks("after_last_retry", "If it stays unpaid", unpaidChoices...)
	askRenewing(f, m)
	askCalendar(f, m)
	askSubscribing(f)
	askHooks(f, m)
	var controls []*form
	if m.BeforeRunURL != "" || m.BeforeSubscribeURL != "" {
		controls = v.secretControls(m, &m.Rotation, "Calls to your hooks are signed with both secrets for a while, so that you have time to give them the new one.")
	}
	return v.recordPage(f, "/settings", fact{Text: "Subscription terms", Href: termsPath}, warning, controls...)
}

func askRenewing(f *form, m *resources.SubscriptionModel) {
	f.fold("Renewals and pauses", m.RenewalShippingID != "" || !m.AutomaticRuns).
		asks("renewal_alert_period", "Hours of advance notice", "How long before a renewal it is announced. 72 is three days.").
		asks("automatic_runs", "Renew automatically", "Turn this off while you move from another system. Renewals then wait until you start them.").
		asks("group_same_day", "Put a customer’s renewals of one day in one order", "They pay for shipping once.").
		asks("shipping_fallback", "Use another shipping method if theirs cannot deliver", "The cheapest that can. Otherwise the subscription stops.").
		picks("resume_policy", "When a pause ends", resumeChoices...).
		asks("bill_failed_cycle_on_resume", "After a failed order, resuming places it again", "Once, at that moment. Later orders count from that day with the last two choices above, and otherwise keep their dates.").
		asks("pause_durations", "Customers may pause only for", "One on each line, such as 2 weeks or 1 month. Leave it empty for any length.")
	askRenewalShipping(f, m)
}

func askSubscribing(f *form) {
	f.fold("From an order to subscriptions", false).picks("strategy", "An order with several products makes",
		choice{string(resources.ByFrequency), "One subscription for each frequency", "Products that come equally often are sent together."},
		choice{string(resources.ByLineItems), "One subscription for each product", "Each can be paused or cancelled by itself."}).
		asks("auto_activate", "Start new subscriptions at once", "Otherwise each is a draft until you activate it.").
		asks("auto_cancel", "Cancel them if their first order is cancelled", "Otherwise they go on.").
		asks("subscribe_on_place", "Make subscriptions whenever an order is placed", "For a storefront of your own that never asks for them.")
}

func askHooks(f *form, m *resources.SubscriptionModel) {
	f.fold("Hooks, for developers", m.BeforeRunURL != "" || m.BeforeSubscribeURL != "").
		asks("before_run_url", "Ask this URL before each renewal", "Your own endpoint, which may change, skip or refuse the order.").
		asks("before_subscribe_url", "Ask this URL before each new subscription", "It may set the description, the first date and the prices.").
		picks("before_run_failure", "Without an answer", choice{"wait", "Wait", "Nothing is charged, and Rondo asks again."}, choice{"proceed", "Go ahead", "At Rondo’s own prices."}).
		asks("max_hook_concurrency", "Most calls at once", "")
}
