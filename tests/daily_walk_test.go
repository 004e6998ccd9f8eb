package tests

import (
	"testing"

	"github.com/chromedp/chromedp"
)

func TestADaysWorkInTheBrowser(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01T09:00:00Z")
	b := openBrowser(t)
	b.signIn(s)
	b.click("Customers")
	b.sees("No customers yet")
	b.inspect("customers-empty")

	s.Update(s.PaymentMethod, fields{"auto_capture": true})
	s.threeSubscribers()
	s.clubPlan("CLUB", fields{"membership_group": "Coffee club"})
	b.click("Subscriptions")
	b.inspect("subscriptions-full")
	b.run(chromedp.EmulateViewport(375, 750))
	equal(t, "two rows are on a phone's first screen", result(b, chromedp.Evaluate[bool](`document.querySelectorAll('tbody tr')[1].getBoundingClientRect().bottom <= 750`)), true)
	b.click("New")
	b.inspect("new-subscription-who")
	b.fill("Their email", "dee@example.com")
	b.click("Continue")
	b.fill("Product 1", "The CLUB", "First name", "Dee", "Last name", "Marsh", "Start date", "2026-11-20", "Already paid through", "2027-01-20")
	b.inspect("new-subscription")
	b.click("Start the subscription")
	b.sees("Dee Marsh · The CLUB", "Pending", "Checkout link")
	b.inspect("subscription-pending")

	b.click("dee@example.com")
	b.click("Portal link", "Make the link")
	b.sees("Coffee club", "20 Jan 2027", "/portal/links/")
	b.inspect("customer")
	b.click("New order")
	b.fill("Product 1", "Some TEA", "Street", "2 Quay", "City", "Cork", "Country", "Ireland")
	b.click("Bank transfer", "Review the order")
	b.inspect("order-unplaced")
	b.click("Place the order", "Place the order")
	b.sees("The order is placed", "Total $8.00")
	b.click("Orders")
	b.inspect("orders-full")
	b.open(s.url + "/admin/search?q=e")
	b.inspect("search")
}
