package messages

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/gateways/mail"
	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// sendsAtOnce is how many deliveries of one batch are in flight together.
const sendsAtOnce = 8

// Sender sends what waits in the database, outside any transaction, and then records the
// answers. A worker that dies in between leaves the messages due, so each arrives at least once.
type Sender struct {
	Shop     *change.Shop
	Webhooks *webhook.Sender
	// Mailer is nil without a mail server.
	Mailer *mail.Sender
}

type attempt struct {
	deliveryID string
	answer     resources.Answer
}

// SendWebhooks sends a batch of one webhook's deliveries.
func (s Sender) SendWebhooks(ctx context.Context, webhookID string, ids []string) error {
	c := s.Shop.Look(ctx)
	hook := unit.Get[*resources.Webhook](c, webhookID)
	deliveries := unit.All[*resources.Delivery](c, "id", ids...)
	if err := c.Result(nil); err != nil || hook == nil {
		return err
	}
	attempts := s.postAll(ctx, hook, deliveries, c.Now)
	return s.Shop.Commit(context.WithoutCancel(ctx), access.System, func(c *change.Change) error {
		c.Fetch(resources.Deliveries, "id", ids...)
		recordAttempts(c, webhookID, hook.CallbackURL, attempts)
		return nil
	})
}

func (s Sender) postAll(ctx context.Context, hook *resources.Webhook, deliveries []*resources.Delivery, now time.Time) (attempts []attempt) {
	var (
		mu      sync.Mutex
		senders errgroup.Group
		// circuit follows the answers, so that the batch stops when it would open.
		circuit = *hook
	)
	senders.SetLimit(sendsAtOnce)
	for _, d := range deliveries {
		senders.Go(func() error {
			mu.Lock()
			due := ctx.Err() == nil && d.Due(&circuit, now)
			mu.Unlock()
			if !due {
				return nil
			}
			answer := s.post(context.WithoutCancel(ctx), webhook.Message{
				URL: hook.CallbackURL, Secret: hook.SharedSecret, ID: d.MessageID(), Topic: d.Topic, Body: []byte(d.Body),
			})
			mu.Lock()
			defer mu.Unlock()
			circuit.Answered(answer, now)
			attempts = append(attempts, attempt{d.ID, answer})
			return nil
		})
	}
	_ = senders.Wait() // A failure is an answer, never an error.
	return attempts
}

func (s Sender) post(ctx context.Context, message webhook.Message) resources.Answer {
	began, outcome := s.Shop.DB.RealTime(), "failed"
	answer := s.Webhooks.Send(ctx, message)
	if answer.OK() {
		outcome = "delivered"
	}
	s.Shop.Metrics.Webhooks.WithLabelValues(outcome).Observe(s.Shop.DB.RealTime().Sub(began).Seconds())
	return answer
}

func recordAttempts(c *change.Change, webhookID, url string, attempts []attempt) {
	hook := unit.Get[*resources.Webhook](c, webhookID)
	for _, a := range attempts {
		if d := unit.Get[*resources.Delivery](c, a.deliveryID); hook != nil && d != nil && d.Status == "pending" {
			hook.Answered(a.answer, c.Now)
			d.CallbackURL = url
			d.Attempted(hook, a.answer, rand.Float64(), c.Now)
		}
	}
}
