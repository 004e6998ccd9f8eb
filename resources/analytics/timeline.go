package analytics

import (
	"slices"
	"time"
)

// grace is the longest gap after paid time that is no pause, as when a renewal is put off over a weekend.
const grace = 3 * 24 * time.Hour

type state int

const (
	unbegun state = iota
	paying
	paused
	lost
)

// step is how a subscription stood from a time on. Only one that is paying has an amount, which is for a month.
type step struct {
	at     time.Time
	state  state
	amount int64
	cause  Cause
}

func (s step) counts() bool { return s.state == paying || s.state == paused }

// course is what a timeline is made from.
type course struct {
	pieces   []piece
	renewals []renewal
	// ending is nil while the subscription goes on.
	ending *ending
}

// courseOf has a partial refund shorten the time only of a subscription that has stopped. One that goes on still pays its price.
func courseOf(l Ledger, known paces, now time.Time) course {
	c := course{pieces: l.pieces(known), renewals: l.renewals(now)}
	c.ending = endingOf(l.Subscription, c.renewals)
	if c.ending == nil {
		return c
	}
	stopped := c.ending.at
	for i := range c.pieces {
		p := &c.pieces[i]
		if end := latest(p.paidUntil, stopped); end.Before(p.To) {
			p.To = end
		}
	}
	c.pieces = slices.DeleteFunc(c.pieces, func(p piece) bool { return !p.To.After(p.From) })
	for _, p := range c.pieces {
		c.ending.at = latest(c.ending.at, p.To)
	}
	return c
}

// cuts returns the times up to now at which anything can change.
func (c course) cuts(now time.Time) (cuts []time.Time) {
	for _, p := range c.pieces {
		cuts = append(cuts, p.From, p.To, p.To.Add(grace))
	}
	for _, r := range c.renewals {
		cuts = append(cuts, r.From, r.To)
	}
	if c.ending != nil {
		cuts = append(cuts, c.ending.at)
	}
	cuts = slices.DeleteFunc(cuts, func(t time.Time) bool { return t.After(now) })
	slices.SortFunc(cuts, time.Time.Compare)
	return slices.CompactFunc(cuts, time.Time.Equal)
}

// timeline returns each change up to now. It begins with the first revenue.
func (c course) timeline(now time.Time) (steps []step) {
	var (
		was     step
		held    []piece
		paidTo  time.Time
		current renewal
	)
	pieces, renewals := c.pieces, c.renewals
	for _, t := range c.cuts(now) {
		for ; len(pieces) > 0 && !pieces[0].From.After(t); pieces = pieces[1:] {
			held = append(held, pieces[0])
			paidTo = latest(paidTo, pieces[0].To)
		}
		for ; len(renewals) > 0 && !renewals[0].From.After(t); renewals = renewals[1:] {
			current = renewals[0]
		}
		held = slices.DeleteFunc(held, func(p piece) bool { return !p.To.After(t) })
		next := c.follow(was, t, held, paidTo, current)
		if next.state != was.state || next.amount != was.amount {
			next.at = t
			steps, was = append(steps, next), next
		}
	}
	return steps
}

// follow returns how the subscription stands at a time, given what it then holds, when its paid time so far ends, and its latest renewal.
func (c course) follow(was step, t time.Time, held []piece, paidTo time.Time, current renewal) step {
	var amount int64
	if len(held) > 0 {
		amount = monthly(held)
	}
	switch {
	case amount > 0, len(held) > 0 && was.counts():
		return step{state: paying, amount: amount}
	case !was.counts():
		return was
	case current.failedBy(t):
		return step{state: lost, cause: ByFailedPayment}
	case current.disputed: // Whatever staff have made of the subscription since.
		return step{state: lost, cause: Otherwise}
	case c.ending != nil && !c.ending.at.After(t):
		return step{state: lost, cause: c.ending.cause}
	case current.To.After(t), paidTo.Add(grace).After(t):
		return was
	}
	return step{state: paused}
}
