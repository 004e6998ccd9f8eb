package messages

import (
	"slices"
	"sync"
	"time"

	"rondo/resources"
)

const (
	// flightBytes is the memory for all the deliveries that a process has in flight.
	flightBytes = 32 << 20
	// requestBytes is about what a request takes beside its body: a connection with TLS, its buffers and its goroutines.
	requestBytes = 96 << 10
	// slowAnswer is how long an answer takes that makes its endpoint a slow one, until it gives a quicker one.
	slowAnswer = 2 * time.Second
)

// Budget shares flightBytes among the webhooks. Slow ones take turns at one half of it. Any other can
// hold up to half of what is free, so that some is always left for the next. The zero value is ready.
type Budget struct {
	mu   sync.Mutex
	used int
	// held and slow go by the webhook's id.
	held    map[string]int
	slow    map[string]bool
	waiting []*claim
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
	if b.held == nil {
		b.held, b.slow = map[string]int{}, map[string]bool{}
	}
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
	if took >= slowAnswer {
		b.slow[webhookID] = true
	} else {
		delete(b.slow, webhookID)
	}
}

// grant serves the claims that fit, oldest first. No slow one passes another, so a large body gets its turn.
func (b *Budget) grant() {
	slowOnesWait := false
	b.waiting = slices.DeleteFunc(b.waiting, func(c *claim) bool {
		fits := b.held[c.webhookID]+c.bytes <= (flightBytes-b.used)/2
		if b.slow[c.webhookID] {
			fits = !slowOnesWait && b.used+c.bytes <= flightBytes/2
			slowOnesWait = !fits
		}
		if fits {
			b.used += c.bytes
			b.held[c.webhookID] += c.bytes
			close(c.granted)
		}
		return fits
	})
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
