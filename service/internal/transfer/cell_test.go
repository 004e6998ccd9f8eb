package transfer

import (
	"strings"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestABadCellIsNamedWithWhatToWrite(t *testing.T) {
	shop := ct.NewShop(t)
	for _, row := range []struct {
		story string
		cells cells
		want  string
	}{
		{"no quantity", cells{"quantity": ""}, "quantity: the empty cell must be filled in"},
		{"a quantity of nought", cells{"quantity": "0"}, `quantity: "0" must be between 1 and 1000000`},
		{"metadata that is a list", cells{"metadata": "[1]"}, `metadata: "[1]" must be a JSON object`},
		{"an unknown status", cells{"status": "sleeping"}, `status: "sleeping" is not a status`},
		{"another currency", cells{"currency_code": "EUR"}, `currency_code: "EUR" is not the market's currency, USD`},
		{"an unknown SKU without an amount", cells{"sku_code": "TEA"}, `sku_code: "TEA" has no price in this market`},
		{"half an address", cells{"shipping_line_1": "1 Main St", "shipping_country_code": "US"}, "shipping_city: the empty cell must be filled in"},
		{"no choice among two payment methods", cells{"payment_method": ""}, "payment_method: the empty cell does not name one payment method; give one of: external_payments, wire_transfers"},
		{"active without a card", cells{"payment_method": "card"}, "payment_source_token: the empty cell leaves no card to charge"},
		{"pending with a way to pay", cells{"status": "pending"}, `status: "pending" means that it waits for a card`},
		{"a card number, which is not repeated", cells{"payment_method": "card", "payment_source_token": "4242 4242 4242 4242"}, `payment_source_token: "****" is a card number`},
		{"a next run that has passed", cells{"next_run_at": "2027-04-10"}, `next_run_at: "2027-04-10" has passed`},
		{"a start after the next run", cells{"starts_at": "2027-06-01"}, `starts_at: "2027-06-01" is after next_run_at`},
		{"an expiry that has passed", cells{"expires_at": "2027-04-10"}, `expires_at: "2027-04-10" has passed`},
	} {
		t.Run(row.story, func(t *testing.T) {
			faults := read(t, shop, resources.ImportOptions{}, row.cells).faults
			if len(faults) != 1 || !strings.HasPrefix(faults[0].Error(), "row 2, column "+row.want) {
				t.Errorf("got %v, want one fault in row 2 that starts with %q", faults, row.want)
			}
		})
	}
}
