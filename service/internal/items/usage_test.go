package items

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestWhichUsageIsCounted(t *testing.T) {
	for _, row := range []struct {
		story, itemID, occurred string
		status                  resources.Status
		usage                   int64
		refusal                 string
	}{
		{"5 more, just now", "sub-coffee", "", resources.Active, 35, ""},
		{"a late record", "sub-coffee", "2027-03-01", resources.Active, 35, ""},
		{"a meter that is five minutes fast", "sub-coffee", "2027-04-21 09:05", resources.Active, 35, ""},
		{"one that is six minutes fast", "sub-coffee", "2027-04-21 09:06", resources.Active, 30, "occurred_at - is in the future"},
		{"an item that is not metered", "sub-tea", "", resources.Active, 30, "order_subscription_item - is not on a metered plan"},
		{"a cancelled subscription", "sub-coffee", "", resources.Cancelled, 30, "order_subscription_item - subscription sub is cancelled"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, item := shop.Subscribe("sub")
			s.Status = row.status
			shop.Meter(item, 30)
			shop.Item(s, shop.SKU("TEA", 900), 900)
			c := shop.Begin()
			ct.WantRefusal(t, SaveUsage(c, &resources.UsageRecord{ItemID: row.itemID, Quantity: 5, OccurredAt: ct.At(row.occurred)}), row.refusal)
			ct.Want(t, "unbilled", ct.In(c, item).Usage, row.usage)
		})
	}
}

func TestAKnownReferenceIsAnsweredWithItsFirstRecord(t *testing.T) {
	for _, row := range []struct {
		story, reference string
		quantity         int64
		repeat           bool
		refusal          string
	}{
		{"the same again", "call-1", 5, true, ""},
		{"with another quantity", "call-1", 6, true, "reference - was already used for a quantity of 5"},
		{"a new reference", "call-2", 5, false, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Add(shop, "first", &resources.UsageRecord{Quantity: 5, Key: resources.UsageKey("item", "call-1")})
			fields := change.Fields{"order_subscription_item_id": "item", "reference": row.reference, "quantity": row.quantity}
			first, err := RepeatedUsage(shop.Begin(), change.NewEdit(resources.UsageRecords, "", fields))
			ct.WantRefusal(t, err, row.refusal)
			ct.Want(t, "a repeat", first != nil, row.repeat)
		})
	}
}

func TestTheLastUsageIsBilledInAnOrderThatShipsNothing(t *testing.T) {
	for _, row := range []struct {
		story                 string
		places, held, charged bool
	}{
		{"it is charged at once", true, false, true},
		{"it waits where the merchant places the orders", false, false, false},
		{"it waits in a restored shop", true, true, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Installation.Held = row.held
			s, item := shop.Subscribe("sub")
			s.PlaceTargetOrder = row.places
			shop.Meter(item, 30)
			c := shop.Begin()
			s, item = ct.In(c, s), ct.In(c, item)
			bill := unit.Get[*resources.Order](c, BillUsage(c, s, item))
			ct.Want(t, "total", bill.TotalWithTaxes, 300)
			ct.Want(t, "ships", bill.Ships, false)
			ct.Want(t, "charged", bill.Paying(), row.charged)
			ct.Want(t, "a second bill", BillUsage(c, s, item), "")
		})
	}
}
