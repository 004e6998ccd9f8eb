package tests

import (
	"strings"
	"testing"
)

func TestAnExportCarriesWhatWasPaidFor(t *testing.T) {
	onBothStores(t, "2027-06-01", func(t *testing.T, s *shop) {
		s.takeCards()
		me, _ := s.customer("ada@example.com")
		s.service("TRIAL", fields{"unit_amount_cents": 2400, "initial_adjustment_cents": -2400, "first_run_after": "20 days"})
		s.service("DESK", fields{"unit_amount_cents": 900})
		s.service("FILMS", fields{"unit_amount_cents": 2700, "initial_adjustment_cents": -2000, "once_per_customer": true})
		s.service("SILVER", fields{"unit_amount_cents": 1200, "membership_group": "silver"})
		gold := s.service("GOLD", fields{"unit_amount_cents": 8000, "membership_group": "gold"})
		named := func(reference string, l line) *resource {
			return s.Update(s.subscribe(l), fields{"reference": reference})
		}
		named("trial", planned("TRIAL", 40))
		s.Update(s.itemOf(named("raised", planned("DESK", 3))), fields{"quantity": 500})
		s.Update(s.itemOf(named("gold", planned("SILVER", 1))), fields{"subscription_plan": gold})

		s.Update(s.One(named("voided", planned("DESK", 3)).Path()+"/source_order"), fields{"_cancel": true})

		first := s.Update(named("first", planned("FILMS", 1)), fields{"_cancel": true})
		again := me.Create("order_subscriptions", fields{
			"frequency": "monthly", "starts_at": "2027-07-01", "customer_payment_source": s.One(first.Path() + "/customer_payment_source"),
		})
		me.Create("order_subscription_items", fields{"order_subscription": again, "sku_code": "FILMS", "quantity": 1})
		s.Update(me.Update(again, fields{"_activate": true}), fields{"reference": "again"})

		s.advanceTo("2027-06-11")
		csv := s.succeed("export", "order_subscriptions")
		other := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-06-11")
		other.takeCards()
		for sound, damaged := range map[string]string{`""funds"":[`: `""funds"":`, `""amount"":2700`: `""amount"":-2700`} {
			mentions(t, csv, sound)
			other.fail("column rondo_paid", "import", other.file(strings.Replace(csv, sound, damaged, 1)))
		}
		equal(t, "subscriptions from damaged files", other.count("/api/order_subscriptions"), 0)
		// A spreadsheet may cut the times off its dates.
		other.succeed("import", other.file(strings.ReplaceAll(csv, "T00:00:00.000Z", "")))
		moved := func(reference string) *resource {
			return other.One("/api/order_subscriptions?filter[q][reference_eq]=" + reference)
		}

		// Nothing was paid for the trial. Of the 500 seats three were, and two thirds of their month are left.
		for reference, credit := range map[string]string{"trial": "0", "raised": "1200"} {
			other.Update(other.itemOf(moved(reference)), fields{"quantity": 1, "_prorate": true})
			has(t, moved(reference), "credit_amount_cents="+credit)
		}
		has(t, moved("voided"), "paid_through_at=")
		members := other.Get("/api/memberships").Data
		equal(t, "the memberships", column(members, "group"), words("silver"))
		equal(t, "their ends", days(members, "expires_at"), words("2027-07-01"))
		equal(t, "the runs after an offer was taken", column(other.of(moved("again"), "upcoming_runs"), "total_amount_cents")[:2], words("2700 2700"))
		other.verified()
	})
}

func TestAnExportCarriesAMembershipThatOutlastsThePaidTime(t *testing.T) {
	onBothStores(t, "2027-06-01", func(t *testing.T, s *shop) {
		s.plan("WINE", fields{"unit_amount_cents": 1000, "membership_group": "cellar"})
		weekly := s.service("CLUB", fields{"unit_amount_cents": 1400, "frequency": "weekly"})
		me, _ := s.customer("ada@example.com")
		sub := s.subscribe(planned("WINE", 1))
		me.Update(s.itemOf(sub), fields{"subscription_plan": weekly, "_prorate": true})
		charge := s.lastOrder(sub)
		wantMoved := func(paidThrough string) {
			other := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-06-01")
			other.succeed("import", other.file(s.succeed("export", "order_subscriptions")))
			equal(t, "paid through", other.One("/api/order_subscriptions").Text("paid_through_at"), paidThrough)
			has(t, other.One("/api/memberships"), "group=cellar expires_at=2027-07-01T00:00:00.000Z")
		}
		wantMoved("2027-06-08T00:00:00.000Z")

		s.Update(sub, fields{"_run_now": true})
		renewal := s.lastOrder(sub)
		s.Update(charge, fields{"_cancel": true})
		s.Update(renewal, fields{"_cancel": true})
		wantMoved("")
	})
}
