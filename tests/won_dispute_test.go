package tests

import (
	"net/http"
	"testing"
)

// lastOrderDisputed opens a dispute of a subscription's newest order.
func (s *shop) lastOrderDisputed(sub *resource) *resource {
	orders := s.of(sub, "orders")
	return s.Create("disputes", fields{"order": s.Update(orders[len(orders)-1], fields{"_approve_and_capture": true})})
}

func TestAWonDisputeCreditsUsageThatItsItemWasBilledForOnLeaving(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
		sub := s.subscribe(planned("CALLS", 1), coffee)
		meter := s.itemOf(sub)
		s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 50})
		s.advanceTo("2027-02-02")
		dispute := s.lastOrderDisputed(sub)
		s.Update(sub, fields{"_activate": true})
		s.Call(http.MethodDelete, meter.Path(), nil)

		s.Update(dispute, fields{"status": "won"})
		has(t, s.fresh(sub), "credit_amount_cents=500")
		s.verified()
	})
}

func TestAWonDisputeSettlesTheUnpaidBillOfAnItemThatLeft(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
		sub := s.subscribe(planned("CALLS", 1), coffee)
		meter := s.itemOf(sub)
		s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 50})
		s.advanceTo("2027-02-02")
		dispute := s.lastOrderDisputed(sub)
		s.Call(http.MethodDelete, meter.Path(), nil)

		s.Update(dispute, fields{"status": "won"})
		s.advanceTo("2027-02-03")
		s.wantCredit(sub, 0, "overpaid:500 used:-500")
		has(t, s.lastOrder(sub), "status=placed total_amount_with_taxes_cents=0")
		s.verified()
	})
}

func TestAWonDisputeGivesNoCreditForUsageThatWasForgiven(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
		sub := s.subscribe(planned("CALLS", 1))
		meter := s.itemOf(sub)
		for _, date := range []string{"2027-02-02", "2027-03-02"} {
			s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 50})
			s.advanceTo(date)
		}
		dispute := s.Create("disputes", fields{"order": s.of(sub, "orders")[0]})
		s.Update(meter, fields{"unbilled_usage": 0})

		s.Update(dispute, fields{"status": "won"})
		has(t, s.fresh(sub), "credit_amount_cents=0")
		s.verified()
	})
}

func TestEachOfTwoWonDisputesCreditsUsageThatWasBilledTwice(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
		sub := s.subscribe(planned("CALLS", 1))
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(sub), "quantity": 50})
		s.advanceTo("2027-02-02")
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(sub), "quantity": 20})
		s.advanceTo("2027-03-02")
		orders := s.of(sub, "orders")
		february := s.Create("disputes", fields{"order": orders[0]})
		s.Update(sub, fields{"_activate": true})
		s.advanceTo("2027-04-02")
		march := s.Create("disputes", fields{"order": orders[1]})

		s.Update(february, fields{"status": "won"})
		s.Update(march, fields{"status": "won"})
		has(t, s.fresh(sub), "credit_amount_cents=500")
		has(t, s.itemOf(sub), "unbilled_usage=0")
		s.verified()
	})
}

func TestTimeThatIsWonBackMovesUpIntoAGap(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.service("DESK", fields{})
		sub := s.subscribe(planned("DESK", 1))
		s.Update(sub, fields{"_run_now": true})
		dispute := s.lastOrderDisputed(sub)
		s.advanceTo("2027-04-11")
		s.Update(s.One(sub.Path()+"/source_order"), fields{"_cancel": true})

		s.Update(dispute, fields{"status": "won"})
		has(t, s.fresh(sub), "paid_through_at=2027-05-12T00:00:00.000Z")
		s.verified()
	})
}

func TestAShareThatIsWonBackSurvivesAMoveOfItsPeriod(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.service("DESK", fields{"unit_amount_cents": 3000})
		office := s.service("OFFICE", fields{"unit_amount_cents": 6000})
		sub := s.subscribe(planned("DESK", 1))
		s.Update(sub, fields{"_run_now": true})
		may := s.lastOrder(sub)
		s.Update(s.itemOf(sub), fields{"subscription_plan": office, "_prorate": true})
		disputes := []*resource{s.Create("disputes", fields{"order": may}), s.Create("disputes", fields{"order": s.One(sub.Path() + "/source_order")})}

		for _, dispute := range disputes {
			s.Update(dispute, fields{"status": "won"})
		}
		has(t, s.fresh(sub), "paid_through_at=2027-06-01T00:00:00.000Z")
		s.verified()
	})
}

func TestASecondDisputeThatIsWonGivesNoSecondCredit(t *testing.T) {
	onBothStores(t, "2027-01-01", func(_ *testing.T, s *shop) {
		s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
		sub := s.subscribe(planned("CALLS", 1), coffee)
		meter := s.itemOf(sub)
		s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 50})
		s.advanceTo("2027-02-02")
		order, dispute := s.lastOrder(sub), s.lastOrderDisputed(sub)
		s.Update(sub, fields{"_activate": true})
		s.Call(http.MethodDelete, meter.Path(), nil)
		s.Update(dispute, fields{"status": "won"})

		s.Update(s.Create("disputes", fields{"order": order}), fields{"status": "won"})
		s.wantCredit(sub, 500, "overpaid:500")
		s.verified()
	})
}
