package resources

import (
	"errors"
	"strconv"
	"testing"
)

func TestABulkOperationSelectsByFiltersOrByIDs(t *testing.T) {
	active := Filters{"status_eq": []byte(`"active"`)}
	for _, c := range []struct {
		story   string
		filters Filters
		ids     []string
		want    string
	}{
		{"filters", active, nil, ""},
		{"ids", nil, []string{"sub"}, ""},
		{"both", active, []string{"sub"}, "filters - give either this or ids"},
		{"neither", Filters{}, []string{}, "filters - give either this or ids"},
		{"a blank filter", Filters{"status_eq": []byte(`" "`)}, nil, "filters - status_eq has no value"},
		{"a null filter", Filters{"status_eq": []byte(`null`)}, nil, "filters - status_eq has no value"},
		{"a list of blanks", Filters{"id_not_in": []byte(`["",""]`)}, nil, "filters - id_not_in has no value"},
		{"a blank among alternatives", Filters{"customer_email_cont_any": []byte(`["ada",""]`)}, nil, "filters - customer_email_cont_any has a blank"},
		{"a comma at the end of alternatives", Filters{"customer_email_end_any": []byte(`".org,"`)}, nil, "filters - customer_email_end_any has a blank"},
		{"alternatives", Filters{"customer_email_end_any": []byte(`[".org",".net"]`)}, nil, ""},
		{"a comma as the text to find", Filters{"customer_name_cont": []byte(`","`)}, nil, ""},
		{"an empty list", Filters{"id_in": []byte(`[]`)}, nil, "filters - id_in has no value"},
	} {
		t.Run(c.story, func(t *testing.T) {
			b := &BulkOperation{Action: "cancel", Filters: c.filters, IDs: c.ids}
			wantRefusal(t, b.Validate(), c.want)
		})
	}
}

func TestEachBulkActionTakesOnlyItsOwnFields(t *testing.T) {
	for _, c := range []struct {
		story string
		b     BulkOperation
		want  string
	}{
		{"cancelling with a reason", BulkOperation{Action: "cancel", Reason: "Closing down"}, ""},
		{"pausing with a reason", BulkOperation{Action: "pause", Reason: "Holiday"}, "cancellation_reason - has no meaning for pause"},
		{"skipping at a price of zero", BulkOperation{Action: "skip", Unit: new(int64(0))}, "unit_amount_cents - has no meaning for skip"},
		{"repricing a SKU", BulkOperation{Action: "reprice_sku", SKUCode: "COFFEE", Unit: new(int64(1600)), CurrencyCode: "USD"}, ""},
		{"repricing nothing", BulkOperation{Action: "reprice_sku"}, "sku_code - is needed for reprice_sku"},
		{"swapping a SKU", BulkOperation{Action: "swap_sku", SKUCode: "COFFEE", NewSKUCode: "DECAF"}, ""},
		{"swapping it for nothing", BulkOperation{Action: "swap_sku", SKUCode: "COFFEE"}, "new_sku_code - is needed for swap_sku"},
		{"adding a plan from March", BulkOperation{Action: "add_plan", PlanID: "plan", StartsAt: at("2027-03-01 09:00")}, ""},
		{"adding no plan", BulkOperation{Action: "add_plan"}, "subscription_plan - is needed for add_plan"},
		{"changing one SKU's plan", BulkOperation{Action: "change_plan", PlanID: "plan", SKUCode: "COFFEE"}, ""},
		{"changing a plan from March", BulkOperation{Action: "change_plan", PlanID: "plan", StartsAt: at("2027-03-01 09:00")}, "starts_at - has no meaning for change_plan"},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.b.IDs = []string{"sub"}
			wantRefusal(t, c.b.Validate(), c.want)
		})
	}
}

func TestOnlyAddingAPlanSelectsCustomers(t *testing.T) {
	for action, want := range map[string]string{"add_plan": "customers", "change_plan": "order_subscriptions", "cancel": "order_subscriptions"} {
		b := &BulkOperation{Action: action}
		wantEqual(t, action, b.Subjects().Type, want)
	}
}

func TestABulkOperationCountsAsItGoes(t *testing.T) {
	b := &BulkOperation{Status: "pending"}
	b.Did("a", true, nil)
	b.Did("b", false, errors.New("it is cancelled"))
	b.Did("c", false, nil)
	b.Derive()
	wantEqual(t, "operation", b, &BulkOperation{
		Status: "in_progress", Cursor: "c", DueAt: AtOnce,
		Processed: 3, Changed: 1, Errors: 1, ErrorsLog: map[string][]string{"b": {"it is cancelled"}},
	})
}

func TestABulkOperationLogsItsFirstThousandErrors(t *testing.T) {
	b := &BulkOperation{}
	for i := range 1001 {
		b.Did(strconv.Itoa(i), false, errors.New("it is cancelled"))
	}
	wantEqual(t, "errors", b.Errors, 1001)
	wantEqual(t, "logged", len(b.ErrorsLog), 1000)
}

func TestACompletedBulkOperationsTotalIsWhatItMet(t *testing.T) {
	b := &BulkOperation{Status: "in_progress", Total: 5, Processed: 3, DueAt: AtOnce}
	b.Complete(at("2027-02-01 09:00"))
	b.Derive()
	wantEqual(t, "operation", b, &BulkOperation{Status: "completed", Total: 3, Processed: 3, CompletedAt: at("2027-02-01 09:00")})
}
