package lifecycle

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestCancellingEndsAllBelowAndNoneAbove(t *testing.T) {
	shop := ct.NewShop(t)
	var family []*subscription
	parentID := ""
	for _, id := range []string{"top", "middle", "child", "grandchild"} {
		s, _ := shop.Subscribe(id)
		s.ParentID = parentID
		parentID = id
		family = append(family, s)
	}
	c := shop.Begin()
	Cancel(c, ct.In(c, family[1]), resources.Requested)
	var got []string
	for _, s := range family {
		got = append(got, state(ct.In(c, s)))
	}
	ct.Want(t, "states", got, []string{"active", "cancelled requested", "cancelled parent_cancelled", "cancelled parent_cancelled"})
}

func TestWhatElseACancellationRecords(t *testing.T) {
	type item = resources.SubscriptionItem
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *subscription, *item)
		want    []string
	}{
		{"nothing, in mid-period", func(*ct.Shop, *subscription, *item) {}, []string{"order_subscriptions.cancel"}},
		{"a bill for the last usage", func(shop *ct.Shop, _ *subscription, i *item) { shop.Meter(i, 30) }, []string{"order_subscriptions.cancel", "orders.create"}},
		{"a missed run that was overdue", func(shop *ct.Shop, _ *subscription, _ *item) { shop.Now = ct.At("2027-05-02") },
			[]string{"recurring_order_copies.abort", "order_subscriptions.cancel"}},
		{"not even itself, a second time", func(_ *ct.Shop, s *subscription, _ *item) { s.Status = resources.Cancelled }, nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, i := shop.Subscribe("sub")
			row.arrange(shop, s, i)
			c := shop.Begin()
			Cancel(c, ct.In(c, s), resources.Requested)
			ct.WantEvents(t, c, row.want...)
		})
	}
}

func TestNobodyIsToldOfACancelledDraft(t *testing.T) {
	for _, row := range []struct {
		story  string
		status resources.Status
		want   []string
	}{
		{"an active subscription", resources.Active, []string{"cancelled"}},
		{"a draft", resources.Draft, nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.Status = row.status
			shop.Do(func(c *change.Change) { Cancel(c, ct.In(c, s), resources.Requested) })
			ct.Want(t, "emails", shop.Emails(), row.want)
		})
	}
}
