package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"rondo/resources"
)

const emailChoicePath = "/admin/settings/mail/"

// emailKind is one of the emails that a merchant can change.
type emailKind struct{ name, label, when string }

// emailKinds has them in the order of a subscription's life, and the shop's own last.
var emailKinds = []emailKind{
	{resources.CheckoutLetter, "Checkout link", "You send someone an order or a subscription to confirm."},
	{resources.StartedLetter, "Subscription started", "A subscription becomes active for the first time."},
	{resources.TrialEndingEmail, "Trial ending", "Before the first order after a trial, in place of its notice."},
	{resources.RenewalComingLetter, "Notice of an order", "Before each order, as early as your subscription terms say."},
	{resources.RenewedLetter, "Receipt", "A subscription has renewed."},
	{resources.SkippedEmail, "Order skipped", "An order is skipped."},
	{resources.RescheduledEmail, "New schedule", "The next date or the frequency changes, or a skip is undone."},
	{resources.ItemsChangedEmail, "Items changed", "An item is added, swapped or removed, or its quantity changes."},
	{resources.AddressChangedEmail, "Address changed", "A subscription gets another address."},
	{resources.PriceChangeEmail, "Price change", "The next order will have another price for the same item."},
	{resources.PausedEmail, "Paused", "A subscription is paused, or a pause is planned."},
	{resources.OutOfStockLetter, "Out of stock", "An order finds too little stock."},
	{resources.PaymentFailedLetter, "Payment failed", "A renewal or a bill for usage is declined."},
	{resources.CardExpiringLetter, "Card expiring", "A card has 30 days left, or has been removed."},
	{resources.CardNeededLetter, "Card needed", "You ask for a card for a subscription that has none."},
	{resources.RefundedEmail, "Refund", "An order is refunded, in full or in part."},
	{resources.CancellationPlannedEmail, "Cancellation planned", "A subscription is set to end later, such as with its period."},
	{resources.CancelledLetter, "Cancelled", "A subscription is cancelled, or ends."},
	{resources.SignInLetter, "Sign-in link", "A customer asks for a link to the portal."},
	{resources.FulfillmentEmail, "Order to fulfil", "To the addresses that a plan names, when an order of it is paid."},
	{resources.RunFailedLetter, "Failed renewal", "To you, when a renewal fails."},
	{resources.AlertLetter, "Payment alert", "To you, when a payment or a hook needs you."},
}

// emailKindOf also has a label for the staff's emails, which cannot be changed.
func emailKindOf(name string) (kind emailKind, editable bool) {
	if at := slices.IndexFunc(emailKinds, func(k emailKind) bool { return k.name == name }); at >= 0 {
		return emailKinds[at], true
	}
	return emailKind{name: name, label: labelOf(name)}, false
}

func (v *visit) mailPanel(s *resources.Settings) panel {
	f := v.editor("mail", "Alerts and links", s).ask("merchant_emails").
		ask("email_checkout_links").labelled("Email a checkout link by itself", "When staff or the API give a subscription to someone who has no way to pay.")
	return panel{Title: "Alerts and links", Edit: f, Facts: []fact{
		{Label: "Alerts go to", Text: cmp.Or(strings.Join(s.MerchantEmails, ", "), "The sender's address")},
		{Label: "Checkout links", Text: map[bool]string{true: "Emailed by themselves", false: "Emailed when you ask"}[s.EmailCheckoutLinks]},
	}}
}

func (v *visit) emailsTable() *table {
	t := newTable("", "Email", "Your words", "Status")
	t.Brief = true
	own := map[string][]string{}
	for _, text := range all[*resources.EmailText](v, nil) {
		own[text.Name] = append(own[text.Name], v.Shop.Languages.Choose(text.LanguageCode).Name())
	}
	for _, kind := range emailKinds {
		t.add(cell{Text: kind.label, Href: emailChoicePath + kind.name, Note: kind.when}, cell{Text: strings.Join(own[kind.name], ", ")}, cell{Badge: v.switchOf(kind.name)})
	}
	return t
}

func (v *visit) switchOf(name string) badge {
	if v.Shop.Sends(name) {
		return badge{"On", "good"}
	}
	return badge{"Off", ""}
}

// turnAllOn offers a shop that has upgraded the emails that it has never had, or is nil.
func (v *visit) turnAllOn() *form {
	if len(v.Shop.EnabledEmails) > 0 {
		return nil
	}
	return v.form("all", "Turn on confirmations and warnings", v.Shop.Settings).set("enabled_emails", jsonOf(resources.OptionalEmails)).dialog("Turn on confirmations and warnings", "Turn them on").
		about("Customers will get an email for each refund, skip, pause, planned cancellation and change of date, address or items, and before a new price or the end of a trial.").says("They are on.")
}

// sendingPanel is whether an email is sent, from whom, and who gets a copy. Each is the email's part of a setting.
func (v *visit) sendingPanel(name string) panel {
	s := v.Shop.Settings
	copies := strings.Join(s.EmailCopies[name], ", ")
	f := v.editor("sending", "Sending", s).own(&input{Name: "on", Label: "Send this email", Type: "checkbox", Value: tickOf(s.Sends(name))}).
		own(&input{Name: "email_senders", Label: "Sender", Hint: "Such as The Shop <orders@example.com>. Your mail server has to allow it. Leave it empty for the usual one.", Type: "text", Value: s.EmailSenders[name]})
	if slices.Contains(resources.CopiedLetters, name) {
		f.own(&input{Name: "email_copies", Label: "Copies to", Hint: "With commas between them. A copy signs nobody in.", Type: "text", Value: copies})
	}
	f.step(func(d *draft) {
		if f.touched("on") {
			switchEmail(d, s, name, f.typed("on") != "")
		}
		if sender := f.typed("email_senders"); f.touched("email_senders") {
			d.put("email_senders", jsonOf(withEntry(s.EmailSenders, name, sender, sender != "")))
		}
		if to := strings.Fields(strings.ReplaceAll(f.typed("email_copies"), ",", " ")); f.touched("email_copies") {
			d.put("email_copies", jsonOf(withEntry(s.EmailCopies, name, to, len(to) > 0)))
		}
	})
	return panel{Title: "Sending", Edit: f, Facts: []fact{
		{Label: "Status", Text: v.switchOf(name).Text}, {Label: "Sender", Text: cmp.Or(s.EmailSenders[name], "The usual one")}, {Label: "Copies to", Text: copies},
	}}
}

func switchEmail(d *draft, s *resources.Settings, name string, on bool) {
	listed := func(names []string, in bool) string {
		others := slices.DeleteFunc(append([]string{}, names...), func(other string) bool { return other == name })
		if in {
			others = append(others, name)
		}
		return jsonOf(others)
	}
	optional := slices.Contains(resources.OptionalEmails, name)
	d.put("disabled_emails", listed(s.DisabledEmails, !on && !optional))
	d.put("enabled_emails", listed(s.EnabledEmails, on && optional))
}

// withEntry returns a copy of a map with one key set, or else without it.
func withEntry[V any](m map[string]V, key string, value V, set bool) map[string]V {
	changed := map[string]V{}
	maps.Copy(changed, m)
	changed[key] = value
	if !set {
		delete(changed, key)
	}
	return changed
}

func jsonOf(texts any) string {
	encoded, _ := json.Marshal(texts) // Strings cannot fail.
	return string(encoded)
}
