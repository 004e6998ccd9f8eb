package tests

import "testing"

func TestAShopThatBillsTeamsByInvoiceInABrowser(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	extra := s.plan("EXTRA", fields{})
	club := s.plan("CLUB", fields{"add_on_plans": []*resource{extra}})
	plan := s.service("TEAM", fields{"fields": []fields{{"name": "opens", "label": "Opening day", "type": "date"}}})
	s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 400})
	b := openBrowser(t)
	b.signIn(s)

	b.open(s.url + "/admin/settings/plans/" + plan.ID)
	b.press("Price by quantity")
	b.fill("Price for each user", "4")
	b.inspect("plan-per-user")
	b.click("Save")
	b.sees("$4.00 for each user")
	b.inspect("product-with-switches")
	b.open(s.url + "/admin/settings/payments")
	b.press("Edit")
	b.press("Questions for the payer")
	b.fill("Question, row 1", "Purchase order", "Answer, row 1", "Number")
	b.inspect("method-questions")
	b.click("Save")

	link := shopAt(t, s.signupURL("TEAM")).choose("offer", plan.ID, "quantity", "1").tell("ada@example.com").page.url
	s.Update(s.One("/api/customers"), fields{"users_count": 3})
	b.open(link)
	b.fill("Purchase order", "77.5")
	b.sees("$62.00 today")
	b.inspect("checkout-with-users")
	b.press("I agree")
	b.click("Subscribe")
	sub := s.One("/api/order_subscriptions")
	has(t, sub, "payment_fields=map[purchase_order:77.5]")

	b.open(s.portalLink())
	b.click("Continue")
	b.sees("3 × Some TEAM, for each user")
	b.inspect("portal-with-users")

	b.open(s.url + "/admin/subscriptions/" + sub.ID)
	b.inspect("subscription-with-answers")
	b.open(s.url + "/admin/bulk?action=add_plan&id=" + sub.ID)
	b.fill("Plan", "Some CLUB, every month", "Quantity", "2", "First order after", "3", "Unit of First order after", "days")
	b.press("Some EXTRA")
	b.inspect("bulk-add-plan")
	b.click("Confirm")
	op := s.finished(s.One("/api/bulk_operations"))
	has(t, op, "changed_count=1 quantity=2 starts_at=2027-01-04T00:00:00.000Z")
	equal(t, "the plan", s.One(op.Path()+"/subscription_plan").ID, club.ID)
	equal(t, "the add-ons", column(s.of(op, "add_on_plans"), "sku_code"), words("EXTRA"))
}
