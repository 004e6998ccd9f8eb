package tests

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestAMerchantStocksTheShopInABrowser(t *testing.T) {
	t.Parallel()
	s, file := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01"), filepath.Join(t.TempDir(), "roast.jpg")
	must(t, os.WriteFile(file, photo(t, 300, 200), 0o600))
	b := openBrowser(t)
	b.signIn(s)
	b.click("Products")
	b.inspect("products-empty")
	b.click("Add a product")
	b.fill("Name", "House roast", "Price", "15", "Description", "Dark and sweet.", "Stock", "40")
	b.run(chromedp.SetUploadFiles(chromedp.ID("product-picture"), []string{file}))
	b.inspect("product-new")
	b.click("Add the product")
	b.click("Add a plan")
	b.fill("How often", "2", "Unit of How often", "weeks")
	for _, fold := range []string{"Trial, setup fee", "End after", "Add-ons", "Price by quantity", "Questions for"} {
		b.press(fold)
	}
	b.press("Tiers: all units")
	b.fill("Setup fee", "5", "Each (USD), row 1", "13", "Question, row 1", "Grind")
	b.inspect("plan-new")
	b.click("Save")
	b.sees("$15.00 every month", "By quantity, every 2 weeks", "$5.00 setup fee")
	b.inspect("product")
	s.Sell(s.Market, item("MUG", 1, 900, ""))
	b.click("Products")
	b.inspect("products")

	b.click("Discounts")
	b.click("Add a discount")
	b.fill("Code", "WELCOME", "Percent off", "10")
	b.inspect("discount")
	b.click("Save")
	b.inspect("discounts")

	b.click("Settings")
	b.click("Shipping")
	b.click("Add a shipping method")
	b.fill("Name", "Standard", "Price", "5", "Free from", "50")
	b.press("Deliver only to some countries")
	b.press("Canada")
	b.inspect("shipping-method")
	b.click("Save")
	b.sees("Canada", "Free from $50.00")
	b.inspect("shipping")
	b.click("Tax")
	b.press("Add a tax rate")
	b.fill("Country", "United States", "State or province", "California", "Rate", "8.25")
	b.click("Save")
	b.sees("United States, California 8.25%")
	b.inspect("tax")
	b.click("Payments")
	b.click("Add test cards")
	b.inspect("payments")
	b.click("Add your own gateway")
	b.inspect("own-gateway")
	b.click("Subscription terms")
	b.inspect("terms")

	b.click("API keys")
	b.press("Add a key")
	b.fill("Name", "Reports")
	b.click("Add the key")
	b.sees("Copy the secret of Reports now")
	b.inspect("keys")
}
