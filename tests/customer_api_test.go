package tests

import "testing"

func TestCustomerAPIOffLeavesThePortalAndTheCheckout(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, record := s.customer("ada@example.com")
		s.Sell(s.Market, coffee)
		s.Update(s.One("/api/settings/shop"), fields{"customer_api": false})
		order := ada.Update(ada.Cart(s.Market, "ada@example.com", coffee), placeAndSubscribe)
		sub := s.of(order, "order_subscriptions")[0]
		first, address := s.itemOf(sub), s.One(sub.Path()+"/shipping_address")

		for _, path := range []string{
			"/api/order_subscriptions", sub.Path(), sub.Path() + "/upcoming_runs", sub.Path() + "/payment_options", first.Path(), "/api/recurring_order_copies",
			record.Path() + "/order_subscriptions", "/api/cancellation_offers", "/api/orders?filter[q][order_subscription_status_eq]=active",
		} {
			refused(t, ada.get(path), 401, "customer_api")
		}
		refused(t, ada.patch(sub, fields{"_cancel": true}), 401, "customer_api")
		refused(t, ada.patch(first, fields{"quantity": 2}), 401, "customer_api")
		refused(t, ada.post("order_subscriptions", fields{"source_order": order, "frequency": "weekly"}), 401, "customer_api")
		refused(t, ada.patch(address, fields{"city": "Davis"}), 404)
		for _, query := range []string{
			`{ subscription(id: %q) { id } }`, `{ customer { subscriptions(filter: {id_eq: %q}) { totalCount } } }`, `mutation { skipNextOrder(id: %q) { id } }`,
		} {
			ada.isRefused("UNAUTHORIZED customer_api", query, sub)
		}
		equal(t, "what her order includes", len(ada.Get(order.Path()+"?include=order_subscription,order_subscriptions.order_subscription_items,line_items").Included), 1)

		portal, page := s.adaInPortal(), s.url+"/portal/subscriptions/"+sub.ID
		portal.send(page, portal.get(page).form(t, "Skip"))
		has(t, s.fresh(sub), "next_run_at=2027-03-01T00:00:00.000Z")

		s.Update(s.One("/api/settings/shop"), fields{"customer_api": nil})
		has(t, ada.fresh(sub), "status=active")
	})
}
