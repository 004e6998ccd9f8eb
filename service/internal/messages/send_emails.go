package messages

import (
	"cmp"
	"context"
	"math/rand/v2"
	"time"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// outgoing is an email with the facts for its template, and the name of that. A test may have another email's.
type outgoing struct {
	email *resources.Email
	name  string
	facts mail.Facts
}

// mailTurn is how long a batch goes on starting emails. The rest stay due, so that what they say is fresh.
const mailTurn = time.Minute

// SendEmails sends a batch over one connection.
func (s Sender) SendEmails(ctx context.Context, ids []string) error {
	mailer, err := s.mailer(s.Shop.Look(ctx))
	if err != nil {
		return err
	}
	inHand := context.WithoutCancel(ctx)
	connection, dialErr := mailer.Dial(ctx)
	if dialErr == nil {
		defer connection.Close()
	}
	if ctx.Err() != nil {
		return nil
	}
	var ready []outgoing
	held := newLease(s.Shop, ids)
	// The emails' links have to be stored before anyone has them.
	err = s.Shop.Commit(inHand, access.System, func(c *change.Change) error {
		ready = held.take(c, mailer.Templates(), dialErr)
		return nil
	})
	if err != nil || len(ready) == 0 {
		return err
	}
	endLease := held.keep(inHand)
	turn, cancel := context.WithTimeout(ctx, mailTurn)
	defer cancel()
	for _, next := range ready {
		if e := next.email; turn.Err() == nil && !connection.Broken() && held.holds(e.ID) {
			held.note(e.ID, connection.Send(e.ID, e.To, next.name, next.facts))
		}
	}
	return endLease()
}

// take leases the emails that can be sent now, and records the outcome of any other that is due and free.
func (l *lease) take(c *change.Change, templates *mail.Templates, dialErr error) (ready []outgoing) {
	l.until = map[string]time.Time{}
	for _, e := range unit.All[*resources.Email](c, "id", l.ids...) {
		if !e.Due(c.Now) || e.LeasedUntil.After(c.RealTime()) {
			continue
		}
		if h, stopped := obstacle(c, e, dialErr); stopped {
			e.Attempted(h, rand.Float64(), c.Now)
			continue
		}
		ready = append(ready, prepare(c, e, templates))
	}
	until := c.RealTime().Add(leaseLife)
	for _, next := range ready {
		next.email.LeasedBy, next.email.LeasedUntil = l.holder, until
		l.until[next.email.ID] = until
	}
	return ready
}

// prepare keeps a copy of an email that is written before it has its links, so that no template can bring one into it.
func prepare(c *change.Change, e *resources.Email, templates *mail.Templates) outgoing {
	d := draftOf(c, e, templates)
	d.noteSharers()
	written, _ := templates.Write(d.e.Letter, d.Facts) // Sending it reports the same fault.
	e.Keep(written.Subject, written.Text, written.HTML)
	return outgoing{e, d.e.Letter, d.armed()}
}

// obstacle returns the outcome of an email that is not to be handed over now.
func obstacle(c *change.Change, e *resources.Email, dialErr error) (h resources.Handover, stopped bool) {
	why := e.Outdated(unit.Get[*resources.Subscription](c, e.SubscriptionID), c.Now)
	if why == "" && dialErr != nil {
		return resources.Handover{Status: "pending", Message: dialErr.Error()}, true
	}
	if why == "" {
		why = cmp.Or(needlessNotice(c, e), needlessConfirmation(c, e), needlessLink(c, e), needlessPassword(c, e))
	}
	return resources.Handover{Status: "skipped", Message: why}, why != ""
}
