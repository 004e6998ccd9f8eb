package change_test

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestATrialUsesUpNoNumber(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Want(t, "in a trial", shop.Begin().Number(resources.Orders), "")
	shop.Do(func(c *change.Change) { ct.Want(t, "in the next commit", c.Number(resources.Orders), "10000001") })
}

func TestOrdersAndSubscriptionsAreNumberedApart(t *testing.T) {
	ct.NewShop(t).Do(func(c *change.Change) {
		got := []string{c.Number(resources.Orders), c.Number(resources.Subscriptions), c.Number(resources.Orders)}
		ct.Want(t, "numbers", got, []string{"10000001", "10000001", "10000002"})
	})
}

func TestARestartLeavesAGapRatherThanRepeatANumber(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Do(func(c *change.Change) { c.Number(resources.Orders) })
	shop.Shop = &change.Shop{DB: shop.DB}
	shop.Do(func(c *change.Change) { ct.Want(t, "number", c.Number(resources.Orders), "10000017") })
}
