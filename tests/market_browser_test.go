package tests

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestAMerchantRunsTwoStoresInABrowser(t *testing.T) {
	t.Parallel()
	s, file := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01"), filepath.Join(t.TempDir(), "Contract.pdf")
	must(t, os.WriteFile(file, []byte("Terms"), 0o600))
	s.Sell(s.Market, coffee)
	eu := s.convertedMarket("0.92")
	s.Update(eu.Market, fields{"shop_name": "Rösterei", "color": "#7a3b12"})
	sub := s.subscribeIn(eu, "ada@example.com", coffee)
	s.subscribeIn(s.Market, "bob@example.com", coffee)
	b := openBrowser(t)
	b.signIn(s)
	b.click("Settings")
	b.click("Markets")
	b.sees("1 USD is 0.92 EUR", "Rösterei")
	b.inspect("markets")
	b.open(s.url + "/admin/settings/mail/renewed?market=" + eu.Market.ID)
	b.inspect("market-email")
	b.click("API keys")
	b.press("Add a key")
	b.fill("Name", "Berlin")
	b.press("Market eu")
	b.inspect("market-key")
	b.click("Add the key")
	b.sees("Only Market eu")

	_, app := s.limitedTo(eu.Market)
	b.click("Sign out")
	b.fill("Client id", app.Text("client_id"), "Client secret", app.Text("client_secret"))
	b.click("Sign in")
	b.misses("API keys", "bob@example.com")
	b.click("Discounts")
	b.click("Add a discount")
	b.fill("Code", "HALLO", "Percent off", "10")
	b.click("Save")
	has(t, s.One(s.One("/api/subscription_discounts").Path()+"/market"), "code=eu")

	s.Create("attachments", fields{"attachable": sub, "name": "Called", "description": "Wants a copy of the contract."})
	b.open(s.url + "/admin/subscriptions/" + sub.ID)
	b.press("Add a file")
	b.run(chromedp.SetUploadFiles(chromedp.ID("upload-file"), []string{file}))
	b.press("Show it to the customer")
	b.inspect("file-new")
	b.click("Add the file")
	b.sees("Contract.pdf", "The customer too")
	b.inspect("files")
	b.open(s.Create("portal_links", fields{"customer_email": "ada@example.com"}).Text("url"))
	b.click("Continue")
	b.sees("Rösterei", "Contract.pdf")
	b.inspect("market-portal")
}
