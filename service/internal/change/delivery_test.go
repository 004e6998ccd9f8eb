package change_test

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/graph"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

// largeDocuments has each document take some bytes, and a megabyte more if it includes anything.
func largeDocuments(shop *ct.Shop, bytes int) {
	shop.Render = func(_ schema.Role, g *graph.Graph) ([]byte, error) {
		return []byte(`{"data":"` + strings.Repeat("x", bytes+min(len(g.Included), 1)<<20) + `"}`), nil
	}
}

func TestACommitsBodiesShrinkAsItsWebhooksGrow(t *testing.T) {
	for _, row := range []struct {
		hooks, subjectBytes          int
		noIncludes, withoutAttribute bool
	}{
		{2, 1000, false, false},
		{20, 1000, true, false},
		{40, 1 << 20, true, true},
	} {
		t.Run(strconv.Itoa(row.hooks), func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			largeDocuments(shop, row.subjectBytes)
			for range row.hooks {
				ct.Add(shop, "", &resources.Webhook{Topic: "*", IncludeResources: []string{"customer"}})
			}
			shop.Do(func(c *change.Change) { c.Emit(ct.In(c, s), "skip") })
			deliveries := unit.Every[*resources.Delivery](shop.Begin())
			ct.Want(t, "deliveries", len(deliveries), row.hooks)
			ct.Want(t, "without includes", strings.Contains(deliveries[0].Body, `"includes_omitted":true`), row.noIncludes)
			ct.Want(t, "without attributes", strings.Contains(deliveries[0].Body, `"attributes_omitted":true`), row.withoutAttribute)
		})
	}
}

func TestABatchWithLargeBodiesIsHalvedAndLosesNothing(t *testing.T) {
	shop := ct.NewShop(t)
	ids := []string{"a", "b", "c", "d"}
	for _, id := range ids {
		shop.Subscribe(id)
	}
	largeDocuments(shop, 1000)
	ct.Add(shop, "hook", &resources.Webhook{Topic: "*", IncludeResources: []string{"customer"}})
	shop.Store()
	sizes, err := change.Collect(t.Context(), shop.Shop, ids, func(c *change.Change, ids []string) ([]int, error) {
		for _, s := range unit.All[*resources.Subscription](c, "id", ids...) {
			c.Emit(s, "skip")
		}
		return []int{len(ids)}, nil
	})
	ct.Must(t, err)
	ct.Want(t, "the commits' sizes", sizes, []int{2, 2})
	for _, d := range unit.Every[*resources.Delivery](shop.Begin()) {
		ct.Want(t, "whole", d.BodyBytes > 1<<20, true)
	}
}

func TestIncludesThatAreTooLargeToReadDoNotFailTheChange(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	item.Metadata = schema.Object(`{"a":"` + strings.Repeat("x", 9<<20) + `"}`)
	c := shop.Begin()
	_, err := c.DocumentWithin(math.MaxInt, ct.In(c, s), []string{"order_subscription_items"}, schema.Reader)
	ct.Want(t, "too large", errors.Is(err, change.ErrTooLarge), true)
	ct.Want(t, "items that a rule still finds", len(unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)), 1)
}
