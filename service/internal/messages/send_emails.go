package messages

import (
	"context"
	"errors"
	"math/rand/v2"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/renewals"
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
			default:
				if why := needlessNotice(c, e); why != "" {
					handovers[e.ID] = resources.Handover{Status: "skipped", Message: why}
				} else {
					ready = append(ready, outgoing{e, factsOf(c, e)})
				}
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

// needlessNotice says why an email that announces a run should not go out, by what the preview shows. It is "" for any other email.
func needlessNotice(c *change.Change, e *resources.Email) string {
	if e.Letter != resources.RenewalComingLetter {
		return ""
	}
	switch runs, err := renewals.Preview(c.Context(), c.Shop, e.SubscriptionID, 1); {
	case err != nil:
	case len(runs) == 0:
		return "the order that it announces cannot be filled"
	case len(runs[0].Items) > 0 && runs[0].Items[0].SubscriptionID != e.SubscriptionID:
		return "the order is shared, and another subscription's notice tells of it"
	}
	return ""
}
