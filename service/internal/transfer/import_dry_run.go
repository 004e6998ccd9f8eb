package transfer

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/intake"
)

// describe returns the subscription as it was understood, for a dry run.
func (im *imported) describe() []string {
	lines := []string{fmt.Sprintf("%s  %s  is here already", plain(im.Reference), plain(im.email()))}
	if !im.exists {
		lines = im.describeNew()
	}
	for _, notice := range im.notices {
		lines = append(lines, "  It "+notice+".")
	}
	return lines
}

func (im *imported) describeNew() []string {
	s := im.s
	lines := []string{fmt.Sprintf("%s  %s  %s  %s", plain(s.Reference), s.CustomerEmail, strings.TrimSpace(string(s.Status)+" "+string(s.StatusReason)), s.Frequency)}
	note := func(what string, record schema.Record, names ...string) {
		var facts []string
		for _, name := range names {
			switch f := record.Kind().Field(name); value := f.Get(record).(type) {
			case nil:
			case string:
				facts = append(facts, name+" "+strconv.Quote(value))
			default:
				facts = append(facts, name+" "+string(f.Encode(value)))
			}
		}
		if len(facts) > 0 || strings.Contains(what, " ") {
			lines = append(lines, strings.TrimSuffix("  "+what+": "+strings.Join(facts, ", "), ": "))
		}
	}
	note("schedule", s, "next_run_at", "time_zone", "expires_at", "pause_at", "resume_at", "cancel_at", "runs_remaining")
	if im.form.Text("starts_at") != "" {
		note("started", s, "starts_at")
	}
	for _, item := range im.items {
		note(fmt.Sprintf("%d x %s at %s", item.Quantity, plain(item.SKUCode), money.Format(item.Unit, s.CurrencyCode)), item, "name", "runs_remaining")
	}
	if im.method != nil {
		card := cmp.Or(im.card, &resources.CustomerPaymentSource{})
		note("paid by "+plain(cmp.Or(im.method.Name, im.method.SourceType)), card, "customer_token", "payment_source_token", "expires_at")
	}
	for i, what := range []string{"shipping", "billing"} {
		if im.addresses[i] != nil {
			note(what, im.addresses[i], intake.AddressFields...)
		}
	}
	return lines
}

// plain quotes a text that would not stay on its line, or that a terminal would act on.
func plain(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
