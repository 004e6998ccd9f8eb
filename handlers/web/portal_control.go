package web

import (
	"errors"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service"
)

var cancellationReasons = []string{"Too expensive", "I have more than I need", "I am not happy with the product", "I found something else", "Another reason"}

// offer adds what the customer can do, as far as the model lets them. The use cases check that again.
func (c *portalCard) offer(v *visit, terms service.Terms, zone *time.Location, cards []option, metered bool) {
	s, lets := c.Subscription, terms.Model.Lets
	running, date := s.Status == resources.Active && !s.Stopping(s.NextRunAt), day(s.NextRunAt.In(zone))
	add := func(f *form) { c.Controls = append(c.Controls, f) }
	c.Controls = v.waysToPay(s, terms)
	if s.Status == resources.Inactive && !s.StatusReason.ShopsToLift() {
		f := v.resume(s, terms.Model)
		if s.CanRestart {
			f.Label = "Restart my subscription"
		}
		add(f)
	}
	if !s.CancelAt.IsZero() && !s.CancelAt.Equal(s.ShopCancelAt) && lets(resources.MayCancel) {
		var end any // The merchant's own date comes back, if there is one.
		if !s.ShopCancelAt.IsZero() {
			end = s.ShopCancelAt
		}
		add(v.form("stay", "Keep my subscription", s).set("cancel_at", end).set("cancellation_reason", nil).tone("primary").says("Your subscription goes on."))
	}
	if running && lets(resources.MaySkip) {
		add(v.onNextRun("_skip", "Skip", s).dialog("Skip this time", "Skip it").about("This subscription will not renew on " + date + ". Later dates stay as they are.").says("The renewal of " + date + " is skipped."))
	}
	if lets(resources.MaySkip) {
		add(v.undoSkip(s, terms.Model))
	}
	if running && lets(resources.MayReschedule) {
		add(v.reschedule(s, zone))
	}
	if s.CheckRunNow(v.Shop.Now) == nil && lets(resources.MayRunNow) && !metered && c.Next != "" {
		price := "You pay " + c.Totals[len(c.Totals)-1].Text + "."
		if c.Shared {
			price = "You pay for its items alone, with their own shipping and tax."
		} else if c.Caveat != "" {
			price = "It comes to " + c.Totals[len(c.Totals)-1].Text + " as things stand. " + c.Caveat
		}
		f := v.onNextRun("_run_now", "Order now", s).dialog("Get your next order now", "Order and pay").about("This subscription renews today, in place of " + date + ". " + price)
		f.then = v.afterPayment(s, "Thank you. Your order is in.", "the payment did not go through, so nothing is on its way")
		add(f)
	}
	if len(terms.Frequencies) > 1 && lets(resources.MayChangeFrequency) {
		f := v.form("frequency", "Change frequency", s).dialog("How often would you like it?", "Save").choose("frequency", optionsOf(terms.Frequencies, howOften))
		f.last().Hint = "Your next order keeps its date."
		add(f.says("The frequency is changed."))
	}
	if s.Status != resources.Inactive && lets(resources.MayPause) {
		f := v.pause(s, "There are no orders while it is paused.").dialog("Take a break", "Pause it").choose("_pause_for", optionsOf([]string{"2 weeks", "1 month", "2 months", "3 months"}, same))
		f.last().Hint = ""
		add(f)
	}
	c.ChangeCard = v.changeCard(s, cards)
	if lets(resources.MayCancel) {
		if c.Cancel = v.cancelWithReason(s); metered {
			c.Cancel.about("There will be no more renewals. What you have used so far is billed now.")
		}
	}
}

// changeCard is nil if there is no other card.
func (v *visit) changeCard(s *resources.Subscription, cards []option) *form {
	const paid, declined = "Your card is changed, and the payment has gone through.", "your card is changed, but the payment did not go through"
	if len(cards) == 0 || len(cards) == 1 && s.WalletEntryID != "" {
		return nil
	}
	f := v.form("card", "Change", s).dialog("Pay with another card", "Use this card").of("card").choose("customer_payment_source_id", cards)
	f.says("Your card is changed.").last().require()
	if s.PastDue {
		f.about("Your unpaid order, of " + v.amountOwed(s) + ", is charged to it at once.").then = v.afterPayment(s, paid, declined)
	} else if s.Debts != nil {
		f.about("Your unpaid usage, of " + v.amountOwed(s) + ", is charged to it at once.").then = v.afterBills(paid, declined)
	}
	return f
}

// reschedule asks only for a day. The order keeps its time of day.
func (v *visit) reschedule(s *resources.Subscription, zone *time.Location) *form {
	at := s.NextRunAt.In(zone)
	return v.forNextRun("reschedule", "Reschedule", s).dialog("Move your next order", "Move it").says("Your next order is moved.").add(&input{
		Name: "next_run_at", Label: "New date", Hint: "Later orders are counted from it.", Type: "date", Value: at.Format(time.DateOnly), Required: true,
		field: resources.Subscriptions.Field("next_run_at"),
		parse: func(text string) (any, error) {
			date, err := time.Parse(time.DateOnly, text)
			if err != nil {
				return nil, errors.New("must be a date")
			}
			return schedule.Instant(date.Add(time.Duration(at.Hour())*time.Hour+time.Duration(at.Minute())*time.Minute), zone), nil
		},
	})
}

// cancelWithReason takes two clicks, as the reason may be left out.
func (v *visit) cancelWithReason(s *resources.Subscription) *form {
	f := v.trigger("_cancel", "Cancel subscription", s).dialog("Cancel your subscription?", "Yes, cancel it").tone("danger").
		about("There will be no more renewals. This cannot be undone.").says("Your subscription is cancelled.").
		add(&input{Name: "reason", Label: "Would you tell us why?", Type: "select", Options: append([]option{{"", "I would rather not say"}}, optionsOf(cancellationReasons, same)...)}).
		add(&input{Name: "comment", Label: "Anything else?", Type: "textarea"})
	f.do = func(edit service.Edit) (schema.Record, error) {
		field := f.field("cancellation_reason")
		reason, err := field.Parse(strings.Trim(v.PostForm.Get("reason")+": "+v.PostForm.Get("comment"), ": \r\n"))
		// Nothing about the reason may stand in the way of cancelling.
		if text, _ := reason.(string); err == nil && text != "" {
			letters := []rune(text)
			edit.Values[field] = string(letters[:min(int64(len(letters)), field.Rules.Max)])
		}
		return v.save(edit)
	}
	return f
}
