// Package vault puts encryption in front of either store. It seals the fields that are
// declared secret on their way in, and opens them on their way out. A backup reads and
// writes the store beneath it, so its secrets stay sealed, and it needs no key.
package vault

import (
	"context"
	"slices"
	"strings"
	"sync"

	"rondo/resources/schema"
	"rondo/store"
)

// Vault is a store.Store. Without keys it still refuses to pass a sealed value off as the secret.
type Vault struct {
	store.Store
	// writing is nil to write plain text.
	writing *Key
	reading []*Key
}

// New returns a vault that seals with one key, which may be nil, and opens with others too.
func New(beneath store.Store, writing *Key, others ...*Key) *Vault {
	reading := slices.DeleteFunc(append([]*Key{writing}, others...), func(k *Key) bool { return k == nil })
	return &Vault{Store: beneath, writing: writing, reading: reading}
}

func (v *Vault) seal(text string) (string, error) { return v.writing.seal(text), nil }
func (v *Vault) open(text string) (string, error) { return open(v.reading, text) }

// Find implements store.Store.
func (v *Vault) Find(ctx context.Context, q store.Query) ([]schema.Record, error) {
	q, err := v.query(q)
	if err != nil {
		return nil, err
	}
	records, err := v.Store.Find(ctx, q)
	for _, record := range records {
		if err := v.openRecord(record); err != nil {
			return nil, err
		}
	}
	return records, err
}

// Count implements store.Store.
func (v *Vault) Count(ctx context.Context, q store.Query) (int64, error) {
	q, err := v.query(q)
	if err != nil {
		return 0, err
	}
	return v.Store.Count(ctx, q)
}

// Sum implements store.Store.
func (v *Vault) Sum(ctx context.Context, q store.Query, field string) (int64, error) {
	q, err := v.query(q)
	if err != nil {
		return 0, err
	}
	return v.Store.Sum(ctx, q, field)
}

// Snapshot implements store.Store.
func (v *Vault) Snapshot(ctx context.Context, kinds []*schema.Kind, each func(schema.Record) error) error {
	return v.Store.Snapshot(ctx, kinds, func(record schema.Record) error {
		if err := v.openRecord(record); err != nil {
			return err
		}
		return each(record)
	})
}

func (v *Vault) openRecord(record schema.Record) error {
	for _, f := range record.Kind().Secrets {
		stored, _ := f.Get(record).(string)
		if !strings.Contains(stored, marker) {
			continue
		}
		text, err := rewrite(f, stored, v.open)
		if err == nil {
			err = f.Set(record, text)
		}
		if err != nil {
			return store.Unreadable(record.Kind(), f, err)
		}
	}
	return nil
}

// Commit implements store.Store. It leaves the caller's writes as they are.
func (v *Vault) Commit(ctx context.Context, writes []store.Write) error {
	own := sync.OnceFunc(func() { writes = slices.Clone(writes) })
	for i, w := range writes {
		if w.Kind.Secrets == nil {
			continue
		}
		for j, value := range w.Values {
			text, isSet := value.(string)
			if !isSet || w.Fields[j].Secret == nil || v.writing == nil && !strings.Contains(text, marker) {
				continue
			}
			sealed, err := rewrite(w.Fields[j], text, v.seal)
			if err != nil {
				return err
			}
			own()
			writes[i].Values = slices.Clone(writes[i].Values)
			writes[i].Values[j] = sealed
		}
	}
	return v.Store.Commit(ctx, writes)
}

// Scrub implements store.Scrubber.
func (v *Vault) Scrub(ctx context.Context, thorough bool) error {
	return store.Scrub(ctx, v.Store, thorough)
}
