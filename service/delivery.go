package service

import (
	"context"
	"math/rand/v2"
	"sync"

	"golang.org/x/sync/errgroup"

	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/unit"
)

// sendsAtOnce is how many deliveries of one batch are in flight together.
const sendsAtOnce = 8

type attempt struct {
	deliveryID string
	answer     resources.Answer
}

// deliver sends a batch of one webhook's deliveries, then records the answers.
// A worker that dies in between leaves them due, so each arrives at least once.
func (s *Service) deliver(ctx context.Context, webhookID string, ids []string) error {
	c := s.look(ctx)
	hook := unit.Get[*resources.Webhook](c, webhookID)
	deliveries := unit.All[*resources.Delivery](c, "id", ids...)
	if err := c.Result(nil); err != nil || hook == nil {
		return err
	}

	var (
		mu       sync.Mutex
		attempts []attempt
		senders  errgroup.Group
		// circuit follows the answers, so that the batch stops when it would open.
		circuit = *hook
	)
	senders.SetLimit(sendsAtOnce)
	for _, d := range deliveries {
		senders.Go(func() error {
			mu.Lock()
			due := ctx.Err() == nil && d.Due(&circuit, c.Now)
			mu.Unlock()
			if !due {
				return nil
			}
			answer := s.post(context.WithoutCancel(ctx), webhook.Message{
				URL: hook.CallbackURL, Secret: hook.SharedSecret, ID: d.MessageID(), Topic: d.Topic, Body: []byte(d.Body),
			})
			mu.Lock()
			defer mu.Unlock()
			circuit.Answered(answer, c.Now)
			attempts = append(attempts, attempt{d.ID, answer})
			return nil
		})
	}
	_ = senders.Wait() // A failure is an answer, never an error.
	return s.commit(context.WithoutCancel(ctx), access.System, func(c *change) error {
		c.recordAttempts(webhookID, hook.CallbackURL, ids, attempts)
		return nil
	})
}

func (s *Service) post(ctx context.Context, message webhook.Message) resources.Answer {
	began, outcome := s.db.RealTime(), "failed"
	answer := s.webhooks.Send(ctx, message)
	if answer.OK() {
		outcome = "delivered"
	}
	s.Metrics.Webhooks.WithLabelValues(outcome).Observe(s.db.RealTime().Sub(began).Seconds())
	return answer
}

func (c *change) recordAttempts(webhookID, url string, ids []string, attempts []attempt) {
	hook := unit.Get[*resources.Webhook](c, webhookID)
	c.Fetch(resources.Deliveries, "id", ids...)
	for _, a := range attempts {
		if d := unit.Get[*resources.Delivery](c, a.deliveryID); hook != nil && d != nil && d.Status == "pending" {
			hook.Answered(a.answer, c.Now)
			d.CallbackURL = url
			d.Attempted(hook, a.answer, rand.Float64(), c.Now)
		}
	}
}
