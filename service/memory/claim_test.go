package memory

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

const large = 20 << 20

func holding(t *testing.T, p *Pool, bytes int) (*Claim, error) {
	ctx, c := p.Claim(t.Context())
	return c, c.Hold(ctx, bytes)
}

func wantBusy(t *testing.T, what string, err error, busy bool) {
	t.Helper()
	if IsBusy(err) != busy || err != nil && problem.Of(err)[0].RetryAfter == 0 {
		t.Errorf("%s: got %v, want busy to be %v", what, err, busy)
	}
}

func TestALargeRequestKeepsOnlyLargeOnesWaiting(t *testing.T) {
	p := NewPool(0)
	first, err := holding(t, p, large)
	wantBusy(t, "the first", err, false)
	_, err = holding(t, p, large)
	wantBusy(t, "the second", err, true)
	for _, bytes := range []int{1, 200 << 10, 1 << 20, 4 << 20} {
		_, err = holding(t, p, bytes)
		wantBusy(t, "a smaller one", err, false)
	}
	first.Close()
	wantBusy(t, "a closed one", first.Hold(t.Context(), large), false)
	_, err = holding(t, p, large)
	wantBusy(t, "the next", err, false)
}

func TestSlowClientsHaveRoomOfTheirOwn(t *testing.T) {
	p := NewPool(0)
	for i, busy := range []bool{false, false, true} {
		c, err := holding(t, p, large)
		wantBusy(t, "after "+strings.Repeat("a slow reader ", i), err, busy)
		wantBusy(t, "the merchant's answer", c.Send(10<<20), false)
	}
	for i := range 17 {
		ctx, c := p.Claim(t.Context())
		wantBusy(t, "a body", c.Receive(ctx, 1<<20), i >= 12)
		wantBusy(t, "an export", c.Stream(ctx), i >= 4)
	}
	ctx, merchant := p.Claim(t.Context())
	merchant.ForStaff()
	wantBusy(t, "the merchant's body", merchant.Receive(ctx, 1<<20), false)
}

func TestAShopperWhoReadsSlowlyKeepsNoLargeTurn(t *testing.T) {
	p := NewPool(0)
	for _, want := range []string{"", "16 MiB of answers", "16 MiB of answers"} {
		c, err := holding(t, p, large)
		wantBusy(t, "the turn", err, false)
		c.ForShopper("ada")
		if err := c.Send(10 << 20); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGrowingClaimsAllFinishAndGiveEverythingBack(t *testing.T) {
	p := NewPool(time.Minute)
	var all sync.WaitGroup
	for range 150 {
		all.Go(func() {
			ctx, c := p.Claim(t.Context())
			defer c.Close()
			for range 100 {
				wantBusy(t, "growing", c.Hold(ctx, 100<<10), false)
			}
		})
	}
	all.Wait()
	for i, class := range classes {
		if !p.classes[i].try(class.turns) {
			t.Errorf("class %d has lost a turn", i)
		}
	}
}

// endless finds records of a mebibyte, for as long as the query and the budget allow.
type endless struct {
	store.Store
	stopped func()
}

func (e endless) Find(ctx context.Context, q store.Query) (records []schema.Record, err error) {
	record := &resources.Customer{Base: schema.Base{Metadata: schema.Object(strings.Repeat("x", 1<<20))}}
	for err == nil && (q.Limit == 0 || len(records) < q.Limit) {
		records = append(records, record)
		err = store.BudgetOf(ctx)(record)
	}
	if err != nil && e.stopped != nil {
		e.stopped()
	}
	return records, err
}

func TestAReadStopsAtItsLimit(t *testing.T) {
	ctx, claim := NewPool(0).Claim(t.Context())
	if records, err := new(Work).Find(ctx, endless{}, store.Query{Kind: resources.Customers, Limit: 60}); len(records) != 60 {
		t.Errorf("the merchant's work: %v", err)
	}
	claim.ForShopper("ada")
	q := store.Query{Kind: resources.Customers}
	_, workErr := new(Work).Find(ctx, endless{}, q)
	_, cappedErr := new(Work).Find(Capped(ctx, large), endless{}, q)
	q.Limit = 20
	_, firstErr := FindAnswer(ctx, endless{}, q)
	_, secondErr := FindAnswer(ctx, endless{}, q)
	if !strings.Contains(workErr.Error(), "48 MiB") || !errors.Is(cappedErr, ErrOverCap) || firstErr != nil || !strings.Contains(secondErr.Error(), "32 MiB") {
		t.Errorf("got %v; %v; %v; %v", workErr, cappedErr, firstErr, secondErr)
	}
}

func TestAReadLeavesTheStoreToWaitAndIsNotRefusedAfterACommit(t *testing.T) {
	p, q := NewPool(time.Minute), store.Query{Kind: resources.Customers, Limit: 10}
	other, _ := holding(t, p, large)
	ctx, committed := p.Claim(t.Context())
	committed.Committed()
	if records, err := new(Work).Find(ctx, endless{}, q); len(records) != 10 {
		t.Errorf("after a commit: %v", err)
	}
	ctx, _ = p.Claim(t.Context())
	if records, err := FindAnswer(ctx, endless{stopped: other.Close}, q); len(records) != 10 {
		t.Errorf("after waiting: %v", err)
	}
}

// nested reads again from within a read, so that all of the reads are under way at once.
type nested struct {
	store.Store
	next func() error
}

func (n nested) Find(context.Context, store.Query) ([]schema.Record, error) { return nil, n.next() }

func TestAShopperReadsFourListsAtOnce(t *testing.T) {
	p, begun := NewPool(0), 0
	var list func() error
	list = func() error {
		begun++
		if begun > 10 {
			return nil
		}
		ctx, c := p.Claim(t.Context())
		c.ForShopper("ada")
		_, err := FindAnswer(ctx, nested{next: list}, store.Query{Limit: 10})
		return err
	}
	if err := list(); !IsBusy(err) || begun != 5 {
		t.Errorf("list %d ended with %v", begun, err)
	}
}
