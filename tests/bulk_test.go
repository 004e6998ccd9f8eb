package tests

import (
	"fmt"
	"testing"
)

func (s *shop) finished(op *resource) *resource {
	eventually(s.t, "the bulk operation is done", func() bool { op = s.fresh(op); return op.Text("status") == "completed" })
	return op
}

func TestEachBulkAction(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		a, gone, b := s.subscribe(coffee), s.Update(s.subscribe(coffee), fields{"_cancel": true}), s.subscribe(tea)
		bulk := func(action string, terms fields) *resource {
			if terms["action"] = action; terms["filters"] == nil {
				terms["ids"] = []string{b.ID, gone.ID, a.ID, a.ID}
			}
			return s.finished(s.Create("bulk_operations", terms))
		}
		tried := bulk("skip", fields{"dry_run": true})
		has(t, tried, "total_count=3 processed_count=3 changed_count=2 errors_count=1")
		mentions(t, tried.Text("errors_log"), gone.ID+":[_skip - only an active")
		equal(t, "after a dry run", s.history(a), words("create activate"))

		bulk("pause", fields{})
		has(t, s.fresh(b), "status=inactive")
		has(t, bulk("resume", fields{"filters": fields{"status_eq": "inactive"}}), "total_count=2 changed_count=2")
		has(t, bulk("reprice_sku", fields{"sku_code": "COFFEE", "unit_amount_cents": 1600}), "changed_count=1 errors_count=0")
		bulk("swap_sku", fields{"sku_code": "TEA", "new_sku_code": "COFFEE"})
		bulk("run_now", fields{})
		bulk("change_plan", fields{"subscription_plan": s.plan("PRO", fields{})})
		everyone := fields{"email_end": "example.com"}
		for _, want := range []string{"changed_count=1", "changed_count=0"} {
			has(t, bulk("add_plan", fields{"subscription_plan": s.plan("CLUB", fields{}), "filters": everyone, "starts_at": "2027-02-10"}), want+" errors_count=0")
		}
		s.advanceTo("2027-03-01")
		s.wantBilled(a, "1500 1600 5000")
		s.wantBilled(b, "700 1500 5000")
		s.wantOrdersOn(s.One("/api/order_subscriptions?sort=-id"), "2027-02-10")
		bulk("cancel", fields{"cancellation_reason": "Closing"})
		has(t, s.fresh(a), "status=cancelled cancellation_reason=Closing")
		mentions(t, s.One("/api/events?sort=-id").Text("actor"), "application:")

		refused(t, s.post("bulk_operations", fields{"action": "cancel"}), 422, "either")
		refused(t, s.post("bulk_operations", fields{"action": "swap_sku", "ids": []string{a.ID}, "sku_code": "A"}), 422, "new_sku_code")
		refused(t, s.post("bulk_operations", fields{"action": "skip", "filters": fields{"colour_eq": 1}}), 422, "not a filter")
		refused(t, s.post("bulk_operations", fields{"action": "cancel", "filters": fields{"reference_cont": ""}}), 422, "no value")
		s.verified()
	})
}

func TestABulkOperationGoesOnAfterACrash(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		const n = 600
		rows := "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount\n"
		for i := range n {
			rows += fmt.Sprintf("R%d,ada@example.com,monthly,2027-02-01,TEA,1,7\n", i)
		}
		s.succeed("import", s.file(rows))
		op := s.Create("bulk_operations", fields{"action": "skip", "filters": fields{"status_eq": "active"}})
		eventually(t, "it has begun", func() bool { return s.fresh(op).Text("processed_count") != "0" })
		s.kill()
		s.restart()
		has(t, s.finished(op), fmt.Sprintf("processed_count=%d changed_count=%[1]d", n))
		equal(t, "skipped once", s.count("/api/order_subscriptions?filter[q][next_run_at_eq]=2027-03-01"), n)
	})
}
