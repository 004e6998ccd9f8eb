package change_test

import (
	"strings"
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestABatchOfLargeRecordsIsHalved(t *testing.T) {
	shop, ids := ct.NewShop(t), []string{"a", "b"}
	ct.Must(t, shop.Commit(t.Context(), access.System, func(c *change.Change) error {
		for _, id := range ids {
			c.Insert(&resources.Customer{Base: schema.Base{ID: id, Metadata: schema.Object(`{"a":"` + strings.Repeat("x", 9<<20) + `"}`)}})
		}
		return nil
	}))
	sizes, err := change.Collect(t.Context(), shop.Shop, ids, func(c *change.Change, ids []string) ([]int, error) {
		return []int{len(unit.All[*resources.Customer](c, "id", ids...))}, nil
	})
	ct.Must(t, err)
	ct.Want(t, "the sizes of the batches", sizes, []int{1, 1})
}
