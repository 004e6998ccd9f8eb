package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"rondo/fixtures"
)

// sampleLayout writes the same subscriptions as one system does: monthly, with one item, an address and a Stripe card.
// In a row NNN is the subscription's number, FROM and NEXT are the days of its period, and UNIX is the second of those.
type sampleLayout struct{ name, head, row, tail string }

var sampleLayouts = []sampleLayout{
	{
		name: "Rondo's own",
		head: "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount,payment_method,customer_token,payment_source_token," +
			"shipping_last_name,shipping_line_1,shipping_city,shipping_zip_code,shipping_state_code,shipping_country_code\n",
		row: "S-NNN,customerNNN@example.com,monthly,NEXT,COFFEE,2,15.00,Stripe,cus_NNN,pm_NNN,Lund,NNN Harbour Street,Oakland,94607,CA,US\n",
	},
	{
		name: "WooCommerce's export",
		head: "subscription_id,subscription_status,start_date,next_payment_date,end_date,billing_period,billing_interval,order_total,order_currency,payment_method," +
			"payment_method_post_meta,requires_manual_renewal,billing_email,billing_last_name,billing_address_1,billing_city,billing_postcode,billing_state,billing_country," +
			"shipping_last_name,shipping_address_1,shipping_city,shipping_postcode,shipping_state,shipping_country,order_items,order_notes\n",
		row: "NNN,wc-active,FROM 08:00:00,NEXT 08:00:00,0,month,1,30.00,USD,stripe,_stripe_customer_id:cus_NNN|_stripe_source_id:pm_NNN,false,customerNNN@example.com," +
			strings.Repeat("Lund,NNN Harbour Street,Oakland,94607,CA,US,", 2) + "product_id:11|name:Coffee|quantity:2|total:30.00|meta:|tax:0.00," + strings.Repeat("Payment received.;", 10) + "\n",
	},
	{
		name: "WooCommerce's import layout",
		head: "customer_email,subscription_status,next_payment_date,billing_period,billing_interval,payment_method,payment_method_post_meta," +
			"shipping_last_name,shipping_address_1,shipping_city,shipping_postcode,shipping_state,shipping_country,order_items\n",
		row: "customerNNN@example.com,active,NEXT 08:00:00,month,1,stripe,_stripe_customer_id:cus_NNN|_stripe_card_id:card_NNN,Lund,NNN Harbour Street,Oakland,94607,CA,US,product_id:11|quantity:2|total:30\n",
	},
	{
		name: "WooCommerce's REST API",
		row: `[{"id":"NNN","parent_id":0,"status":"active","currency":"USD","prices_include_tax":false,"date_created":"FROMT08:00:00","date_modified":"FROMT08:00:00","discount_total":"0.00",` +
			`"shipping_total":"0.00","total":"30.00","total_tax":"0.00","customer_id":7,"payment_method":"stripe","payment_method_title":"Card",` +
			`"billing":{"first_name":"Ida","last_name":"Lund","company":"","address_1":"NNN Harbour Street","address_2":"","city":"Oakland","state":"CA","postcode":"94607","country":"US","email":"customerNNN@example.com","phone":""},` +
			`"shipping":{"first_name":"Ida","last_name":"Lund","company":"","address_1":"NNN Harbour Street","address_2":"","city":"Oakland","state":"CA","postcode":"94607","country":"US"},` +
			`"meta_data":[{"id":1,"key":"_stripe_customer_id","value":"cus_NNN"},{"id":2,"key":"_stripe_source_id","value":"pm_NNN"}],` +
			`"line_items":[{"id":1,"name":"Coffee","product_id":11,"variation_id":0,"quantity":2,"subtotal":"30.00","total":"30.00","total_tax":"0.00","taxes":[],"meta_data":[],"sku":"COFFEE","price":15}],` +
			`"shipping_lines":[],"fee_lines":[],"coupon_lines":[],"billing_period":"month","billing_interval":"1",` +
			`"start_date_gmt":"FROMT08:00:00","trial_end_date_gmt":"","next_payment_date_gmt":"NEXTT08:00:00","cancelled_date_gmt":"","end_date_gmt":""}]` + "\n",
	},
	{
		name: "Shopify's contracts",
		head: "handle,upcoming_billing_date,customer_id,currency_code,status,cadence_interval,cadence_interval_count,delivery_price,delivery_address_last_name,delivery_address_address1," +
			"delivery_address_city,delivery_address_zip,delivery_address_province_code,delivery_address_country_code,line_variant_id,line_quantity,line_current_price\n",
		row: "c-NNN,NEXTT08:00:00Z,NNN,USD,ACTIVE,MONTH,1,0,Lund,NNN Harbour Street,Oakland,94607,CA,US,40000000000011,2,15.00\n",
	},
	{
		name: "Recharge's template",
		head: "external_product_name,external_variant_id,quantity,recurring_price,charge_interval_unit_type,charge_interval_frequency,next_charge_date,customer_stripe_id,shipping_email," +
			"shipping_last_name,shipping_address_1,shipping_city,shipping_zip,shipping_province,shipping_country," +
			"billing_last_name,billing_address_1,billing_city,billing_postalcode,billing_province_state,billing_country,status\n",
		row: "Coffee,4011,2,15.00,month,1,NEXT,cus_NNN,customerNNN@example.com," + strings.Repeat("Lund,NNN Harbour Street,Oakland,94607,CA,United States,", 2) + "active\n",
	},
	{
		name: "Stripe's Dashboard",
		head: "id,Customer ID,Customer Email,Plan,Product,Quantity,Currency,Interval,Amount,Status,Start Date (UTC),Current Period Start (UTC),Current Period End (UTC),Cancel At Period End\n",
		row:  "sub_NNN,cus_NNN,customerNNN@example.com,price_coffee,Coffee,2,usd,month,15.00,active,FROM 08:00,FROM 08:00,NEXT 08:00,false\n",
	},
	{
		name: "Stripe's API", head: `{"object":"list","data":[{}`, tail: `],"has_more":false}`,
		row: `,{"id":"sub_NNN","object":"subscription","status":"active","currency":"usd","default_payment_method":"pm_NNN","collection_method":"charge_automatically",` +
			`"customer":{"id":"cus_NNN","object":"customer","email":"customerNNN@example.com",` +
			`"shipping":{"name":"Ida Lund","address":{"line1":"NNN Harbour Street","city":"Oakland","postal_code":"94607","state":"CA","country":"US"}}},` +
			`"billing_cycle_anchor":UNIX,"trial_end":null,"cancel_at_period_end":false,"cancel_at":null,"ended_at":null,"pause_collection":null,"discounts":[],"metadata":{},` +
			`"items":{"object":"list","has_more":false,"data":[{"id":"si_NNN","quantity":2,"current_period_end":UNIX,"price":{"id":"price_coffee","product":"prod_coffee",` +
			`"billing_scheme":"per_unit","currency":"usd","unit_amount":1500,"recurring":{"interval":"month","interval_count":1,"usage_type":"licensed"}}}]}}` + "\n",
	},
}

var sampleCustomers = sampleLayout{head: "Customer ID,Email\n", row: "NNN,customerNNN@example.com\n"}

func (l sampleLayout) write(path string, n int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, now := bufio.NewWriter(file), time.Now()
	_, _ = out.WriteString(l.head)
	for i := range n {
		next := time.Date(now.Year(), now.Month()+2, 1+i%28, 8, 0, 0, 0, time.UTC)
		// A real export is not sorted by email, which costs a write to each index of emails.
		_, _ = strings.NewReplacer("customerNNN", fmt.Sprintf("customer%07d", (i+1)*6_180_339%10_000_000), "NNN", fmt.Sprintf("%07d", i+1),
			"FROM", next.AddDate(0, -1, 0).Format(time.DateOnly), "NEXT", next.Format(time.DateOnly), "UNIX", strconv.FormatInt(next.Unix(), 10)).WriteString(out, l.row)
	}
	_, _ = out.WriteString(l.tail)
	return errors.Join(out.Flush(), file.Close())
}

// stripeLists stands in for an account whose n customers each have a default card, and one subscription without a card of its own.
func stripeLists(n int) http.HandlerFunc {
	objects := map[string]string{
		"/v1/subscriptions": `{"id":"sub_%07d","collection_method":"charge_automatically"}`,
		"/v1/customers": `{"id":"cus_%07d","email":"customer%07[1]d@example.com",` +
			`"invoice_settings":{"default_payment_method":{"id":"pm_%07[1]d","type":"card","card":{"brand":"visa","last4":"4242","exp_month":12,"exp_year":2099}}}}`,
	}
	return func(w http.ResponseWriter, r *http.Request) {
		if objects[r.URL.Path] == "" {
			_, _ = fmt.Fprint(w, `{"id":"acct_1","charges_enabled":true}`)
			return
		}
		_, number, _ := strings.Cut(r.FormValue("starting_after"), "_")
		after, _ := strconv.Atoi(number) // The first page has none.
		var page []string
		for i := after + 1; i <= min(after+100, n); i++ {
			page = append(page, fmt.Sprintf(objects[r.URL.Path], i))
		}
		_, _ = fmt.Fprintf(w, `{"object":"list","has_more":%t,"data":[%s]}`, after+100 < n, strings.Join(page, ","))
	}
}

// layouts imports the same subscriptions from each layout, into a shop of its own.
func (b *bench) layouts(ctx context.Context) error {
	stripe := httptest.NewServer(stripeLists(b.size))
	defer stripe.Close()
	file, customers := filepath.Join(b.dir, "layout"), filepath.Join(b.dir, "customers.csv")
	if err := sampleCustomers.write(customers, b.size); err != nil {
		return err
	}
	rounds := make([][]figures, len(sampleLayouts))
	for range b.rounds {
		for i, l := range sampleLayouts {
			var used usage
			s, err := b.openShop(ctx, setup{program: b.binary, topic: onPlacing})
			if err == nil {
				err = errors.Join(s.takeStripe(ctx, stripe.URL), l.write(file, b.size))
			}
			if err == nil {
				used, err = s.command(fmt.Sprint("Made ", b.size), "import", file, "--customers", customers)
			}
			s.close()
			if err != nil {
				return err
			}
			rounds[i] = append(rounds[i], figures{"seconds": used.took.Seconds(), "MiB": used.mib})
		}
	}
	fmt.Printf("\nImport of %d from each layout (under 256 MiB, and at least 0.5 of the rate of Rondo's own)\n", b.size)
	own := medianOf(rounds[0])["seconds"]
	for i, l := range sampleLayouts {
		seconds, mib := medianOf(rounds[i])["seconds"], medianOf(rounds[i])["MiB"]
		report(l.name, "%.1f s, %.0f MiB, %.2f of the rate: %s", seconds, mib, own/seconds, judge(mib < 256 && 2*own >= seconds))
	}
	return nil
}

// takeStripe lifts the gateway's limit, so that the figures are Rondo's, and not Stripe's pace.
func (s *shop) takeStripe(ctx context.Context, url string) error {
	if err := s.start(ctx); err != nil {
		return err
	}
	gateway := s.Create("stripe_gateways", fixtures.Fields{"name": "Stripe", "login": "sk_test_bench", "api_url": url, "max_payments_per_second": 100_000})
	s.Create("payment_methods", fixtures.Fields{"name": "Stripe", "payment_source_type": "stripe_payments", "payment_gateway": gateway})
	s.server.Stop()
	return s.Err
}
