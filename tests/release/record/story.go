package main

import "rondo/fixtures"

// tellStory plays eleven weeks of a shop that has a bit of everything. It keeps to
// ordinary stories, since every later release must bill them exactly as this one does.
func tellStory(b *fixtures.Builder, world *outside, outsideURL string) {
	b.SetClock("2027-01-04T09:00:00Z", false)
	s := openShop(b, outsideURL)
	coupon := s.subscribe("coupon", s.Update(s.cart("ada", "COFFEE", 2), fields{"coupon_code": "WELCOME"}))
	s.Update(coupon, fields{"description": "Leave it at the door", "metadata": fields{"tier": "gold", "grind": []int{3, 4}}})
	s.Create("attachments", fields{"attachable": coupon, "name": "Phone call", "description": "Prefers a dark roast"})
	s.subscribe("introductory", s.cart("ben", "BOX", 1))
	s.subscribe("member", s.cart("cara", "CLUB", 1))
	metered := s.subscribe("metered", s.cart("dev", "CALLS", 1))
	upgraded := s.subscribe("upgraded", s.cart("eve", "BASIC", 1))
	downgraded := s.subscribe("downgraded", s.cart("finn", "PRO", 1))

	s.on("2027-01-11")
	credited := s.subscribe("credited", s.cart("gus", "COFFEE", 1))
	resuming := s.subscribe("resuming", s.cart("hana", "TEA", 1))
	paused := s.subscribe("paused", s.cart("ivy", "TEA", 1))
	cancelled := s.subscribe("cancelled", s.cart("jo", "TEA", 1))
	leaving := s.subscribe("leaving", s.cart("kim", "BASIC", 1))
	s.subscribe("shared-coffee", s.cart("sam", "COFFEE", 1))
	s.subscribe("shared-tea", s.cart("sam", "TEA", 1))
	s.use(metered, "january", 15)

	s.on("2027-01-19")
	s.subscribe("past-due", s.cart("pat", "COFFEE", 1))
	refunded := s.Update(s.Cart(s.byCard, "rae@example.com", fixtures.Line{Code: "BOX", Quantity: 1}), fields{"_place": true})
	s.Update(refunded, fields{"_refund": true, "_cancel": true})
	voided := s.Update(s.Cart(s.byTransfer, "rae@example.com", fixtures.Line{Code: "TEA", Quantity: 1}), fields{"_place": true})
	s.Update(voided, fields{"_cancel": true})

	s.on("2027-02-15")
	transfer := s.subscribe("transfer", s.Cart(s.byTransfer, "tom@example.com", fixtures.Line{Code: "TEA", Quantity: 3, Frequency: "2 weeks"}))
	s.Update(transfer, fields{"_skip": true})
	s.Update(credited, fields{"credit_amount_cents": 4000})
	s.Update(resuming, fields{"_deactivate": true, "resume_at": "2027-05-01"})
	s.Update(paused, fields{"_deactivate": true})
	s.Update(cancelled, fields{"_cancel": true, "cancellation_reason": "Moving abroad"})
	s.use(metered, "february", 4)

	s.on("2027-03-14")
	s.subscribe("trial", s.cart("uma", "CLUB", 1))
	s.Update(s.itemOf(upgraded), fields{"subscription_plan": s.pro, "_prorate": true})
	s.Update(s.itemOf(downgraded), fields{"subscription_plan": s.basic, "_prorate": true})
	s.Update(leaving, fields{"_cancel_at_period_end": true})
	s.use(metered, "march-1", 7)
	s.use(metered, "march-2", 5)
	s.cart("val", "TEA", 1) // Never placed.
	s.Create("bulk_operations", fields{"action": "skip", "filters": fields{"status_eq": "active"}, "dry_run": true})

	// Pat's renewal is declined, and the webhook that tells of it finds nobody home.
	s.SetClock("2027-03-19T08:59:00Z", false)
	world.failing.Store(true)
	s.on("2027-03-19")
}
