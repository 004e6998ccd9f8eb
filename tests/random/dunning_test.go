package random

import (
	"net/http"
	"slices"
	"time"

	"pgregory.net/rapid"
)

// triesADay is how many retries by hand a customer has.
const triesADay = 3

func (g *game) anyOf(answers ...answer) answer { return rapid.SampledFrom(answers).Draw(g.t, "answer") }
func (g *game) anyDecline() answer             { return g.anyOf(dry, barred, noCapture, expired, challenge, dry) }

func (g *game) setBank(a answer) {
	g.t.Logf("bank: says %s", a)
	g.bank.say(a)
}

func (g *game) changeTheBanksMind() {
	if g.bank.saying() == approved && rapid.Bool().Draw(g.t, "declines") {
		g.setBank(g.anyDecline())
	} else {
		g.setBank(approved)
	}
}

// fallBehind has the next charge declined.
func (g *game) fallBehind() {
	g.setBank(g.anyDecline())
	g.waitForNext()
	g.setBank(approved)
}

func (g *game) retry() { g.ask("", fields{"_retry": true}) }

// keepRetrying has the customer try a declined card once more than they may.
func (g *game) keepRetrying() {
	if len(g.unpaid()) == 0 {
		g.fallBehind()
	}
	if len(g.unpaid()) == 0 {
		return
	}
	g.setBank(dry)
	for range triesADay + 1 {
		g.retry()
	}
	g.setBank(approved)
}

// sitOutTheRetries has the customer do nothing about a decline.
func (g *game) sitOutTheRetries() {
	g.setBank(g.anyDecline())
	for range 3 + len(g.RetryHours) {
		g.waitForNext()
		if !g.after.pastDue() {
			break
		}
	}
	g.setBank(approved)
}

// breakTheKey has a renewal meet a fault of the merchant's, who mends it after a while.
func (g *game) breakTheKey() {
	g.setBank(wrongKey)
	g.waitForNext()
	g.oneOf(
		func() { g.wait(g.hours(1, 5*24)) },
		g.retry, g.saveACard, g.editItems, g.editEnd, g.pauseOrResume,
		func() { g.setQuantity(g.customer, g.count(1, 5), true) },
	)
	waiting := slices.DeleteFunc(g.unpaid(), func(o *order) bool { return !o.inFlight() })
	g.setBank(approved)
	for end := g.now.Add(time.Hour); g.now.Before(end); {
		g.wait(end.Sub(g.now))
	}
	for _, o := range waiting {
		if o.was == unpaid {
			g.t.Fatalf("an hour after the mending, this still waits: %s", o)
		}
		g.seen[aMending]++
	}
}

// checkDunning holds the charges of a step, and what follows from their declines, to the retry schedule.
func (g *game) checkDunning(m move) {
	for _, c := range g.charges {
		if o := g.known(c.order); o != nil {
			g.followCharge(o, c, m)
		}
	}
	if g.bank.saying() == wrongKey && g.after.pastDue() && !g.before.pastDue() {
		g.t.Fatalf("the customer is dunned for the merchant's fault")
	}
	g.pausedPastDue = g.pausedPastDue || g.before.pastDue() && g.after.is("inactive")
	o := g.unpaidRenewal()
	switch {
	case g.AfterLastRetry == "hold":
		g.checkHold(m, o)
	case o != nil && !o.inFlight() && g.now.After(o.triedAfresh.Add(g.retrySpan()+time.Hour)): // A retry stands back for a customer who is paying.
		g.t.Fatalf("the retries would have ended by now: %s", o)
	}
	if o != nil && !o.inFlight() && !g.after.pastDue() {
		g.t.Fatalf("the subscription is not past due with %s", o)
	}
}

func (g *game) followCharge(o *order, c charge, m move) {
	first, last := len(o.answers) == 0, o.answers[c.card]
	if m.clock && remedies[last] != "" {
		g.t.Fatalf("%s was tried again after %s: %s", c.card, last, o)
	}
	if last == "" || last == wrongKey {
		o.triedAfresh = g.now
	}
	if c.answer == noCapture && g.AutoCapture {
		g.seen[aDeclinedCapture]++
	}
	o.answers[c.card], o.lastCharge = c.answer, c
	if first && m.clock && o.kind == renewal && o.was != standing && c.answer != wrongKey && !g.pausedPastDue && instant(o.resource, "created_at").Equal(g.now) {
		g.checkFirstDecline(c.answer)
	}
}

// checkFirstDecline holds that a decline is retried after the first delay, or else that the customer has as long to act as the retries would take.
func (g *game) checkFirstDecline(a answer) {
	if len(g.RetryHours) == 0 {
		if g.after.pastDue() != (g.AfterLastRetry == "hold") {
			g.t.Fatalf("with no retries, after_last_retry has not been applied")
		}
		return
	}
	var retryAt, actBy time.Time
	if remedies[a] == "" {
		retryAt = g.now.Add(time.Duration(g.RetryHours[0]) * time.Hour)
	} else {
		g.seen[aHardDecline]++
	}
	if remedies[a] != "" && g.AfterLastRetry != "hold" {
		actBy = g.now.Add(g.retrySpan())
	}
	if !g.after.time("next_retry_at").Equal(retryAt) || !g.after.time("payment_action_due_at").Equal(actBy) || g.after.Text("payment_action") != remedies[a] {
		g.t.Fatalf("after %s, the retry should be at %s, and the action %q by %s", a, retryAt, remedies[a], actBy)
	}
}

// checkHold holds that nothing ends for non-payment under hold.
func (g *game) checkHold(m move, owed *order) {
	dropped := m.clock && g.before.pastDue() && g.after.is("active") && owed == nil && len(g.charges) == 0
	if dropped || g.after.Text("status_reason") == "payment_failed" {
		g.t.Fatalf("the subscription was not held")
	}
	if m.clock && owed != nil && g.now.After(owed.triedAfresh.Add(g.retrySpan())) {
		g.seen[aHold]++
	}
}

// checkRetryByHand holds that a customer has three retries a day, and that those leave the schedule alone.
func (g *game) checkRetryByHand(m move, status int, wasBarred bool) {
	lately := func(times []time.Time) int {
		return len(slices.DeleteFunc(slices.Clone(times), func(t time.Time) bool { return g.now.Sub(t) >= day }))
	}
	if status == http.StatusTooManyRequests {
		g.seen[aLimit]++
		if lately(g.asked) < triesADay {
			g.t.Fatalf("the customer has had only %d tries today", lately(g.asked))
		}
	}
	if len(g.charges) == 0 {
		return
	}
	g.asked = append(g.asked, g.now)
	if m.fields["_retry"] == nil || g.bank.saying() == wrongKey {
		return
	}
	if wasBarred {
		g.t.Fatalf("the bank had said not to try that card again")
	}
	if g.charges[0].answer != approved {
		g.retried = append(g.retried, g.now)
	}
	if lately(g.retried) > triesADay {
		g.t.Fatalf("the customer has had %d retries today", lately(g.retried))
	}
	if g.bank.saying() == dry && g.before.pastDue() && (!g.after.pastDue() || g.before.Text("next_retry_at") != g.after.Text("next_retry_at")) {
		g.t.Fatalf("a retry by hand has changed the scheduled ones")
	}
}

// cardIsBarred reports whether the bank's last word on the unpaid renewal was not to try the subscription's card again.
func (g *game) cardIsBarred() bool {
	o := g.unpaidRenewal()
	return o != nil && o.lastCharge == charge{o.ID, g.after.card, barred}
}
