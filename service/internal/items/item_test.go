package items

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAnItemTakesItsAddOnsWithIt(t *testing.T) {
	shop := ct.NewShop(t)
	s, coffee := shop.Subscribe("sub")
	shop.Item(s, shop.SKU("FILTERS", 200), 200).ParentID = coffee.ID
	shop.Item(s, shop.SKU("TEA", 900), 900)
	c := shop.Begin()
	changes := Remove(c, ct.In(c, s), ct.In(c, coffee))
	ct.Want(t, "items", codes(c, s), []string{"TEA"})
	ct.Want(t, "history", changes, resources.Changes{
		"items.COFFEE.quantity":  {[]byte("1"), []byte("null")},
		"items.FILTERS.quantity": {[]byte("1"), []byte("null")},
	})
}
