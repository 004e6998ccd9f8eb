package transfer

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rondo/resources/schema"
	"rondo/service/intake"
)

// column is a column of an import or an export that is one plain field of a record.
type column struct{ name, field string }

var (
	subscriptionColumns = []column{
		{"reference", "reference"}, {"customer_email", "customer_email"}, {"runs_remaining", "runs_remaining"}, {"description", "description"},
		{"cancellation_reason", "cancellation_reason"}, {"metadata", "metadata"}, {"credit_amount", "credit_amount_cents"},
		{"platform_fee_amount", "platform_fee_amount_cents"}, {"renewal_alert_period", "renewal_alert_period"}, {"group_key", "group_key"},
		{"payment_fields", "payment_fields"},
	}
	itemColumns = []column{
		{"quantity", "quantity"}, {"name", "name"}, {"unit_amount", "unit_amount_cents"}, {"item_runs_remaining", "runs_remaining"},
		{"item_metadata", "metadata"}, {"unbilled_usage", "unbilled_usage"},
	}
	usersColumn = column{"users_count", "users_count"}
	cardColumns = []column{{"payment_source_name", "name"}, {"customer_token", "customer_token"}, {"payment_source_token", "payment_source_token"}}
)

// readCells checks cells by the rules of a record's fields, and sets those.
func readCells(form intake.Form, record schema.Record, columns ...column) {
	for _, col := range columns {
		f := record.Kind().Field(col.field)
		if form.Text(col.name) != "" {
			readCell(form, col.name, record, f)
		} else if f.Rules.Required || slices.Contains(intake.Required, col.name) {
			form.Refuse(col.name, "must be filled in")
		}
	}
}

func readCell(form intake.Form, name string, record schema.Record, f *schema.Field) {
	value, err := cellValue(form, name, record, f)
	if err != nil {
		form.Refuse(name, "%v", err)
	} else if refusal := f.Check(value); refusal != nil {
		form.Refuse(name, "%s", strings.TrimPrefix(refusal.Detail, strconv.Quote(fmt.Sprint(value))+" "))
	} else if err := f.Set(record, value); err != nil {
		form.Refuse(name, "%v", err)
	}
}

func cellValue(form intake.Form, name string, record schema.Record, f *schema.Field) (any, error) {
	switch text := form.Text(name); f.Type {
	case schema.Int:
		currency := ""
		if _, isAmount := f.Amount(); isAmount {
			currency = record.Kind().Field("currency_code").Text(record)
		}
		return *cmp.Or(form.Amount(name, currency), &f.Rules.Min), nil // Amount has noted the fault of one that it cannot read.
	case schema.JSON:
		var compact bytes.Buffer
		if json.Compact(&compact, []byte(text)) != nil || text[0] != '{' {
			return nil, errors.New("must be a JSON object")
		}
		return compact.String(), nil
	default:
		return f.Parse(text)
	}
}

// named finds the one record that goes by a name, in any case, or with no name the only one. Else it says what to write.
func named[R schema.Record](records []R, name, what string, namesOf func(R) []string) (none R, why string) {
	var found []R
	var choices []string
	for _, record := range records {
		names := append(namesOf(record), record.Head().Reference, record.Head().ID)
		choices = append(choices, cmp.Or(names...))
		if name == "" || slices.ContainsFunc(names, func(own string) bool { return strings.EqualFold(own, name) }) {
			found = append(found, record)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], ""
	case len(records) == 0:
		return none, "needs a " + what + ", and there is none; create one first"
	}
	return none, "does not name one " + what + "; give one of: " + strings.Join(choices, ", ")
}
