package tests

import (
	"net/url"
	"strings"
	"testing"
)

// cardPage opens a session on the test shop's own card page.
func (u *user) cardPage(shopURL string, about fields) *resource {
	about["return_url"] = shopURL + "/portal/sign-in?session={id}"
	return u.Create("payment_sessions", about)
}

// answerCardPage says what the bank does now, and what it does to renewals.
func answerCardPage(t *testing.T, session *resource, now, later string) webPage {
	return newVisitor(t).send(session.Text("url"), url.Values{"answer": {now}, "renewals": {later}})
}

func TestSessionsOnTheTestCardPage(t *testing.T) {
	tell(t, tale{"a cart is paid and subscribes, once", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		cart := c.basket(planned("COFFEE", 1))
		session := c.me.cardPage(c.url, fields{"order": cart, "_create_subscriptions": true})
		has(t, session, "status=open mode=payment amount_cents=1500")
		mentions(t, answerCardPage(t, session, "decline", "approve").body, "The card was declined")
		newVisitor(t).get(session.Text("resume_url") + "?status=completed")
		has(t, c.fresh(cart), "status=pending")

		together(4, func(int) { mentions(t, answerCardPage(t, session, "approve", "decline").url, "session="+session.ID) })
		c.until("2027-06-02")
		has(t, c.me.fresh(session), "status=completed")
		sub := c.of(cart, "order_subscriptions")[0]
		has(t, c.One(sub.Path()+"/customer_payment_source"), "brand=test last4=0341 exp_month=6 exp_year=2030")
		c.wantCharged("1500")
		c.until("2027-07-01")
		has(t, c.fresh(sub), "past_due=true")
	}}, tale{"a subscription's new card pays what is unpaid", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("expired_card")
		session := c.me.cardPage(c.url, fields{"order_subscription": sub})
		has(t, session, "mode=setup amount_cents=0")
		answerCardPage(t, session, "approve", "approve")
		has(t, c.fresh(sub), "past_due=false")
		c.until("2027-08-01")
		c.wantCharged("1500 1500 1500")
	}}, tale{"the card that pays a renewal pays the next", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("insufficient_funds")
		answerCardPage(t, c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)}), "approve", "approve")
		c.until("2027-08-01")
		has(t, c.One(sub.Path()+"/customer_payment_source"), "last4=4242")
		c.wantCharged("1500 1500 1500")
	}}, tale{"a cart that has grown is not placed", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		cart := c.basket(planned("COFFEE", 1))
		session := c.me.cardPage(c.url, fields{"order": cart})
		c.me.Update(c.of(cart, "line_items")[0], fields{"quantity": 9})
		answerCardPage(t, session, "approve", "approve")
		has(t, c.fresh(session), "status=voided")
		has(t, c.fresh(cart), "status=pending")
		c.wantCharged("")
	}}, tale{"a renewal that was paid meanwhile is not paid again", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("insufficient_funds")
		session := c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)})
		c.cardWorks()
		c.me.Update(sub, retryNow)
		answerCardPage(t, session, "approve", "approve")
		mentions(t, c.fresh(session).Text("message"), "already been paid")
		c.wantCharged("1500 1500")
	}}, tale{"bad requests", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		sub, _ := c.buy("COFFEE", 1)
		back, paid := "https://shop.example.com", c.One(sub.Path()+"/source_order")
		refused(t, c.me.post("payment_sessions", fields{"order_subscription": sub}), 422, "return_url")
		refused(t, c.me.post("payment_sessions", fields{"order_subscription": sub, "return_url": "javascript:alert(1)"}), 422, "return_url")
		refused(t, c.post("payment_sessions", fields{"return_url": back}), 422, "needs an order")
		refused(t, c.me.post("payment_sessions", fields{"order": paid, "return_url": back}), 422, "placed")

		stranger, _ := c.customer("stranger@example.com")
		refused(t, stranger.post("payment_sessions", fields{"order_subscription": sub, "return_url": back}), 404)
		refused(t, stranger.post("payment_sessions", fields{"customer": c.record, "return_url": back}), 404)
		session := c.me.cardPage(c.url, fields{"order_subscription": sub})
		refused(t, stranger.get(session.Path()), 404)
		equal(t, "a page without its secret", newVisitor(t).get(strings.TrimSuffix(session.Text("url"), c.fresh(session).Text("token"))+"guess").status, 404)
	}})
}

func TestACustomerGoesFromTheEmailThroughTheTestCardPage(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("run_failed renewal_coming")})
		g, sub := s.takeCards(), s.subscribe(coffee)
		office.take(s)
		g.decline("card-a", "authentication_required")
		s.advanceTo("2027-02-01")

		b := openBrowser(t)
		b.open(office.want(s, "ada: Please confirm your payment for Some COFFEE")[0].link())
		b.click("Continue")
		b.sees("Your payment", "$15.00", "12 February 2027")
		b.inspect("portal-confirm-payment")
		b.click("Confirm the payment of $15.00")
		b.waitFor("with a test card")
		b.fill("When the card is charged later", "Declines")
		b.inspect("test-card")
		b.click("Ask for authentication")
		b.inspect("test-card-challenge")
		b.click("Confirm")
		b.sees("Your payment of $15.00 has gone through")

		s.advanceTo("2027-03-13")
		b.open(s.url + "/portal")
		b.click("Add a card")
		b.waitFor("Save a test card")
		b.click("Approve")
		b.sees("Your new card is saved", "you can restart it")
		b.inspect("portal-restart")
		b.click("Restart my subscription")
		has(t, s.fresh(sub), "status=active restart_offered=false")
		s.verified()
	})
}
