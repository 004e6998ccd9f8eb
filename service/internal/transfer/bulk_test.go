package transfer

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/hooks"
	"rondo/service/unit"
)

// work starts an operation, and returns it as the workers leave it.
func work(t *testing.T, shop *ct.Shop, op *operation) *operation {
	t.Helper()
	shop.Do(func(c *change.Change) {
		c.Insert(op)
		ct.Must(t, SaveBulk(c, op))
	})
	ct.Must(t, WorkBulk(t.Context(), hooks.Asker{Shop: shop.Shop}, op.ID))
	return ct.In(shop.Begin(), op)
}

func TestABulkOperationDoesEachRecordOnceAndGoesOnPastARefusal(t *testing.T) {
	for _, row := range []struct {
		story  string
		dryRun bool
		next   string
	}{
		{"for real", false, "2027-06-01 09:00"},
		{"a dry run has the same counts", true, "2027-05-01 09:00"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			first, _ := shop.Subscribe("1")
			paused, _ := shop.Subscribe("2")
			paused.Status = resources.Inactive
			last, _ := shop.Subscribe("3")
			op := work(t, shop, &operation{Action: "skip", IDs: []string{"3", "1", "2", "1"}, DryRun: row.dryRun})
			ct.Want(t, "status", op.Status, "completed")
			ct.Want(t, "processed", op.Processed, 3)
			ct.Want(t, "changed", op.Changed, 2)
			ct.Want(t, "errors", op.ErrorsLog, map[string][]string{"2": {"_skip - only an active subscription can skip a run; this one is inactive"}})
			c := shop.Begin()
			ct.Want(t, "the first's next run", ct.In(c, first).NextRunAt, ct.At(row.next))
			ct.Want(t, "the last's next run", ct.In(c, last).NextRunAt, ct.At(row.next))
		})
	}
}

func TestFiltersSelectOnlyRecordsThatAreOlderThanTheOperation(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("")
	weekly, _ := shop.Subscribe("")
	weekly.Frequency = "weekly"
	shop.Subscribe("zzz-later")
	op := &operation{Action: "pause"}
	ct.Must(t, resources.BulkOperations.Field("filters").Set(op, `{"frequency_eq":"monthly"}`))
	work(t, shop, op)
	var got []string
	for _, s := range unit.Every[*subscription](shop.Begin()) {
		got = append(got, state(s))
	}
	ct.Want(t, "states", got, []string{"inactive paused", "active", "active"})
}
