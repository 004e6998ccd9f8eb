package main

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"rondo/handlers/document"
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// floorBatch is the renewals in one transaction of the floor, as in Rondo.
const floorBatch = 100

// rawWriter commits through the database's driver. Each member of a run is a write of the same shape.
type rawWriter interface {
	commit(ctx context.Context, runs [][]store.Write) error
	close()
}

// floor returns the renewals a second of a loop that only writes their records: no reads, no rules, no webhooks.
func (b *bench) floor(ctx context.Context) (float64, error) {
	s, err := b.openShop(ctx, false)
	defer s.close()
	if err != nil {
		return 0, err
	}
	if err := s.seed(ctx, b.size+1, allDue()); err != nil {
		return 0, err
	}
	commits, err := s.recordRenewal(ctx)
	if err != nil {
		return 0, err
	}
	open := openRawSQLite
	if b.mongoURL != "" {
		open = openRawMongo
	}
	raw, err := open(ctx, s)
	if err != nil {
		return 0, err
	}
	defer raw.close()

	began, ids := time.Now(), &schema.IDs{}
	for batch := range slices.Chunk(s.seeded[1:], floorBatch) {
		for _, runs := range s.copies(commits, batch, ids) {
			if err := raw.commit(ctx, runs); err != nil {
				return 0, err
			}
		}
	}
	rate := float64(b.size) / time.Since(began).Seconds()
	report(fmt.Sprintf("The floor at %d", b.size), "%.0f a second", rate)
	return rate, nil
}

// copies returns the recorded commits again for each subscription of a batch, with new ids and numbers.
func (s *shop) copies(commits [][]store.Write, batch []seeded, ids *schema.IDs) [][][]store.Write {
	out := make([][][]store.Write, len(commits))
	for c, writes := range commits {
		out[c] = make([][]store.Write, len(writes))
	}
	first := s.seeded[0]
	for n, sub := range batch {
		swap := map[any]any{first.id: sub.id, first.customerID: sub.customerID, first.sourceOrderID: sub.sourceOrderID}
		for _, w := range commits[0] {
			if w.Action == store.Insert {
				swap[w.ID] = ids.Next(time.Now())
			}
			if i := slices.Index(w.Fields, resources.Orders.Field("number")); i >= 0 {
				swap[w.Values[i]] = sub.email[len("customer"):len("customer0000000")] + "0"
			}
		}
		for c, writes := range commits {
			for i, w := range writes {
				if w.Action == store.Increment && n > 0 {
					out[c][i][0].Delta += w.Delta
					continue
				}
				if id, ok := swap[w.ID].(string); ok {
					w.ID = id
				}
				w.Values = slices.Clone(w.Values)
				for v, value := range w.Values {
					if text, ok := value.(string); ok && len(text) < 32 && swap[value] != nil {
						w.Values[v] = swap[value]
					}
				}
				out[c][i] = append(out[c][i], w)
			}
		}
	}
	return out
}

// recorder keeps the commits that go through it, apart from the blocks of order numbers.
type recorder struct {
	store.Store
	commits [][]store.Write
}

func (r *recorder) Commit(ctx context.Context, writes []store.Write) error {
	if writes[0].Kind != resources.Counters {
		r.commits = append(r.commits, writes)
	}
	return r.Store.Commit(ctx, writes)
}

// recordRenewal has the service renew the first subscription and send its webhook, and returns what it wrote.
func (s *shop) recordRenewal(ctx context.Context) ([][]store.Write, error) {
	st, err := s.openStore(ctx)
	if err != nil {
		return nil, err
	}
	defer func() { _ = st.Close() }()
	r := &recorder{Store: st}
	svc, err := service.New(ctx, service.Config{Store: r, RealTime: time.Now, Log: slog.Default(), Render: document.Render, AllowPrivateURLs: true})
	if err != nil {
		return nil, err
	}
	if err := svc.Work(ctx, service.AdvanceSubscriptions, "", []string{s.seeded[0].id}); err != nil {
		return nil, err
	}
	var records, bytes int
	for _, w := range r.commits[0] {
		if w.Action == store.Insert {
			records, bytes = records+1, bytes+len(asBSON(w))
		}
		if w.Kind == resources.Deliveries {
			hook, _ := w.Values[slices.Index(w.Fields, w.Kind.Field("webhook_id"))].(string)
			err = svc.Work(ctx, service.SendWebhooks, hook, []string{w.ID})
			report("Its webhook's body", "%d bytes", len(fmt.Sprint(w.Values[slices.Index(w.Fields, w.Kind.Field("body"))])))
		}
	}
	report("One renewal adds", "%d records, %d bytes as BSON with that body", records, bytes)
	return r.commits, err
}
