package service

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/unit"
)

// arrival is one subscription of an import: its cells, and the records that they make.
type arrival struct {
	*intake.Entry
	form   intake.Form
	rows   []intake.Form
	faults []intake.Fault
	exists bool

	s         *resources.Subscription
	items     []*resources.SubscriptionItem
	addresses [2]*resources.Address
	method    *resources.PaymentMethod
	card      *resources.CustomerPaymentSource
}

func (a *arrival) key() string { return strings.TrimSpace(a.Reference + " " + a.RondoID) }

func (a *arrival) email() string { return strings.ToLower(a.form.Text("customer_email")) }

// importAll makes those of a batch that have no fault and are not there yet. A rehearsal only works them out.
func (c *change) importAll(job *importing, entries []*intake.Entry) []*arrival {
	var arrivals []*arrival
	var keys, references, ids, emails, codes []string
	for _, entry := range entries {
		a := &arrival{Entry: entry}
		a.form, a.rows = job.file.Open(entry, &a.faults)
		arrivals, keys, references = append(arrivals, a), append(keys, a.key()), append(references, a.Reference)
		ids, emails = append(ids, a.RondoID), append(emails, a.email())
		for _, row := range a.rows {
			codes = append(codes, row.Text("sku_code"))
		}
	}
	c.Fetch(resources.Subscriptions, "import_key", keys...)
	c.Fetch(resources.Subscriptions, "reference", references...)
	c.Fetch(resources.Subscriptions, "id", ids...)
	if len(job.exported) > 0 {
		c.Fetch(resources.Subscriptions, "number", references...)
	}
	skus := schema.IDsOf(unit.All[*resources.SKU](c, "code", codes...))
	c.Fetch(resources.Prices, "sku_id", skus...)
	c.Fetch(resources.Plans, "sku_id", skus...)
	for _, a := range arrivals {
		if a.exists = c.hasArrived(job, a); !a.exists && !a.Flawed() {
			c.understand(job, a)
		}
	}
	if c.rehearsal {
		return arrivals
	}
	c.Fetch(resources.CustomerPaymentSources, "customer_id", schema.IDsOf(unit.All[*resources.Customer](c, "email", emails...))...)
	for _, a := range arrivals {
		if !a.exists && len(a.faults) == 0 {
			c.admit(a)
		}
	}
	return arrivals
}

// hasArrived also knows a subscription that was given the same reference through the API, or that this shop exported.
func (c *change) hasArrived(job *importing, a *arrival) bool {
	earlier := cmp.Or(unit.First[*resources.Subscription](c, "import_key", a.key()), unit.Get[*resources.Subscription](c, a.RondoID))
	if earlier == nil && a.RondoID == "" {
		earlier = unit.First[*resources.Subscription](c, "reference", a.Reference)
	}
	if earlier == nil && a.RondoID != "" {
		c.checkNoTwin(job, a)
	}
	if earlier != nil && earlier.CustomerEmail != a.email() {
		a.form.Refuse("reference", "is already subscription %s, of %s; give this one another reference", earlier.Number, earlier.CustomerEmail)
	}
	return earlier != nil
}

// checkNoTwin refuses a row of another shop's export that looks like a subscription which came here some other way.
// Those of the export itself may share a reference.
func (c *change) checkNoTwin(job *importing, a *arrival) {
	for _, twin := range append(unit.All[*resources.Subscription](c, "reference", a.Reference), unit.All[*resources.Subscription](c, "number", a.Reference)...) {
		sibling := job.exported[twin.ID] || job.exported[twin.ImportKey[strings.LastIndex(twin.ImportKey, " ")+1:]]
		if !sibling && twin.CustomerEmail == a.email() && cmp.Or(twin.Reference, twin.Number) == a.Reference {
			a.form.Refuse("reference", "is already subscription %s, of the same customer; remove the row, or give it another reference if it is a second one", twin.Number)
		}
	}
}

func (c *change) admit(a *arrival) {
	s := a.s
	s.Number, s.ImportKey, s.CustomerID = c.number(resources.Subscriptions), a.key(), c.customerByEmail(s.CustomerEmail).ID
	c.Insert(s)
	for i, slot := range s.Each() {
		if address := a.addresses[i]; address != nil {
			address.SubscriptionID = s.ID
			c.Insert(address)
			*slot.ID = address.ID
		}
	}
	c.nameCustomer(s)
	if a.card != nil {
		wallet := unit.All[*resources.CustomerPaymentSource](c, "customer_id", s.CustomerID)
		if i := slices.IndexFunc(wallet, func(e *resources.CustomerPaymentSource) bool {
			return e.PaymentMethodID == a.method.ID && e.Token == a.card.Token
		}); i >= 0 {
			a.card = wallet[i]
			c.useEntry(a.card)
		} else {
			a.card.CustomerID = s.CustomerID
			c.Insert(a.card)
			c.emit(a.card, "create")
		}
		s.WalletEntryID = a.card.ID
	}
	c.emit(s, "create").Because("imported")
	for _, item := range a.items {
		item.SubscriptionID = s.ID
		c.Insert(item)
		if !item.FirstOrder {
			c.grant(s, item.Plan())
		}
	}
}

// describe returns the subscription as it was understood, for a dry run.
func (a *arrival) describe() []string {
	s := a.s
	lines := []string{fmt.Sprintf("%s  %s  %s  %s", plain(s.Reference), s.CustomerEmail, strings.TrimSpace(string(s.Status)+" "+string(s.StatusReason)), s.Frequency)}
	say := func(what string, record schema.Record, names ...string) {
		var facts []string
		for _, name := range names {
			if f := record.Kind().Field(name); f.Get(record) != nil {
				facts = append(facts, name+" "+string(f.Encode(f.Get(record))))
			}
		}
		if len(facts) > 0 || strings.Contains(what, " ") {
			lines = append(lines, strings.TrimSuffix("  "+what+": "+strings.Join(facts, ", "), ": "))
		}
	}
	say("schedule", s, "next_run_at", "time_zone", "expires_at", "pause_at", "resume_at", "cancel_at", "runs_remaining")
	if a.form.Text("starts_at") != "" {
		say("started", s, "starts_at")
	}
	for _, item := range a.items {
		say(fmt.Sprintf("%d x %s at %s", item.Quantity, plain(item.SKUCode), money.Format(item.Unit, s.CurrencyCode)), item, "name", "runs_remaining")
	}
	if a.method != nil {
		say("paid by "+plain(cmp.Or(a.method.Name, a.method.SourceType)), cmp.Or(a.card, &resources.CustomerPaymentSource{}), "customer_token", "payment_source_token", "expires_at")
	}
	for i, what := range []string{"shipping", "billing"} {
		if a.addresses[i] != nil {
			say(what, a.addresses[i], intake.AddressFields...)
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
