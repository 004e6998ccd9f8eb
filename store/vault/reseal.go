package vault

import (
	"context"
	"errors"

	"rondo/resources/schema"
	"rondo/store"
)

const resealPage = 500

// Reseal brings every secret of a kind to the key that the vault writes with, a page at a time. It can be
// interrupted and run again, and by several processes at once. It leaves updated_at alone.
func (v *Vault) Reseal(ctx context.Context, kind *schema.Kind) error {
	q := store.Query{Kind: kind, Only: []string{"id", "version"}}
	var holdsOne store.Or
	for _, f := range kind.Secrets {
		q.Only, holdsOne = append(q.Only, f.Name), append(holdsOne, store.Null{Field: f.Name, Not: true})
	}
	for ids, err := range store.IDs(ctx, v.Store, kind, holdsOne, resealPage) {
		if err != nil {
			return err
		}
		q.Where = store.Eq("id", ids...)
		for err = store.ErrConflict; errors.Is(err, store.ErrConflict); {
			err = v.resealPage(ctx, q)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *Vault) resealPage(ctx context.Context, q store.Query) error {
	records, err := v.Store.Find(ctx, q)
	if err != nil {
		return err
	}
	var writes []store.Write
	for _, record := range records {
		if Exposed(record, v.writing.ID) == nil {
			continue
		}
		if err := v.openRecord(record); err != nil {
			return err
		}
		writes = append(writes, store.Updating(record, q.Kind.Secrets...))
	}
	if writes == nil {
		return nil
	}
	return v.Commit(ctx, writes)
}
