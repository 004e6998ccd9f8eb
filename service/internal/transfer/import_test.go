package transfer

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

type (
	// cells are a row of a file, by column.
	cells        = map[string]string
	subscription = resources.Subscription
)

// csv returns a file of Bob's monthly coffee, paid by wire, with other cells in each row. The first row names the columns.
func csv(options resources.ImportOptions, rows ...cells) ImportRequest {
	var lines []string
	for _, other := range rows {
		row := cells{
			"reference": "A-1", "customer_email": "bob@example.com", "frequency": "monthly", "next_run_at": "2027-05-10T09:00:00Z",
			"sku_code": "COFFEE", "quantity": "1", "payment_method": "wire",
		}
		maps.Copy(row, other)
		columns := slices.Sorted(maps.Keys(row))
		if lines == nil {
			lines = append(lines, strings.Join(columns, ","))
		}
		var values []string
		for _, name := range columns {
			values = append(values, row[name])
		}
		lines = append(lines, strings.Join(values, ","))
	}
	text := strings.Join(lines, "\n")
	return ImportRequest{ImportOptions: options, Content: strings.NewReader(text), Size: int64(len(text)), Preview: func(string) {}}
}

// read works out the subscription of one row, and stores nothing.
func read(t *testing.T, shop *ct.Shop, options resources.ImportOptions, row cells) *imported {
	t.Helper()
	c := shop.Begin()
	job := &importJob{ImportRequest: csv(options, row)}
	ct.Must(t, job.open(c))
	return job.read(c, job.file.Entries)[0]
}

func importAll(t *testing.T, shop *ct.Shop, request ImportRequest) ImportReport {
	t.Helper()
	shop.Store()
	report, err := Import(t.Context(), payments.Caller{Shop: shop.Shop}, ct.Merchant, request)
	ct.Must(t, err)
	return report
}

// state is a status with its reason.
func state(s *subscription) string {
	return strings.TrimSpace(string(s.Status) + " " + string(s.StatusReason))
}

func TestWhatIsWrittenOfAFileWithOneBadRow(t *testing.T) {
	for _, row := range []struct {
		story        string
		options      resources.ImportOptions
		made, stored int
	}{
		{"nothing", resources.ImportOptions{}, 0, 0},
		{"the good row, with skip_errors", resources.ImportOptions{SkipErrors: true}, 1, 1},
		{"a dry run only counts it", resources.ImportOptions{SkipErrors: true, DryRun: true}, 1, 0},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			report := importAll(t, shop, csv(row.options, cells{}, cells{"reference": "A-2", "quantity": "0"}))
			ct.Want(t, "made", report.Made, row.made)
			ct.Want(t, "refused", report.Refused, 1)
			ct.Want(t, "stored", len(unit.Every[*subscription](shop.Begin())), row.stored)
		})
	}
}

func TestAReferenceIsMadeOnce(t *testing.T) {
	for _, row := range []struct {
		story, email      string
		existing, refused int
	}{
		{"the same file again", "bob@example.com", 1, 0},
		{"the reference for another customer", "eve@example.com", 0, 1},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			importAll(t, shop, csv(resources.ImportOptions{}, cells{}))
			report := importAll(t, shop, csv(resources.ImportOptions{}, cells{"customer_email": row.email}))
			ct.Want(t, "existing", report.Existing, row.existing)
			ct.Want(t, "refused", report.Refused, row.refused)
			ct.Want(t, "stored", len(unit.Every[*subscription](shop.Begin())), 1)
		})
	}
}

func TestAnImportUsesTheCardThatACustomerHasAndChargesNobody(t *testing.T) {
	shop := ct.NewShop(t)
	importAll(t, shop, csv(resources.ImportOptions{}, cells{"customer_email": "Ada@Example.com", "payment_method": "card", "payment_source_token": "tok_visa"}))
	c := shop.Begin()
	s := unit.Every[*subscription](c)[0]
	ct.Want(t, "customer", s.CustomerID, "ada")
	ct.Want(t, "card", s.WalletEntryID, "visa")
	ct.Want(t, "orders", len(unit.Every[*resources.Order](c)), 0)
	ct.Want(t, "emails", shop.Emails(), nil)
}
