package transfer

import (
	"bytes"
	stdcsv "encoding/csv"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/items"
	"rondo/service/internal/payments"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
)

func sample(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile("../../../fixtures/switching/" + name)
	ct.Must(t, err)
	return string(content)
}

// switchingShop also has the method "stripe", whose gateway is never asked, and knows its coffee as another system's product 21.
func switchingShop(t *testing.T) *ct.Shop {
	shop := ct.NewShop(t)
	ct.Add(shop, "stripe", &resources.PaymentMethod{Name: "Stripe", SourceType: resources.StripePayments.Type})
	shop.Coffee.Reference = "21"
	return shop
}

func fileOf(t *testing.T, content string, options resources.ImportOptions) ImportRequest {
	customers := sample(t, "shopify-customers.csv")
	return ImportRequest{
		ImportOptions: options, Content: strings.NewReader(content), Size: int64(len(content)), Preview: func(string) {},
		Customers: io.NewSectionReader(strings.NewReader(customers), 0, int64(len(customers))),
	}
}

// outcome imports a file, and returns its errors, or else each subscription in a line: who, its state, what, how it is paid, and its next three runs.
func outcome(t *testing.T, shop *ct.Shop, content string, options resources.ImportOptions) (lines []string, report ImportReport) {
	t.Helper()
	shop.Store()
	report, err := Import(t.Context(), payments.Caller{Shop: shop.Shop}, ct.Merchant, fileOf(t, content, options))
	if err != nil {
		return []string{err.Error()}, report
	}
	for _, fault := range report.Faults {
		lines = append(lines, fault.Error())
	}
	if lines != nil {
		return lines, report
	}
	c := shop.Begin()
	for _, s := range unit.Every[*subscription](c) {
		facts := []string{strings.TrimSuffix(s.CustomerEmail, "@example.com"), state(s), s.Frequency}
		for _, item := range items.Of(c, s) {
			facts = append(facts, fmt.Sprintf("%d %s at %d", item.Quantity, item.SKUCode, item.Unit))
		}
		facts = append(facts, strings.TrimSpace(s.PaymentMethodID+" "+payments.SavedToken(c, s)))
		runs, err := renewals.Preview(t.Context(), shop.Shop, s.ID, 3)
		ct.Must(t, err)
		for _, run := range runs {
			facts = append(facts, run.RunAt.Format("06-01-02 15"))
		}
		lines = append(lines, strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), ", "))
	}
	return lines, report
}

var samples = []struct {
	file, layout string
	want         []string
}{
	{"woocommerce.csv", "a WooCommerce Subscriptions export", []string{
		"ines, active, monthly, 1 COFFEE at 1212, 1 COFFEE at 1213, 1 22 at 1000, stripe pm_81, 27-04-30 08, 27-05-31 08, 27-06-30 08",
		"jon, active, three-month, 3 23 at 900, wire, 27-05-15 12, 27-08-15 12, 27-11-15 12",
		"kay, inactive paused, 2 weeks, 1 23 at 900, stripe pm_83",
		"lev, active, monthly, 1 23 at 900, stripe pm_84",
		"mai, cancelled requested, yearly, 1 24 at 12000",
		"noor, pending, monthly, 1 23 at 900, stripe",
	}},
	{"woocommerce-import.csv", "WooCommerce's import layout", []string{
		"ines, active, monthly, 1 COFFEE at 1250, stripe card_81, 27-04-24 08, 27-05-24 08, 27-06-24 08",
		"ines, active, 6 weeks, 1 COFFEE at 1500, wire, 27-04-29 08, 27-06-10 08, 27-07-22 08",
		"jon, draft, yearly, 2 24 at 12000, wire",
	}},
	{"woocommerce.json", "a list from WooCommerce's REST API", []string{
		"ines, active, monthly, 1 COFFEE at 1212, 1 COFFEE at 1213, 1 FILTERS at 1000, stripe pm_81, 27-04-30 08, 27-05-31 08, 27-06-30 08",
		"jon, active, three-month, 3 23 at 900, wire, 27-05-15 12, 27-08-15 12, 27-11-15 12",
	}},
	{"shopify.csv", "Shopify Subscriptions contracts", []string{
		"ines, pending, two-month, 2 43000000000021 at 1250, 1 43000000000022 at 1000, stripe",
		"jon, inactive paused, weekly, 1 43000000000023 at 900, stripe",
		"jon, cancelled requested, weekly, 1 43000000000023 at 900",
	}},
	{"recharge.csv", "Recharge's migration template", []string{
		"ines, active, monthly, 2 COFFEE at 1250, 1 22 at 1000, stripe pm_81, 27-04-30 00, 27-05-31 00, 27-06-30 00",
		"jon, pending, 45 days, 1 23 at 900, stripe",
		"kay, cancelled requested, six-month, 1 COFFEE at 1250",
	}},
	{"stripe.csv", "a Stripe Dashboard export", []string{
		"ines, pending, three-month, 2 price_box at 3050, stripe",
		"jon, pending, three-month, 1 price_box at 3050, stripe",
		"kay, active, 2 weeks, 1 price_tea at 900, stripe",
		"lev, cancelled requested, 2 weeks, 1 price_tea at 900",
	}},
	{"stripe.json", "a list from Stripe's API", []string{
		"ines, active, three-month, 2 BOX at 2745, stripe pm_81, 27-05-31 08, 27-08-31 08, 27-11-30 08",
		"jon, inactive paused, monthly, 1 tea at 900, wire, 27-07-14 09, 27-08-14 09, 27-09-14 09",
	}},
}

func TestEachLayoutIsReadAsItIsAndOnce(t *testing.T) {
	for _, row := range samples {
		t.Run(row.file, func(t *testing.T) {
			shop := switchingShop(t)
			for _, made := range []int{len(row.want), 0} {
				got, report := outcome(t, shop, sample(t, row.file), resources.ImportOptions{})
				ct.Want(t, "subscriptions", got, row.want)
				ct.Want(t, "layout", report.Layout, row.layout)
				ct.Want(t, "made", report.Made, made)
				ct.Want(t, "columns left out", strings.Count(fmt.Sprint(report.Notes), "The column"), 0)
			}
		})
	}
}

var (
	dateCell   = regexp.MustCompile(`^\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?$`)
	numberCell = regexp.MustCompile(`^\d+(\.\d+)?$`)
)

// opened returns a CSV file as a spreadsheet has it: with dates, numbers and booleans in place of their texts.
func opened(t *testing.T, content string) (rows [][]any) {
	records, err := stdcsv.NewReader(strings.NewReader(content)).ReadAll()
	ct.Must(t, err)
	for _, record := range records {
		row := make([]any, len(record))
		for i, text := range record {
			switch row[i] = text; {
			case dateCell.MatchString(text):
				row[i], err = time.Parse(time.DateTime[:len(text)], text)
			case numberCell.MatchString(text):
				row[i], err = strconv.ParseFloat(text, 64)
			case text == "true" || text == "false":
				row[i] = text == "true"
			}
			ct.Must(t, err)
		}
		rows = append(rows, row)
	}
	return rows
}

// savedInEurope writes numbers of up to some digits in full, and longer ones as 4,3E+13.
func savedInEurope(t *testing.T, rows [][]any, digits int) string {
	var out strings.Builder
	w := stdcsv.NewWriter(&out)
	w.Comma, w.UseCRLF = ';', true
	for _, row := range rows {
		var record []string
		for _, value := range row {
			text := fmt.Sprint(value)
			switch typed := value.(type) {
			case time.Time:
				text = typed.Format("02.01.2006 15:04")
			case bool:
				text = strings.ToUpper(text)
			case float64:
				text = strconv.FormatFloat(typed, 'f', -1, 64)
				if len(text) > digits {
					text = strconv.FormatFloat(typed, 'E', 1, 64)
				}
				text = strings.Replace(text, ".", ",", 1)
			}
			record = append(record, text)
		}
		ct.Must(t, w.Write(record))
	}
	w.Flush()
	return out.String()
}

func savedAsWorkbook(t *testing.T, rows [][]any) string {
	book := excelize.NewFile()
	for i, row := range rows {
		ct.Must(t, book.SetSheetRow("Sheet1", "A"+strconv.Itoa(i+1), &row))
	}
	var out bytes.Buffer
	ct.Must(t, book.Write(&out))
	return out.String()
}

func TestEachLayoutSurvivesASpreadsheet(t *testing.T) {
	for _, row := range samples {
		if !strings.HasSuffix(row.file, ".csv") {
			continue
		}
		rows := opened(t, sample(t, row.file))
		for saved, content := range map[string]string{"in Europe": savedInEurope(t, rows, 15), "as a workbook": savedAsWorkbook(t, rows)} {
			t.Run(row.file+" "+saved, func(t *testing.T) {
				shop := switchingShop(t)
				got, _ := outcome(t, shop, content, resources.ImportOptions{})
				ct.Want(t, "subscriptions", got, row.want)
				for _, address := range unit.All[*resources.Address](shop.Begin(), "city", "Boston") {
					ct.Want(t, "the address in Boston", address.StateCode+" "+address.ZipCode+" "+address.CountryCode, "MA 02108 US")
				}
				_, again := outcome(t, shop, sample(t, row.file), resources.ImportOptions{})
				ct.Want(t, "those of the original that are there already", again.Existing, len(row.want))
			})
		}
	}
	got, _ := outcome(t, switchingShop(t), savedInEurope(t, opened(t, sample(t, "shopify.csv")), 11), resources.ImportOptions{})
	mentions(t, got, `column line_variant_id: "4,3E+13" is what a spreadsheet`)
}

func mentions(t *testing.T, lines []string, want string) {
	t.Helper()
	if got := strings.Join(lines, "\n"); !strings.Contains(got+"\n", want) {
		t.Errorf("no %q in:\n%s", want, got)
	}
}

func TestStrangerValuesInALayout(t *testing.T) {
	type options = resources.ImportOptions
	leaving := func(header string) options { return options{Map: map[string]string{header: ""}} }
	for _, row := range []struct {
		story, file, old, replacement string
		options                       options
		want                          string
	}{
		{"a status of a plugin", "woocommerce.csv", "wc-on-hold", "wc-gifted", options{}, `row 4, column subscription_status: "wc-gifted" is not a status`},
		{"a dropped interval", "woocommerce.csv", "billing_interval", "Takt", options{}, "lacks columns that decide what is charged: billing_interval"},
		{"a renamed one", "woocommerce.csv", "billing_interval", "Takt", options{Map: map[string]string{"Takt": "billing_interval"}}, "jon, active, three-month"},
		{"a column of a plugin", "woocommerce.csv", "order_notes", "skip_next", options{}, `the column "skip_next" may be status`},
		{"a last period that has passed", "woocommerce.csv", "2027-04-25 10:00:00", "2027-04-20 10:00:00", options{}, "lev, cancelled requested"},
		{"yen", "woocommerce.csv", "USD", "JPY", options{}, "is not the market's currency"},
		{"an id in two rows", "woocommerce.csv", "\n82,", "\n81,", options{}, "is also in row 2"},
		{"a name that passes for a field", "woocommerce.csv", "Beans | dark", "Beans |total:1", options{}, "is not a list of items"},
		{
			"another gateway's tokens, and an end some minutes after a run", "woocommerce.csv", "", "", options{PaymentMethods: map[string]string{"braintree_credit_card": "card"}},
			"noor, active, monthly, 1 23 at 900, card t86, 27-04-26 10, 27-05-26 10\n",
		},
		{"someone who pays by hand gets no card", "woocommerce.csv", "", "", options{PaymentMethods: map[string]string{"manual": "stripe"}}, "jon, pending, three-month, 3 23 at 900, stripe\n"},
		{"an ended one that cannot be read is left out", "woocommerce.csv", "mai@example.com", "", options{}, "stripe pm_84\nnoor"},
		{"a repeated row without an id", "woocommerce-import.csv", "2027-04-15 08:00:00,2027-04-29 08:00:00,,,week,6,21,,",
			"2027-03-24 08:00:00,,2027-04-24 08:00:00,,month,1,product_id:21|subtotal:12.50,stripe,_stripe_customer_id:cus_81|_stripe_card_id:card_81", options{}, "just the same in row 2"},
		{"a prepaid term", "recharge.csv", "day,45,day,45", "day,90,day,45", options{}, "makes it prepaid, with one charge for several shipments, which Rondo cannot express; let its term run out in Recharge (jon@example.com)"},
		{"a page of a search", "stripe.json", `"has_more": false,
  "url"`, `"has_more": false, "next_page": null, "url"`, options{}, "ines, active"},
		{"a prepaid plan", "shopify.csv", "Every 2 months", "Pre-paid half year", options{}, `"Pre-paid half year" looks prepaid`},
		{"a line that was taken off", "woocommerce.csv", "quantity:1|total:10.00", "quantity:0|total:0.00", options{}, "1 COFFEE at 1213, stripe"},
		{"an end some minutes after the next run", "woocommerce.csv", "2027-03-31 08:00:00,0,0", "2027-03-31 08:00:00,0,2027-04-30 08:10:00", options{}, "stripe pm_81\n"},
		{"one that is ending needs no count", "stripe.csv", "2027-04-09 10:00,2027-04-23", "2027-04-10 10:00,2027-04-23", options{}, "kay, active, 2 weeks"},
		{
			"a map that hides the layout", "stripe.csv", "", "", options{Map: map[string]string{
				"id": "reference", "Interval": "frequency", "Current Period End (UTC)": "next_run_at", "Plan": "sku_code",
			}}, "looks like a Stripe Dashboard export; to have it read as that, remove the map, or give --from stripe",
		},
		{"a day that is not the next charge's", "recharge.csv", "day,45,day,45,,", "month,1,month,1,15,", options{}, "is not the day of its next charge"},
		{"a customer who is not in the file of them", "shopify.csv", "6100000000041", "6100000000049", options{}, "has the email of customer 6100000000049"},
		{"a trial at a price that no one else has", "stripe.csv", "jon@example.com,price_box", "jon@example.com,price_new", options{}, "could be every one or every few"},
		{"a coupon of unknown size", "stripe.csv", "false,,,,10", "false,,,SPRING,10", options{}, `row 2, column Coupon: "SPRING" is a discount`},
		{"that is left out on purpose", "stripe.csv", "false,,,,10", "false,,,SPRING,10", leaving("Coupon"), "ines, pending, three-month, 2 price_box at 3050"},
		{"no word of who has cancelled", "stripe.csv", "Cancel At Period End", "", options{}, "lacks columns that decide what is charged: Cancel At Period End"},
		{"a boolean in German", "stripe.csv", "false,,,,10", "WAHR,,,,10", options{}, "must be true or false"},
		{"a last page that is missing", "stripe.json", `"has_more": false,
  "url"`, `"has_more": true, "url"`, options{}, "only a part of a list"},
		{"a metered price", "stripe.json", "licensed", "metered", options{}, `"price_box" is a metered price`},
		{"a tiered one", "stripe.json", "per_unit", "tiered", options{}, "is a tiered price"},
		{"a coupon for some months", "stripe.json", "forever", "repeating", options{}, `"FRIEND" is a discount`},
		{"that is left out too", "stripe.json", "forever", "repeating", leaving("discounts"), "2 BOX at 3050"},
		{"a schedule", "stripe.json", `"schedule": null`, `"schedule": "sub_sched_1"`, options{}, "is a schedule of later changes"},
		{"a bank account is no card", "stripe.json", `"type": "card"`, `"type": "sepa_debit"`, options{}, "ines, pending"},
		{"a cancellation for a later date", "stripe.json", `"cancel_at": null`, `"cancel_at": 1819699200`, options{}, "stripe pm_81, 27-05-31 08\n"},
		{"the wrong system", "stripe.csv", "", "", options{From: "shopify"}, "the file was read as Shopify Subscriptions contracts, and lacks columns"},
	} {
		t.Run(row.story, func(t *testing.T) {
			got, _ := outcome(t, switchingShop(t), strings.Replace(sample(t, row.file), row.old, row.replacement, 1), row.options)
			mentions(t, got, row.want)
		})
	}
}

func TestAnAmountInYenFromStripe(t *testing.T) {
	shop := switchingShop(t)
	list := ct.Add(shop, "yen", &resources.PriceList{CurrencyCode: "JPY"})
	ct.Add(shop, "jp", &resources.Market{Code: "jp", PriceListID: list.ID, SubscriptionModelID: shop.Model.ID})
	got, _ := outcome(t, shop, strings.Replace(sample(t, "stripe.json"), `"currency": "usd", "amount"`, `"currency": "jpy", "amount"`, 1), resources.ImportOptions{})
	mentions(t, got, "1 tea at 900, wire")
}

func TestALaterExportOfAFileWithoutIDs(t *testing.T) {
	for _, row := range []struct{ story, old, replacement, want string }{
		{"has moved on a month", "2027-04-30", "2027-05-31", "Already there: 3"},
		{"has another quantity", "21,2,12.50", "21,3,12.50", "already has subscription"},
		{"has a cancellation, which makes no second one", "United States,active", "United States,cancelled", "Already there: 3"},
		{"has a cancellation", "United States,active", "United States,cancelled", "(ines@example.com) is cancelled in the file"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := switchingShop(t)
			outcome(t, shop, sample(t, "recharge.csv"), resources.ImportOptions{})
			got, report := outcome(t, shop, strings.ReplaceAll(sample(t, "recharge.csv"), row.old, row.replacement), resources.ImportOptions{})
			mentions(t, slices.Concat(got, report.Notes, []string{fmt.Sprint("Already there: ", report.Existing)}), row.want)
		})
	}
}

func TestTheSummaryOfADryRun(t *testing.T) {
	shop := switchingShop(t)
	shop.Market.TaxRates = map[string]string{"US-OR": "0.1"}
	got, report := outcome(t, shop, sample(t, "woocommerce.csv"), resources.ImportOptions{DryRun: true})
	ct.Want(t, "stored", got, nil)
	ct.Want(t, "summary", *report.Summary, resources.ImportSummary{
		ByStatus:  map[string]int64{"active": 3, "pending": 1, "inactive": 1, "cancelled": 1, "draft": 0},
		Recurring: map[string]int64{"USD": 3425 + 900 + 900}, Ending: map[string]int64{"USD": 900}, Waiting: map[string]int64{"USD": 900},
		ImportCharges: &resources.ImportCharges{Orders: 2, Charges: map[string]int64{"USD": 3425 + 2970}}, DifferenceCount: 2,
		Differences: []resources.ImportDifference{
			{Reference: "81", CustomerEmail: "ines@example.com", CurrencyCode: "USD", InFile: 3875, Total: 3425, Reason: "shipping is $0.00 here and $4.50 in the file"},
			{Reference: "82", CustomerEmail: "jon@example.com", CurrencyCode: "USD", InFile: 2700, Total: 2970, Reason: "tax is $2.70 here and $0.00 in the file"},
		},
	})
}

func TestTheSummaryCountsASharedOrderOnce(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Model.GroupSameDay = true
	rows := []cells{{"reference": "A"}, {"reference": "Z", "frequency": "weekly", "next_run_at": "2027-05-03T09:00:00Z"}}
	for i := range importBatch {
		rows = append(rows, cells{"reference": fmt.Sprint("M", i), "customer_email": fmt.Sprintf("m%d@example.com", i), "next_run_at": "2027-08-01T09:00:00Z"})
	}
	ct.Want(t, "orders, on 3, 10 and 17 May", importAll(t, shop, csv(resources.ImportOptions{DryRun: true}, rows...)).Summary.Orders, 3)
}
