package mongo

import (
	"context"
	"errors"
	"sync"
	"time"

	driver "go.mongodb.org/mongo-driver/v2/mongo"

	"rondo/store"
)

const (
	// smallCommit is the most writes of a commit that shares a transaction, and groupWrites how many fill one.
	smallCommit, groupWrites = 64, 500
	// groupsAtOnce is how many such transactions run before the next commits gather.
	groupsAtOnce = 2
	// longestGathering is how long they gather at most, so that a commit which is stuck holds up no other.
	longestGathering = 50 * time.Millisecond
)

// errApart means that a group has written nothing, and each of its commits has to try by itself.
var errApart = errors.New("the commits cannot share a transaction")

// groups lets small commits that come together share a transaction, as most of its cost is the same for one as for many.
type groups struct {
	running chan struct{}

	mu   sync.Mutex
	open *group
}

type group struct {
	writes  []store.Write
	members int
	// deadline is the earliest of the members'.
	deadline time.Time
	done     chan struct{}
	err      error
}

// canShare reports whether a commit is small enough to be sent with many others, and would not cut their time short.
func canShare(ctx context.Context, writes []store.Write) bool {
	room := 64 << 10
	for _, w := range writes[:min(len(writes), smallCommit)] {
		for _, value := range w.Values {
			text, _ := value.(string)
			bytes, _ := value.([]byte)
			room -= len(text) + len(bytes)
		}
	}
	deadline, _ := ctx.Deadline()
	patient := ctx.Err() == nil && time.Until(deadline) > store.CallTimeout/2 //nolint:forbidigo // A deadline is in real time.
	return len(writes) > 0 && len(writes) <= smallCommit && room >= 0 && patient
}

// join adds a commit to the group that is gathering. The first to join leads it.
func (gs *groups) join(writes []store.Write, deadline time.Time) (g *group, leads bool) {
	gs.mu.Lock()
	defer gs.mu.Unlock()
	if gs.open == nil || len(gs.open.writes) >= groupWrites {
		gs.open = &group{deadline: deadline, done: make(chan struct{}), err: errApart}
	}
	g = gs.open
	g.writes = append(g.writes, writes...)
	g.members++
	if deadline.Before(g.deadline) {
		g.deadline = deadline
	}
	return g, g.members == 1
}

// gather waits for a group's turn, and then lets no one else join it.
func (gs *groups) gather(g *group) (endTurn func()) {
	endTurn = func() {}
	select {
	case gs.running <- struct{}{}:
		endTurn = func() { <-gs.running }
	case <-time.After(longestGathering):
	}
	gs.mu.Lock()
	defer gs.mu.Unlock()
	if gs.open == g {
		gs.open = nil
	}
	return endTurn
}

// commitWithOthers commits by ctx's deadline. One that is alone waits for no one.
func (s *Store) commitWithOthers(ctx context.Context, writes []store.Write) error {
	deadline, _ := ctx.Deadline()
	g, leads := s.groups.join(writes, deadline)
	if leads {
		if err := s.lead(ctx, g); g.members == 1 {
			return err
		}
	}
	<-g.done
	if errors.Is(g.err, errApart) {
		return s.commit(ctx, writes, s.transact)
	}
	return g.err
}

func (s *Store) lead(ctx context.Context, g *group) error {
	defer close(g.done)
	defer s.groups.gather(g)()
	if g.members == 1 {
		return s.commit(ctx, g.writes, s.transact)
	}
	// The others' commits do not end with the leader's caller.
	ctx, cancel := context.WithDeadline(context.WithoutCancel(ctx), g.deadline)
	defer cancel()
	return s.commit(ctx, g.writes, func(ctx context.Context, session *driver.Session, bulks []*bulk) error {
		err := s.applyIn(ctx, session, bulks)
		if err != nil {
			return err
		}
		// Only from here on can anything have been written.
		err = commit(ctx, session)
		if !hasLabel(err, transient) {
			g.err = err
		}
		return err
	})
}
