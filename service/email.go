package service

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/unit"
)

// tell records a letter about a subscription. A customer gets one letter of an order that several share.
func (c *change) tell(s *resources.Subscription, e resources.Email) {
	if c.foresight != nil {
		return
	}
	e.SubscriptionID, e.CustomerID, e.To = s.ID, s.CustomerID, s.CustomerEmail
	if e.OrderID == "" || e.Letter == resources.RunFailedLetter || !slices.ContainsFunc(c.letters, func(other resources.Email) bool { return other.OrderID == e.OrderID && other.Letter == e.Letter }) {
		c.letters = append(c.letters, e)
	}
}

func (c *change) mails() bool {
	installation := unit.Get[*resources.Installation](c, resources.InstallationID)
	return installation != nil && installation.Mails
}

// postLetters adds an email of each letter for each who is to get it.
func (c *change) postLetters() {
	if len(c.letters) == 0 || !c.mails() {
		return
	}
	for _, letter := range c.letters {
		for _, e := range c.settings().Address(letter) {
			c.Insert(e)
			c.wake = true
		}
	}
}

// sendEmails sends a batch over one connection, then records the answers.
// A worker that dies in between leaves them due, so each arrives at least once.
func (s *Service) sendEmails(ctx context.Context, ids []string) error {
	if s.mailer == nil {
		return errors.New("there are emails to send, and this worker has no --smtp-url")
	}
	inHand, handovers := context.WithoutCancel(ctx), map[string]resources.Handover{}
	connection, dialErr := s.mailer.Dial(ctx)
	if dialErr == nil {
		defer connection.Close()
	}
	var drafts []letter
	err := s.commit(inHand, access.System, func(c *change) error {
		drafts = nil
		for _, e := range unit.All[*resources.Email](c, "id", ids...) {
			switch why := e.Outdated(unit.Get[*resources.Subscription](c, e.SubscriptionID), c.Now); {
			case !e.Due(c.Now) || ctx.Err() != nil:
			case why != "":
				handovers[e.ID] = resources.Handover{Status: "skipped", Message: why}
			case dialErr != nil:
				handovers[e.ID] = resources.Handover{Status: "pending", Message: dialErr.Error()}
			case c.noticeIsAnothers(e):
				handovers[e.ID] = resources.Handover{Status: "skipped", Message: "the order is shared, and another subscription's notice tells of it"}
			default:
				drafts = append(drafts, c.writeLetter(e))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, d := range drafts {
		if ctx.Err() != nil || connection.Broken() {
			break
		}
		handovers[d.id] = connection.Send(d.id, d.to, d.name, d.facts)
	}
	return s.commit(inHand, access.System, func(c *change) error {
		for _, e := range unit.All[*resources.Email](c, "id", ids...) {
			if h, tried := handovers[e.ID]; tried && e.Status == "pending" {
				e.Attempted(h, rand.Float64(), c.Now)
			}
		}
		return nil
	})
}
