package web

import (
	"cmp"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// labels names the fields and values whose own names would not do.
var labels = map[string]string{
	"_jump": "Jump there at once, as after an outage", "now": "New time", "_pause_for": "Pause for", "_prorate": "Charge or credit the difference now",
	"_paid_through_at": "Already paid through", "paid_through_at": "Paid through", "runs_remaining": "Orders left", "next_run_at": "Next order", "starts_at": "Start date", "expires_at": "End date", "pause_at": "Pause date", "resume_at": "Resume date", "cancel_at": "Cancellation date",
	"customer_payment_source": "Saved card", "parent_subscription": "Ends with", "subscription_discount_ids": "Discounts", "subscription_plan": "Plan",
	"unit_amount": "Unit price", "credit_amount": "Credit", "platform_fee_amount": "Platform fee", "subtotal_amount": "Subtotal",
	"sku_code": "SKU code", "sku": "SKU", "url": "URL", "logo_url": "Logo URL", "callback_url": "URL", "payment_update_url": "Page for adding a card", "color": "Colour",
	"line_1": "Street", "line_2": "Street, second line", "zip_code": "Postcode", "state_code": "State or province", "country_code": "Country",
	"renewal_alert_period": "Hours of advance notice", "retry_delays_hours": "Hours between retries",
	"place_target_order": "Place each order, rather than leave it pending", "activate_by_source_order": "The source order is the first run",
	"auto_activate": "Activate new subscriptions at once", "auto_cancel": "Cancel them with their source order", "automatic_runs": "Run renewals automatically",
	"shipping_fallback": "Use another shipping method if the chosen one is gone", "group_same_day": "Put a customer's renewals of one day in one order",
	"customer_actions": "Customers may",
	"run_weekdays":     "Run only on these weekdays", "run_month_days": "Run only on these days of the month", "run_months": "Run only in these months",
	"once_per_customer": "Trial and first-order discount only once for each customer",
	"first_run_after":   "Trial", "initial_adjustment": "Adjustment to the first order", "length": "Number of orders", "add_on_plans": "Add-ons",
	"block_duplicates": "One for each customer", "metered": "Bill by usage", "perpetual": "The membership never ends",
	"merchant_emails": "Tell these addresses of failed runs and payment trouble", "_send_to": "Test address", "include_resources": "Include",
	"market_code": "Market", "from": "System", "check_cards": "Ask Stripe whether it has each card", "overdue": "If a next run has passed", "skip_errors": "Leave out subscriptions with a bad row",
	"dmy": "Day, month, year", "mdy": "Month, day, year", "sign_in": "Sign-in link", "unfulfillable": "Could not be filled",
	"_refund_amount": "Amount", "_refund_reason": "Reason", "login": "Secret key", "webhook_endpoint_secret": "Signing secret of the webhook",
	"_add_tags": "Add tags", "subscribe_on_place": "Make subscriptions whenever an order is placed, without being asked",
	"auto_capture":   "Take the money at once, rather than when I capture each order",
	"before_run_url": "Ask this URL before each renewal", "before_subscribe_url": "Ask this URL before each new subscription",
	"before_run_failure": "Without an answer", "max_hook_concurrency": "Most calls at once", "awaiting_hook": "Waiting for a hook",
}

// hints go by a field's name, or by its type and name.
var hints = map[string]string{
	"frequencies":    "One on each line, such as weekly, monthly or 2 weeks.",
	"runs_remaining": "Leave it empty to go on for ever.",
	"_add_tags":      "With commas between them, such as vip, wholesale.",
	"metadata":       "A JSON object.", "blackout_dates": "One on each line, such as 2027-12-25.",
	"retry_delays_hours": "Such as 24, 72, 168.", "run_month_days": "Such as 1, 15. Leave it empty for all.", "run_months": "Such as 3, 6, 9, 12. Leave it empty for all.",
	"run_weekdays": "With none chosen, all are open.", "first_run_after": "The time to the first renewal. Leave it empty for none.",
	"unit_amount_cents": "Leave it empty for today's price.", "initial_adjustment_cents": "Negative for money off.", "length": "Leave it empty to go on for ever.",
	"tiers":  `As JSON: [{"up_to": 10, "unit_amount_cents": 500}, {"unit_amount_cents": 400}]`,
	"fields": "What a subscriber is asked, as JSON.", "include_resources": "One path on each line, such as line_items.",
	"merchant_emails": "One on each line. With none, the sender's own address is told.", "date_order": "Needed only if every date is like 03/04/2027.",
	"from": "With Stripe and no file, your Stripe account is read.", "logo_url": "It takes the place of the name in the portal and in emails.",
	"_refund_amount_cents": "Leave it empty for all that is left.", "login": "From Developers, API keys in Stripe. It is never shown again.",
	"webhook_endpoint_secret": "Stripe shows it once you have added the events address as a webhook. It starts with whsec_.",
	"before_run_url":          "Your own endpoint, which may change, skip or refuse the order. Leave it empty to ask none.",
	"before_subscribe_url":    "It may set the description, the first date and the prices.",
	"before_run_failure":      "Wait charges nothing, and asks again. Proceed goes on at Rondo's own prices.",
	"after_last_retry":        "Hold keeps it past due until someone retries it.", "out_of_stock": "Retry sends the order when stock is back.",
	"payment_update_url": "The portal and the emails link to it, in place of the gateway's page.", "imports.time_zone": "Of the file's times.",
}

// blanks says what choosing nothing means.
var blanks = map[string]string{
	"country_code": "Choose…", "currency_code": "Choose…", "time_zone": "The usual one", "_pause_for": "Until I resume it", "date_order": "Work it out", "overdue": "Treat it as an error", "shipping_method_id": "The market's default", "topic": "Choose…", "market_code": "As the file says", "from": "Work it out",
}

func labelOf(name string) string {
	name = strings.TrimSuffix(strings.TrimSuffix(name, "_id"), "_cents")
	return cmp.Or(labels[name], capital(strings.TrimSpace(strings.ReplaceAll(name, "_", " "))))
}

func hintOf(kind *schema.Kind, name string) string {
	return cmp.Or(hints[kind.Type+"."+name], hints[name])
}

func capital(text string) string { return locale.Capital(text) }

func same(text string) string { return text }

func howOften(frequency string) string { return capital(schedule.InWords(frequency)) }

func sentences(problems problem.List) []string {
	return pluck(problems, func(p *problem.Problem) string { return sentence(p, "") })
}

// sentence says a problem in English. With no label, its field has its usual one.
func sentence(p *problem.Problem, label string) string {
	if label == "" && p.Field != "" && (p.Field[0] != '_' || labels[strings.TrimSuffix(p.Field, "_cents")] != "") {
		label = labelOf(p.Field)
	}
	detail := strings.TrimSuffix(p.Detail, ".") + "."
	if label == "" {
		return capital(detail)
	}
	return label + ": " + detail
}

// badge is a state in a word or two. Its tone is good, warn, bad or none.
type badge struct{ Text, Tone string }

var tones = map[string]string{
	"active": "good", "paid": "good", "approved": "good", "delivered": "good", "completed": "good", "free": "good", "succeeded": "good",
	"pending": "warn", "unpaid": "warn", "paused": "warn", "suspended": "warn", "awaiting_hook": "warn", "in_progress": "warn",
	"won": "good", "placed": "good", "inquiry": "warn", "open": "warn", "lost": "bad", "disputed": "bad", "past_due": "bad", "failed": "bad", "failing": "bad", "payment_failed": "bad", "unfulfillable": "bad",
}

func badgeOf[S ~string](state S) badge { return badge{labelOf(string(state)), tones[string(state)]} }

func stateOf(s *resources.Subscription) badge {
	switch {
	case s.PastDue:
		return badgeOf("past_due")
	case s.Status == resources.Inactive && s.StatusReason != "":
		return badgeOf(s.StatusReason)
	}
	return badgeOf(s.Status)
}

// plansOf says what is set to happen to a subscription, with dates as a zone has them.
func plansOf(s *resources.Subscription, zone *time.Location) (plans []string) {
	for i, at := range []time.Time{resources.Earliest(s.NextRetryAt, s.NextDebtRetry()), s.PauseAt, s.ResumeAt, s.EndsAt()} {
		if !at.IsZero() && (i == 0 || s.Status != resources.Cancelled) {
			plans = append(plans, []string{"The payment will be tried again", "It pauses", "It resumes", "It ends"}[i]+" on "+day(at.In(zone))+".")
		}
	}
	if !s.GiveUpAt.IsZero() && !s.Untold {
		plans = append(plans, "The order has to be paid by "+day(s.GiveUpAt.In(zone))+".")
	}
	return plans
}

// hookWarning tells the merchant why something waits for a hook, or is "" if nothing does.
func (v *visit) hookWarning(what string, wait resources.HookWait) string {
	if wait.HookError == "" {
		return ""
	}
	return what + ", which gives no usable answer: " + wait.HookError + ". Rondo asks again on " + v.moment(wait.AskAgainAt) + "."
}
