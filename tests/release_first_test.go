package tests

import "testing"

// The first release's shop opened on 4 January 2027, and was kept on 19 March. Each subscription's
// reference names its story. Tax is 8.25% on top, and shipping is 500, or free from 3000.

func (s *shop) known(reference string) *resource {
	return s.One("/api/order_subscriptions?filter[q][reference_eq]=" + reference)
}

func (s *shop) membershipOf(reference string) *resource {
	return s.One("/api/memberships?filter[q][order_subscription_id_eq]=" + s.known(reference).ID)
}

func firstReleaseAsKept(t *testing.T, s *shop) {
	// The merchant gave 4000, and March's coffee took 1800.
	has(t, s.known("credited"), "credit_amount_cents=2200")
	// Between 3000 and 6000 a month, with 21 of 31 days left, is 2032: a credit one way, and an order with tax the other.
	has(t, s.known("downgraded"), "credit_amount_cents=2032")
	s.wantBilled(s.known("upgraded"), "3248 3248 3248 2200")

	has(t, s.itemOf(s.known("metered")), "unbilled_usage=12")
	s.wantBilled(s.known("metered"), "0 1516 433")
	has(t, s.membershipOf("member"), "status=active expires_at=2027-04-18T09:00:00.000Z")
	has(t, s.membershipOf("trial"), "status=active expires_at=2027-03-28T09:00:00.000Z")

	has(t, s.known("paused"), "status=inactive status_reason=paused resume_at=")
	has(t, s.known("resuming"), "status=inactive status_reason=paused resume_at=2027-05-01T00:00:00.000Z")
	has(t, s.known("past-due"), "status=active past_due=true next_retry_at=2027-03-20T09:00:00.000Z")
	equal(t, "the shared orders", column(s.of(s.known("shared-tea"), "orders"), "number"), column(s.of(s.known("shared-coffee"), "orders"), "number"))
	has(t, s.One("/api/event_callbacks?filter[q][status_eq]=pending"), "topic=order_subscriptions.last_run_failed response_code=500 attempts_count=1")
}

func firstReleaseLater(t *testing.T, s *shop) {
	// The coupon lasts for five orders, and the introductory price for four, the first with a setup fee.
	s.wantBilled(s.known("coupon"), "3507 3507 3507 3507 3507 3897 3897 3897 3897")
	s.wantBilled(s.known("introductory"), "2665 2124 2124 2124 3248 3248 3248 3248 3248")
	// Credit pays for goods, and not for shipping.
	s.wantBilled(s.known("credited"), "2449 2449 500 500 2016 2449 2449 2449 2449")
	s.wantBilled(s.known("downgraded"), "6495 6495 6495 1048 3248 3248 3248 3248 3248")
	// Ten calls at 100 and two at 80.
	s.wantBilled(s.known("metered"), "0 1516 433 1256 0 0 0 0 0")
	s.wantBilled(s.known("trial"), "0 541 541 541 541 541 541")
	has(t, s.membershipOf("member"), "status=active expires_at=2027-10-18T09:00:00.000Z")

	s.wantOrdersOn(s.known("paused"), "2027-02-11")
	s.wantOrdersOn(s.known("resuming"), "2027-02-11", "2027-05-11", "2027-06-11", "2027-07-11", "2027-08-11", "2027-09-11")
	has(t, s.of(s.known("past-due"), "orders")[1], "created_at=2027-03-19T09:00:00.000Z placed_at=2027-03-20T09:00:00.000Z payment_status=paid")
	has(t, s.One("/api/stock_items?filter[q][sku_code_eq]=COFFEE"), "quantity=155")
}
