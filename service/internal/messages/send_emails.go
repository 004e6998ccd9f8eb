package messages

import (
	"context"
	"errors"
	"math/rand/v2"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// outgoing is an email with the facts for its template.
type outgoing struct {
	email *resources.Email
	facts mail.Facts
}

// SendEmails sends a batch over one connection.
func (s Sender) SendEmails(ctx context.Context, ids []string) error {
	if s.Mailer == nil {
		return errors.New("there are emails to send, and this worker has no --smtp-url")
	}
	inHand := context.WithoutCancel(ctx)
	connection, dialErr := s.Mailer.Dial(ctx)
	if dialErr == nil {
		defer connection.Close()
	}
	var ready []outgoing
	handovers := map[string]resources.Handover{}
	// This is a commit because the emails' links have to be stored before anyone has them.
	err := s.Shop.Commit(inHand, access.System, func(c *change.Change) error {
		ready = nil
		for _, e := range unit.All[*resources.Email](c, "id", ids...) {
			switch why := e.Outdated(unit.Get[*resources.Subscription](c, e.SubscriptionID), c.Now); {
			case !e.Due(c.Now) || ctx.Err() != nil:
			case why != "":
				handovers[e.ID] = resources.Handover{Status: "skipped", Message: why}
			case dialErr != nil:
				handovers[e.ID] = resources.Handover{Status: "pending", Message: dialErr.Error()}
			case noticeIsAnothers(c, e):
				handovers[e.ID] = resources.Handover{Status: "skipped", Message: "the order is shared, and another subscription's notice tells of it"}
			default:
				ready = append(ready, outgoing{e, factsOf(c, e)})
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, next := range ready {
		if ctx.Err() != nil || connection.Broken() {
			break
		}
		e := next.email
		handovers[e.ID] = connection.Send(e.ID, e.To, e.Letter, next.facts)
	}
	return s.Shop.Commit(inHand, access.System, func(c *change.Change) error {
		for _, e := range unit.All[*resources.Email](c, "id", ids...) {
			if h, tried := handovers[e.ID]; tried && e.Status == "pending" {
				e.Attempted(h, rand.Float64(), c.Now)
			}
		}
		return nil
	})
}

// noticeIsAnothers reports whether an email announces a shared order that has another subscription as its first.
func noticeIsAnothers(c *change.Change, e *resources.Email) bool {
	s := unit.Get[*resources.Subscription](c, e.SubscriptionID)
	if e.Letter != resources.RenewalComingLetter || !catalogue.ModelOf(c, s).GroupSameDay {
		return false
	}
	next := nextRun(c, s)
	return next != nil && len(next.Items) > 0 && next.Items[0].SubscriptionID != s.ID
}
