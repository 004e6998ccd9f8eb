package transfer

import (
	"strings"
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/items"
	"rondo/service/unit"
	"rondo/store"
)

func TestAnExportedSubscriptionIsImportedAsItWas(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	s.Status, s.StatusReason, s.Credit, s.Occurrencies = resources.Inactive, resources.Suspended, 250, 3
	shop.Meter(item, 30)
	shop.Store()
	var file strings.Builder
	ct.Must(t, Export(t.Context(), shop.Shop, ct.Merchant, store.Query{Kind: resources.Subscriptions}, "csv", &file))
	shop.Do(func(c *change.Change) { c.Delete(ct.In(c, s)) })

	report := importAll(t, shop, ImportRequest{Content: strings.NewReader(file.String()), Size: int64(file.Len())})
	ct.Want(t, "faults", report.Faults, nil)
	c := shop.Begin()
	s = unit.Every[*subscription](c)[0]
	ct.Want(t, "state", state(s), "inactive suspended")
	ct.Want(t, "next run", s.NextRunAt, ct.At("2027-05-01 09:00"))
	ct.Want(t, "next installment", s.Installment(), 5)
	ct.Want(t, "credit", s.Credit, 250)
	ct.Want(t, "card", s.WalletEntryID, "visa")
	ct.Want(t, "plan", items.Of(c, s)[0].PlanID, "metered")
	ct.Want(t, "usage", items.Of(c, s)[0].Usage, 30)
}
