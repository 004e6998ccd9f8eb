package tests

import "testing"

func TestABulkAddPlanTakesAQuantityAddOnsAndAStart(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		first := s.subscribe(coffee)
		extra, other := s.plan("EXTRA", fields{"unit_amount_cents": 300}), s.plan("OTHER", fields{})
		club := s.plan("CLUB", fields{"add_on_plans": []*resource{extra}})
		asking := func(terms fields) fields {
			terms["action"], terms["subscription_plan"], terms["filters"] = "add_plan", club, fields{"email_end": "example.com"}
			return terms
		}
		refused(t, s.post("bulk_operations", asking(fields{"starts_after": "soon"})), 422, "starts_after", "3 days")
		refused(t, s.post("bulk_operations", asking(fields{"starts_after": "3 days", "starts_at": "2027-02-01"})), 422, "one of the two")
		refused(t, s.post("bulk_operations", asking(fields{"add_on_plans": []*resource{other}})), 422, "OTHER is not an add-on")
		refused(t, s.post("bulk_operations", asking(fields{"quantity": 0})), 422, "quantity")
		refused(t, s.post("bulk_operations", fields{"action": "skip", "ids": []string{first.ID}, "quantity": 2}), 422, "no meaning")
		for _, off := range []*resource{s.sku("CLUB"), s.sku("EXTRA"), extra} {
			s.Update(off, disable)
			refused(t, s.post("bulk_operations", asking(fields{"add_on_plans": []*resource{extra}})), 422, "is disabled")
			s.Update(off, enable)
		}

		done := s.finished(s.Create("bulk_operations", asking(fields{"quantity": 2, "add_on_plans": []*resource{extra}, "starts_after": "3 days"})))
		has(t, done, "changed_count=1 errors_count=0 starts_at=2027-01-04T00:00:00.000Z")
		s.advanceTo("2027-01-05")
		added := s.One("/api/order_subscriptions?sort=-id")
		s.wantOrdersOn(added, "2027-01-04")
		equal(t, "its lines", s.linesOf(s.lastOrderOf(added)), words("CLUB:2:5000 EXTRA:1:300"))
	})
}
