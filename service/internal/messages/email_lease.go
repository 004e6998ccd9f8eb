package messages

import (
	"context"
	"maps"
	"math/rand/v2"
	"sync"
	"time"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// An email's lease lasts leaseLife from its last renewal, which is how soon another worker takes over from one that has died.
const (
	leaseLife  = 20 * time.Second
	renewEvery = leaseLife / 5
)

// lease is a worker's hold on a batch of emails. It is in the database, so no other worker
// sends them however long the mail server takes, and whatever becomes of the marks in Redis.
type lease struct {
	shop   *change.Shop
	holder string
	ids    []string

	mu sync.Mutex
	// until is when the lease of each email that is still held ends.
	until     map[string]time.Time
	handovers map[string]resources.Handover
}

func newLease(shop *change.Shop, ids []string) *lease {
	return &lease{shop: shop, holder: shop.DB.NewID(), ids: ids, handovers: map[string]resources.Handover{}}
}

// holds reports whether an email may be sent now.
func (l *lease) holds(id string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.until[id].After(l.shop.DB.RealTime())
}

// note keeps the outcome of an email for the next commit.
func (l *lease) note(id string, h resources.Handover) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.handovers[id] = h
}

// keep renews the lease until end is called, which records the last outcomes and frees the emails that were not tried.
func (l *lease) keep(ctx context.Context) (end func() error) {
	done := make(chan struct{})
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(renewEvery):
				_ = l.commit(ctx, leaseLife) // The next one may do better, and holds tells if it is too late.
			}
		}
	})
	return func() error {
		close(done)
		renewing.Wait()
		return l.commit(ctx, 0)
	}
}

// commit records the outcomes so far, and holds the other emails for some more time.
func (l *lease) commit(ctx context.Context, more time.Duration) error {
	l.mu.Lock()
	handovers := maps.Clone(l.handovers)
	l.mu.Unlock()
	until := map[string]time.Time{}
	err := l.shop.Commit(ctx, access.System, func(c *change.Change) error {
		clear(until)
		for _, e := range unit.All[*resources.Email](c, "id", l.ids...) {
			if e.LeasedBy != l.holder || e.Status != "pending" {
				continue
			}
			if h, tried := handovers[e.ID]; tried {
				e.Attempted(h, rand.Float64(), c.Now)
			} else {
				e.LeasedUntil = c.RealTime().Add(more)
				until[e.ID] = e.LeasedUntil
			}
		}
		return nil
	})
	if err == nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.until = until
	}
	return err
}
