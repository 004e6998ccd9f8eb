package unit

import (
	"errors"
	"slices"

	"rondo/resources/schema"
	"rondo/store"
)

// FetchWithin is Fetch for records that the use case can do without. If they take more than some bytes
// of memory, it stops reading, keeps none and reports false, and the unit has not failed.
func (u *Unit) FetchWithin(bytes int, kind *schema.Kind, field string, keys ...string) (spent int, fits bool) {
	t := u.table(kind)
	missing := slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
		return key == "" || u.fresh[key] || t.fetched[lookup{field, key}] || field == "id" && t.byID[key] != nil
	})
	if len(missing) == 0 || u.err != nil {
		return 0, true
	}
	ctx := store.WithBudget(u.ctx, func(record schema.Record) error {
		spent += schema.Size(record)
		if spent > bytes {
			return errOverBudget
		}
		return nil
	})
	stored, err := u.read.Find(ctx, u.db.Store, store.Query{Kind: kind, Where: store.Eq(field, missing...)})
	if errors.Is(err, errOverBudget) {
		return 0, false
	}
	u.Fail(err)
	u.LeaveUnread(kind, field, missing...)
	u.adopt(kind, stored)
	return spent, true
}

var errOverBudget = errors.New("the records are too large")
