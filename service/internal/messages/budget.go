package messages

import (
	"context"
	"slices"
	"sync"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

const (
	// flightBytes is the memory for all the deliveries that a process has in flight.
	flightBytes = 24 << 20
	// requestBytes is about what a request takes beside its body: a connection with TLS, its buffers and its goroutines.
	requestBytes = 64 << 10
	// smallClaim is the most that a full parcel of ordinary bodies takes.
	smallClaim = requestBytes + parcelBytes
	// readsAtOnce keeps the reading of bodies from taking all of a store's connections.
	readsAtOnce = 4
	// slowAnswer is how long an answer takes that makes its endpoint a slow one, until it gives a quicker one.
	slowAnswer = 2 * time.Second
)

// Budget shares flightBytes among the webhooks. The less an endpoint has shown that it is quick,
// the more it has to leave free, so no number of slow ones keeps a quick one waiting.
type Budget struct {
	reading chan struct{}

	mu   sync.Mutex
	used int
	// held and paces go by the webhook's id.
	held    map[string]int
	paces   map[string]pace
	waiting []*claim
}

// pace is how an endpoint last answered this process.
type pace int

const (
	untried pace = iota
	quick
	slow
)

// NewBudget returns the budget of a process.
func NewBudget() *Budget {
	return &Budget{reading: make(chan struct{}, readsAtOnce), held: map[string]int{}, paces: map[string]pace{}}
}

// claim is some bytes of the budget. granted is closed once its webhook has them.
type claim struct {
	webhookID string
	bytes     int
	granted   chan struct{}
}

// claim asks for some bytes, without waiting. Every claim must be released, granted or not.
func (b *Budget) claim(webhookID string, bytes int) *claim {
	b.mu.Lock()
	defer b.mu.Unlock()
	c := &claim{webhookID, min(bytes, flightBytes/4), make(chan struct{})}
	b.waiting = append(b.waiting, c)
	b.grant()
	return c
}

func (b *Budget) release(c *claim) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if i := slices.Index(b.waiting, c); i >= 0 {
		b.waiting = slices.Delete(b.waiting, i, i+1)
	} else {
		b.used -= c.bytes
		b.held[c.webhookID] -= c.bytes
	}
	if b.held[c.webhookID] == 0 {
		delete(b.held, c.webhookID)
	}
	b.grant()
}

// answered notes how long a webhook's endpoint has taken.
func (b *Budget) answered(webhookID string, took time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.paces[webhookID] = quick
	if took >= slowAnswer {
		b.paces[webhookID] = slow
	}
}

// grant serves the claims that fit, oldest first. Those that wait for the slow half keep their order, so a large body gets its turn.
func (b *Budget) grant() {
	slowHalfFull := false
	b.waiting = slices.DeleteFunc(b.waiting, func(c *claim) bool {
		held, pace, after := b.held[c.webhookID], b.paces[c.webhookID], b.used+c.bytes
		var fits bool
		switch first := held == 0 && c.bytes <= smallClaim; {
		case pace == quick && first:
			fits = after <= flightBytes
		case pace == untried && first:
			fits = after <= flightBytes*7/8
		case pace == quick:
			fits = after <= flightBytes*3/4 && held+c.bytes <= (flightBytes-b.used)/2
		default:
			fits = !slowHalfFull && after <= flightBytes/2
			slowHalfFull = !fits
		}
		if fits {
			b.used = after
			b.held[c.webhookID] += c.bytes
			close(c.granted)
		}
		return fits
	})
}

// read finds some deliveries, once few others are being read.
func (b *Budget) read(ctx context.Context, db store.Store, ids []string, only ...string) ([]*resources.Delivery, error) {
	b.reading <- struct{}{}
	defer func() { <-b.reading }()
	found, err := db.Find(ctx, store.Query{Kind: resources.Deliveries, Where: store.Eq("id", ids...), Only: only})
	return schema.Typed[*resources.Delivery](found), err
}

// LaneWidth narrows each webhook's lane if there are many, so that slow ones cannot fill a process's places for batches.
// It is zero if they can have the usual width.
func LaneWidth(webhooks int) resources.Width {
	const places, usualBatches = 256, 8
	if webhooks*usualBatches <= places {
		return resources.Width{}
	}
	return resources.Width{Size: 64, Batches: max(places/webhooks, 1)}
}
