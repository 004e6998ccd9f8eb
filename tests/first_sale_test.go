package tests

import (
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// Nothing here calls the API: the server has no client that the test knows of.
func TestFromAnEmptyServerToAPayingSubscriber(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		office, mailServer := openPostOffice(t)
		s.env, s.flags = nil, append(s.flags, "--test-mode")
		s.start()
		b := openBrowser(t)
		b.open(s.firstRunLink())
		b.inspect("first-welcome")
		b.fill("Your name", "Olive Hart", "Email", "olive@example.com", "Password", staffPassword)
		b.click("Continue")
		setsUpAShop(b, mailServer)

		b.sees("6 of 6 done")
		b.inspect("first-checklist")
		b.run(chromedp.EmulateViewport(375, 750))
		b.click("Open the signup page")
		subscribesOnAPhone(b)

		b.open(s.url + "/")
		b.sees("All is well", "Active 1")
		b.press("Set the clock")
		b.fill("New time", time.Now().AddDate(0, 0, 35).Format("2006-01-02T15:04"))
		b.click("Set the clock")
		b.click("Orders")
		b.click("1000") // The newest is first.
		b.sees("Paid", "Total $21.50", "Made by")
		b.press("Refund")
		b.fill("Amount", "6.50")
		b.click("Refund")
		b.sees("Refunded $6.50.", "Partially refunded")

		eventually(t, "a shop that was set up here confirms a refund", func() bool { return strings.Contains(office.subjects(), "We have refunded $6.50 for House roast") })
		subjects := office.subjects()
		for _, want := range []string{"olive@example.com: Your mail works", "noor@example.com: Your subscription to House roast has started", "noor@example.com: Your order of House roast is confirmed"} {
			mentions(t, subjects, want)
		}
		mentions(t, s.succeed("verify"), "Breaches: 0")
	})
}

func setsUpAShop(b *browser, mailServer string) {
	b.inspect("first-shop")
	b.fill("Shop name", "Harbour Roasters", "Currency", "USD", "Time zone", "America/New York")
	b.click("Continue")
	b.click("Overview")
	b.sees("There is no product to sell", "Customers have no way to pay")
	b.inspect("first-overview")

	b.click("There is no product to sell")
	b.fill("Name", "House roast", "Price", "15", "Description", "Dark and sweet.")
	b.click("Add the product")
	b.click("Set up shipping")
	b.click("Add a shipping method")
	b.fill("Name", "Standard", "Price", "5")
	b.click("Save")
	b.click("Set up tax")
	b.press("Add a tax rate")
	b.fill("Country", "United States", "State or province", "California", "Rate", "10")
	b.click("Save")
	b.click("Take payments")
	b.click("Add test cards")

	b.click("Set up email")
	host, port, _ := strings.Cut(mailServer, ":")
	b.fill("Server", host, "Port", port, "User name", "rondo", "Password", smtpPassword, "Sender", "shop@example.com")
	b.click("Save and send a test")
	b.run(chromedp.WaitVisible(chromedp.Search(`//p[contains(., "The server took the test")]`)))
	b.inspect("first-mail")
	b.click("All steps")
}

// subscribesOnAPhone goes back to that width after each look at both.
func subscribesOnAPhone(b *browser) {
	look := func(name string) {
		b.inspect(name)
		b.run(chromedp.EmulateViewport(375, 750))
	}
	b.sees("House roast", "Every month, $15.00", "One-time purchase")
	look("first-signup")
	b.click("Continue")
	b.fill("Email", "noor@example.com", "First name", "Noor", "Last name", "Quill", "Street", "9 Mill Lane", "City", "Oakland", "Postcode", "94607", "State", "California")
	look("first-details")
	b.click("Continue")
	b.sees("Shipping $5.00 Tax $1.50 Total today $21.50", "Then $21.50 every month from")
	look("first-pay")
	b.click("I agree", "Subscribe and pay $21.50")
	b.click("Approve")
	b.sees("Your order is confirmed, and you are subscribed.")
	look("first-receipt")
}

// subjects returns who has had which email, without asking the shop anything.
func (o *postOffice) subjects() (all string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, l := range o.letters {
		all += l.to + ": " + l.subject + "\n"
	}
	return all
}
