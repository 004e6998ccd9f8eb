package messages

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/gateways/mail"
	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/nocopy"
	"rondo/service/unit"
	"rondo/store"
)

const (
	// sendsAtOnce is how many deliveries of one batch are in flight together.
	sendsAtOnce = 8
	// webhookTurn is how long a batch goes on starting requests. Then it gives up its place, and the rest stay due.
	webhookTurn = 5 * time.Second
)

// Sender sends what waits in the database, outside any transaction, and then records the
// answers. A worker that dies in between leaves the messages due, so each arrives at least once.
type Sender struct {
	Shop     *change.Shop
	Webhooks *webhook.Sender
	Budget   *Budget
	// Mailer is nil unless the process was started with a mail server. MailTemplates is the folder for one that was given in the dashboard.
	Mailer        *mail.Sender
	MailTemplates string
}

type attempt struct {
	// delivery is as it was read, without its body.
	delivery resources.Delivery
	answer   resources.Answer
}

// SendWebhooks sends a batch of one webhook's deliveries. It reads no body before the budget has room for it.
func (s Sender) SendWebhooks(ctx context.Context, webhookID string, ids []string) error {
	sizes, err := s.Budget.read(ctx, s.Shop.DB.Store, ids, "id", "body_bytes")
	if err != nil || len(sizes) == 0 {
		return err
	}
	r := &round{Sender: s, webhookID: webhookID}
	err = r.sendAll(ctx, parcelsOf(sizes))
	if len(r.attempts) == 0 {
		return err
	}
	// The deliveries are seldom changed while they are sent, so only a try after a conflict reads them again.
	load := adopt
	return errors.Join(err, s.Shop.Commit(context.WithoutCancel(ctx), access.System, func(c *change.Change) error {
		load(c, r.attempts)
		load = reread
		recordAttempts(c, webhookID, r.hook.CallbackURL, r.attempts)
		return nil
	}))
}

// round is the sending of one batch.
type round struct {
	Sender
	webhookID string
	// now is the shop's time when the first parcel got its room.
	now time.Time

	mu sync.Mutex
	// hook follows the answers, so that the round stops when they would hold it back.
	hook     *resources.Webhook
	attempts []attempt
}

// sendAll waits as long as it takes for its first parcel's room. Its turn begins then, with the webhook as it is then.
func (r *round) sendAll(ctx context.Context, parcels []parcel) error {
	first := r.room(ctx, parcels[0])
	if first == nil {
		return nil
	}
	c := r.Shop.Look(ctx)
	r.hook, r.now = unit.Get[*resources.Webhook](c, r.webhookID), c.Now
	if r.hook == nil {
		r.Budget.release(first)
		return c.Result(nil)
	}
	turn, cancel := context.WithTimeout(ctx, webhookTurn)
	defer cancel()
	var senders errgroup.Group
	senders.SetLimit(sendsAtOnce)
	senders.Go(func() error { return r.send(turn, parcels[0], first) })
	for _, p := range parcels[1:] {
		room := r.room(turn, p)
		if room == nil {
			break
		}
		senders.Go(func() error { return r.send(turn, p, room) })
	}
	return senders.Wait()
}

// room waits for the budget to have room for a parcel. It returns nil if ctx ends first.
func (r *round) room(ctx context.Context, p parcel) *claim {
	if ctx.Err() != nil {
		return nil
	}
	room := r.Budget.claim(r.webhookID, p.bytes+requestBytes)
	select {
	case <-room.granted:
		return room
	case <-ctx.Done():
		r.Budget.release(room)
		return nil
	}
}

// send posts what is due of a parcel while the turn lasts, and gives back its room. A failure to post is an answer, never an error.
func (r *round) send(turn context.Context, p parcel, room *claim) error {
	defer r.Budget.release(room)
	inHand := context.WithoutCancel(turn)
	deliveries, err := r.Budget.read(inHand, r.Shop.DB.Store, p.ids)
	for _, d := range deliveries {
		if message, due := r.messageOf(d); due && turn.Err() == nil {
			r.note(attempt{*d, r.post(inHand, message)})
		}
	}
	return err
}

// messageOf takes the body out of a delivery that is due, so that it is held only once.
func (r *round) messageOf(d *resources.Delivery) (message webhook.Message, due bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !d.Due(r.hook, r.now) {
		return message, false
	}
	message = webhook.Message{
		URL: r.hook.CallbackURL, Secret: r.hook.SharedSecret, PreviousSecret: r.hook.Overlapping(r.Shop.DB.RealTime()),
		ID: d.MessageID(), Topic: d.Topic, Body: nocopy.Bytes(d.Body),
	}
	d.Body = ""
	return message, true
}

func (r *round) post(ctx context.Context, message webhook.Message) resources.Answer {
	began, outcome := r.Shop.DB.RealTime(), "failed"
	answer := r.Webhooks.Send(ctx, message)
	if answer.OK() {
		outcome = "delivered"
	}
	took := r.Shop.DB.RealTime().Sub(began)
	r.Budget.answered(r.webhookID, took)
	r.Shop.Metrics.Webhooks.WithLabelValues(outcome).Observe(took.Seconds())
	return answer
}

func (r *round) note(a attempt) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.hook.Answered(a.answer, r.now)
	r.attempts = append(r.attempts, a)
}

// adopt gives a change its own copies of the deliveries, as they were when they were sent.
func adopt(c *change.Change, attempts []attempt) {
	for _, a := range attempts {
		c.Adopt(resources.Deliveries, new(a.delivery))
	}
}

func reread(c *change.Change, attempts []attempt) {
	ids := make([]string, len(attempts))
	for i, a := range attempts {
		ids[i] = a.delivery.ID
	}
	withoutBodies(c, store.Eq("id", ids...))
}

// recordAttempts holds nothing against a webhook that has been given another URL since.
func recordAttempts(c *change.Change, webhookID, url string, attempts []attempt) {
	hook := unit.Get[*resources.Webhook](c, webhookID)
	for _, a := range attempts {
		d := unit.Get[*resources.Delivery](c, a.delivery.ID)
		if hook == nil || d == nil || d.Status != "pending" {
			continue
		}
		if hook.CallbackURL == url {
			hook.Answered(a.answer, c.Now)
		}
		d.CallbackURL = url
		d.Attempted(hook, a.answer, rand.Float64(), c.Now)
	}
}
