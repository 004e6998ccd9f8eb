package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/money"
)

const (
	columnsCookie = "rondo_columns"
	usualColumns  = "items\nstatus\nfrequency\nnext_run_at\nsubtotal_amount_cents"
)

// column is one that the list of subscriptions can have. All but the items sort by their name.
type column struct {
	name, heading string
	cell          func(*visit, subscriptionRow) cell
	// value is the cell in a file.
	value func(*visit, subscriptionRow) any
}

func textColumn(name, heading string, text func(subscriptionRow) string) column {
	return column{name, heading, func(_ *visit, r subscriptionRow) cell { return cell{Text: text(r)} }, func(_ *visit, r subscriptionRow) any { return text(r) }}
}

func countColumn(name, heading string, n func(subscriptionRow) int64) column {
	return column{name, "#" + heading, func(_ *visit, r subscriptionRow) cell { return cell{Text: count(n(r))} }, func(_ *visit, r subscriptionRow) any { return n(r) }}
}

func dateColumn(name, heading string, at func(subscriptionRow) time.Time) column {
	return column{name, heading, func(v *visit, r subscriptionRow) cell { return cell{Text: v.day(at(r))} }, func(v *visit, r subscriptionRow) any { return v.sheetTime(at(r)) }}
}

// The person and the number are always shown, first and last.
var (
	personColumn = column{"customer_name", "Customer", func(_ *visit, r subscriptionRow) cell {
		return personCell(r.name, r.CustomerEmail, "/admin/subscriptions/"+r.ID)
	}, func(_ *visit, r subscriptionRow) any { return r.name }}
	numberColumn = column{"number", "#Number", func(_ *visit, r subscriptionRow) cell {
		return cell{Text: r.Number, Href: "/admin/subscriptions/" + r.ID}
	}, func(_ *visit, r subscriptionRow) any { return r.Number }}
	emailColumn    = textColumn("customer_email", "Email", func(r subscriptionRow) string { return r.CustomerEmail })
	currencyColumn = textColumn("currency_code", "Currency", func(r subscriptionRow) string { return r.CurrencyCode })
)

var columns = []column{
	emailColumn,
	{"items", "Items", func(_ *visit, r subscriptionRow) cell {
		if len(r.items) > 2 {
			return cell{Text: r.goods()[0], Note: "and " + strconv.Itoa(len(r.items)-1) + " more"}
		}
		return cell{Lines: r.goods()}
	}, func(_ *visit, r subscriptionRow) any { return strings.Join(r.goods(), ", ") }},
	textColumn("sku_code", "SKU", func(r subscriptionRow) string {
		return strings.Join(pluck(r.items, func(i *resources.SubscriptionItem) string { return i.SKUCode }), ", ")
	}),
	countColumn("quantity", "Quantity", func(r subscriptionRow) (units int64) {
		for _, item := range r.items {
			units += item.Quantity
		}
		return units
	}),
	textColumn("description", "Description", func(r subscriptionRow) string { return r.Description }),
	{"status", "Status", func(_ *visit, r subscriptionRow) cell { return cell{Badge: stateOf(r.Subscription)} }, func(_ *visit, r subscriptionRow) any { return stateOf(r.Subscription).Text }},
	textColumn("market_id", "Market", func(r subscriptionRow) string { return r.market }),
	textColumn("frequency", "Frequency", func(r subscriptionRow) string { return howOften(r.Frequency) }),
	dateColumn("next_run_at", "Next order", func(r subscriptionRow) time.Time {
		if r.Status == resources.Inactive {
			return time.Time{}
		}
		return r.NextRunAt
	}),
	dateColumn("last_run_at", "Last order", func(r subscriptionRow) time.Time { return r.LastRunAt }),
	dateColumn("starts_at", "Started", func(r subscriptionRow) time.Time { return r.StartsAt }),
	dateColumn("paid_through_at", "Paid through", func(r subscriptionRow) time.Time { return r.PaidThroughAt }),
	dateColumn("expires_at", "End date", func(r subscriptionRow) time.Time { return r.ExpiresAt }),
	dateColumn("cancelled_at", "Cancelled", func(r subscriptionRow) time.Time { return r.CancelledAt }),
	textColumn("reference", "Reference", func(r subscriptionRow) string { return r.Reference }),
	textColumn("cancellation_reason", "Reason for cancelling", func(r subscriptionRow) string { return r.CancellationReason }),
	countColumn("occurrencies", "Renewals", func(r subscriptionRow) int64 { return r.Occurrencies }),
	countColumn("errors_count", "Failures", func(r subscriptionRow) int64 { return r.ErrorsCount }),
	{"subtotal_amount_cents", "#Subtotal", func(_ *visit, r subscriptionRow) cell { return cell{Text: money.Format(r.Subtotal, r.CurrencyCode)} },
		func(_ *visit, r subscriptionRow) any { return sheetAmount(r.Subtotal, r.CurrencyCode) }},
}

// personCell leads with a name if there is one, and else with the email.
func personCell(name, email, href string) cell {
	if name == "" {
		return cell{Text: email, Href: href}
	}
	return cell{Text: name, Note: email, Href: href}
}

// chosenColumns remembers a choice for the next visit.
func (v *visit) chosenColumns() *input {
	in := &input{ID: "columns", Name: "column", Label: "Columns", Type: "checkboxes", Value: cmp.Or(v.cookie(columnsCookie), usualColumns)}
	var chosen []string
	for _, c := range columns {
		in.Options = append(in.Options, option{c.name, strings.TrimPrefix(c.heading, "#")})
		if slices.Contains(v.params["column"], c.name) {
			chosen = append(chosen, c.name)
		}
	}
	if chosen != nil {
		in.Value = strings.Join(chosen, "\n")
		v.setCookie(columnsCookie, in.Value, 365*24*60*60)
	}
	return in
}

func shownColumns(chosen *input) []column {
	picked := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !chosen.Has(c.name) })
	return slices.Concat([]column{personColumn}, picked, []column{numberColumn})
}
