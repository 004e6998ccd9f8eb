package service

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/unit"
)

// take checks a cell by the rules of a record's field, and sets that.
func take(form intake.Form, column string, record schema.Record, field string) {
	f, text := record.Kind().Field(field), form.Text(column)
	var value any
	var err error
	switch _, isAmount := f.Amount(); {
	case text == "" && (f.Rules.Required || slices.Contains(intake.Required, column)):
		form.Refuse(column, "must be filled in")
		return
	case text == "":
		return
	case f.Type == schema.Int:
		currency := ""
		if isAmount {
			currency = record.Kind().Field("currency_code").Text(record)
		}
		value = *cmp.Or(form.Amount(column, currency), &f.Rules.Min)
	case f.Type == schema.JSON:
		var compact bytes.Buffer
		if json.Compact(&compact, []byte(text)) != nil || text[0] != '{' {
			err = errors.New("must be a JSON object")
		}
		value = compact.String()
	default:
		value, err = f.Parse(text)
	}
	if err != nil {
		form.Refuse(column, "%v", err)
	} else if refusal := f.Check(value); refusal != nil {
		form.Refuse(column, "%s", strings.TrimPrefix(refusal.Detail, strconv.Quote(fmt.Sprint(value))+" "))
	} else if err := f.Set(record, value); err != nil {
		form.Refuse(column, "%v", err)
	}
}

// importedFields gives the columns that are plain fields of a subscription their fields.
var importedFields = [][2]string{
	{"reference", "reference"}, {"customer_email", "customer_email"}, {"runs_remaining", "runs_remaining"}, {"description", "description"},
	{"cancellation_reason", "cancellation_reason"}, {"metadata", "metadata"}, {"credit_amount", "credit_amount_cents"},
	{"platform_fee_amount", "platform_fee_amount_cents"}, {"renewal_alert_period", "renewal_alert_period"},
}

// understand works out an arrival's records, and notes every fault.
func (c *change) understand(job *importing, a *arrival) {
	form := a.form
	market, why := c.importMarket(cmp.Or(job.MarketCode, form.Text("market")))
	if market == nil {
		form.Refuse("market", "%s", why)
		return
	}
	s, list := schema.New[*resources.Subscription](), c.priceListOf(market.ID)
	a.s, s.MarketID, s.ModelID, s.CurrencyCode, s.TaxIncluded = s, market.ID, market.SubscriptionModelID, list.CurrencyCode, list.TaxIncluded
	s.RenewalAlertPeriod, s.Frequency, s.PlaceTargetOrder = c.termsOf(s).RenewalAlertPeriod, form.Frequency(), form.Flag("place_target_order", true)
	if offered, err := c.modelOf(market.ID).Offered(s.Frequency); err == nil {
		s.Frequency = offered
	}
	if currency := form.Text("currency_code"); currency != "" && !strings.EqualFold(currency, s.CurrencyCode) {
		form.Refuse("currency_code", "is not the market's currency, %s; import it into another market", s.CurrencyCode)
	}
	for _, pair := range importedFields {
		take(form, pair[0], s, pair[1])
	}
	s.Carried = *cmp.Or(form.Amount("installments", ""), new(int64(1)))
	understandStatus(form, s)
	c.understandDates(job, form, s)
	for i, prefix := range []string{"shipping_", "billing_"} {
		if slices.ContainsFunc(intake.AddressFields, func(name string) bool { return form.Text(prefix+name) != "" }) {
			a.addresses[i] = &resources.Address{}
			for _, name := range intake.AddressFields {
				take(form, prefix+name, a.addresses[i], name)
			}
		}
	}
	for _, row := range a.rows {
		// An export has one row without an item for a subscription that has none left.
		if row.Text("sku_code") != "" || a.RondoID == "" {
			a.items = append(a.items, c.understandItem(row, s))
		}
	}
	if err := s.Retotal(a.items); err != nil || len(a.items) > resources.MaxLines {
		form.Refuse("reference", "has a total that is too large, or more than %d rows", resources.MaxLines)
	}
	c.understandPayment(a)
}

// importMarket returns the market with a code or a name, or with neither the only one, or else what is wrong.
func (c *change) importMarket(code string) (*resources.Market, string) {
	markets := unit.Every[*resources.Market](c)
	if len(markets) == 0 {
		return nil, "needs a market, and the shop has none; create one first"
	}
	return named(markets, code, "market", func(m *resources.Market) []string { return []string{m.Code, m.Name} })
}

// named finds the one record that goes by a name, in any case, or with no name the only one. Else it says what to write.
func named[R schema.Record](records []R, name, what string, namesOf func(R) []string) (none R, why string) {
	var found []R
	var choices []string
	for _, record := range records {
		names := append(namesOf(record), record.Head().Reference, record.Head().ID)
		if choices = append(choices, cmp.Or(names...)); name == "" || slices.ContainsFunc(names, func(own string) bool { return strings.EqualFold(own, name) }) {
			found = append(found, record)
		}
	}
	if len(found) == 1 {
		return found[0], ""
	} else if len(records) == 0 {
		return none, "needs a " + what + ", and there is none; create one first"
	}
	return none, "does not name one " + what + "; give one of: " + strings.Join(choices, ", ")
}

func understandStatus(form intake.Form, s *resources.Subscription) {
	switch word := strings.ToLower(form.Text("status")); word {
	case "", "active":
		s.Status = resources.Active
	case "draft", "pending":
		s.Status = resources.Status(word)
	case "inactive", "paused":
		s.Status, s.StatusReason = resources.Inactive, resources.Paused
	case "suspended":
		s.Status, s.StatusReason = resources.Inactive, resources.Suspended
	case "cancelled", "canceled":
		s.Status, s.StatusReason = resources.Cancelled, resources.Requested
	default:
		form.Refuse("status", "is not a status; write active, paused, suspended, cancelled, pending or draft")
	}
}

func (c *change) understandDates(job *importing, form intake.Form, s *resources.Subscription) {
	model := c.termsOf(s)
	if s.TimeZone = cmp.Or(form.Text("time_zone"), job.TimeZone); s.TimeZone == model.TimeZone {
		s.TimeZone = ""
	}
	zone, err := schedule.Zone(s.Zone(model))
	if err != nil {
		form.Refuse("time_zone", "is not an IANA time zone such as Europe/Rome")
		return
	}
	at := func(column string) time.Time { return form.Time(column, zone) }
	s.NextRunAt, s.StartsAt, s.ExpiresAt, s.PaidThroughAt = at("next_run_at"), at("starts_at"), at("expires_at"), at("paid_through_at")
	s.PauseAt, s.ResumeAt, s.CancelAt = at("pause_at"), at("resume_at"), at("cancel_at")
	if resumed := s.Status == resources.Inactive && s.PauseAt.IsZero() && resources.Reached(s.ResumeAt, job.began); resumed && job.Overdue != "" {
		s.Status, s.StatusReason, s.ResumeAt = resources.Active, "", time.Time{}
	} else if s.Status != resources.Cancelled && resources.Reached(s.ResumeAt, job.began) {
		form.Refuse("resume_at", "has passed; give a later date, or have it resumed with --overdue run or --overdue skip")
	}
	switch {
	case s.Status == resources.Cancelled:
		s.CancelledAt = at("cancelled_at")
		s.NextRunAt, s.PauseAt, s.ResumeAt, s.StartsAt = time.Time{}, time.Time{}, time.Time{}, cmp.Or(s.StartsAt, c.Now)
		return
	case s.NextRunAt.IsZero():
		form.Refuse("next_run_at", "must be filled in, unless the status is cancelled")
		return
	case s.Status == resources.Active && s.NextRunAt.Before(job.began) && job.Overdue == "":
		form.Refuse("next_run_at", "has passed; give a later date, or say what to do with --overdue run or --overdue skip")
	case s.StartsAt.After(s.NextRunAt) && form.Text("anchor_at") == "":
		form.Refuse("starts_at", "is after next_run_at; correct one of them")
	case resources.Reached(s.ExpiresAt, job.began):
		form.Refuse("expires_at", "has passed; give a later date, or the status cancelled")
	}
	_ = s.Carry(model, at("anchor_at"), job.Overdue == "skip", job.began) // Only a frequency that has its fault already can fail it.
}

func (c *change) understandItem(row intake.Form, s *resources.Subscription) *resources.SubscriptionItem {
	item := &resources.SubscriptionItem{Goods: resources.Goods{CurrencyCode: s.CurrencyCode}}
	take(row, "sku_code", item, "sku_code")
	item.Describe(unit.First[*resources.SKU](c, "code", item.SKUCode), false)
	item.Take(c.importedPlan(row, item, s))
	if item.StartPlan(resources.PlanTerms{}); row.Text("plan") != "" {
		item.RunsRemaining, item.FirstOrder = nil, item.Terms != nil && s.Carried == 0
	}
	for _, pair := range importedItemFields {
		take(row, pair[0], item, pair[1])
	}
	item.FixedPrice = row.Text("unit_amount") != "" && row.Flag("fixed_price", true)
	if price := c.priceOf(item.SKUID, s.MarketID); row.Text("unit_amount") != "" || item.Terms != nil {
		return item
	} else if price != nil {
		item.Unit = price.Amount
	} else {
		row.Refuse("sku_code", "has no price in this market; add one, or give unit_amount")
	}
	return item
}

var importedItemFields = [][2]string{
	{"quantity", "quantity"}, {"name", "name"}, {"unit_amount", "unit_amount_cents"}, {"item_runs_remaining", "runs_remaining"},
	{"item_metadata", "metadata"}, {"unbilled_usage", "unbilled_usage"},
}

// importedPlan returns the terms that an export wrote. A row from elsewhere takes its SKU's plan, past any introductory offer.
func (c *change) importedPlan(row intake.Form, item *resources.SubscriptionItem, s *resources.Subscription) (terms *resources.PlanTerms) {
	if text := row.Text("plan"); text != "" && json.Unmarshal([]byte(text), &terms) != nil {
		row.Refuse("plan", "is not a plan as an export writes it; leave it empty to take the SKU's plan")
		return nil
	}
	for t := terms; t != nil; t = t.Next {
		if !t.Sound() {
			row.Refuse("plan", "has a price or a frequency that cannot be; leave it empty to take the SKU's plan")
			return nil
		}
		t.SKUID, t.PlanID = "", ""
		if sku := unit.First[*resources.SKU](c, "code", t.SKUCode); sku != nil {
			t.SKUID = sku.ID
		}
		if plans := c.plansFor(t.SKUID, s.MarketID, t.Frequency); len(plans) == 1 && plans[0].NextID == "" {
			t.PlanID = plans[0].ID
		}
	}
	if plans := c.plansFor(item.SKUID, s.MarketID, s.Frequency); len(plans) > 0 && row.Text("plan") == "" && row.Text("fixed_price") == "" {
		var err error
		if terms, err = c.standingTerms(plans[0]); err != nil {
			row.Refuse("sku_code", "cannot take its plan: %s", problem.Of(err)[0].Detail)
		}
	}
	return terms
}

func (c *change) understandPayment(a *arrival) {
	s, form := a.s, a.form
	if name := form.Text("shipping_method"); name != "" {
		open := slices.DeleteFunc(unit.Every[*resources.ShippingMethod](c), func(m *resources.ShippingMethod) bool { return !m.OpenTo(s.MarketID, s.CurrencyCode) })
		if method, why := named(open, name, "shipping method", func(m *resources.ShippingMethod) []string { return []string{m.Name} }); method != nil {
			s.ShippingMethodID = method.ID
		} else if s.Status != resources.Cancelled {
			form.Refuse("shipping_method", "%s", why)
		}
	}
	var why string
	a.method, why = named(c.paymentMethodsOf(s.MarketID), form.Text("payment_method"), "payment method", func(m *resources.PaymentMethod) []string { return []string{m.Name, m.SourceType} })
	if a.method == nil {
		if s.Status != resources.Cancelled && (a.RondoID == "" || form.Text("payment_method") != "") {
			form.Refuse("payment_method", "%s", why)
		}
		return
	}
	if s.PaymentMethodID = a.method.ID; form.Text("payment_source_token") != "" {
		a.card = &resources.CustomerPaymentSource{Name: a.method.Name, PaymentMethodID: a.method.ID, ExpiresAt: form.Time("payment_source_expires_at", time.UTC)}
		take(form, "payment_source_name", a.card, "name")
		take(form, "customer_token", a.card, "customer_token")
		if take(form, "payment_source_token", a.card, "payment_source_token"); a.card.Validate() != nil {
			form.Refuse("payment_source_token", "is a card number, which Rondo never takes; give the gateway's token")
			a.faults[len(a.faults)-1].Value = "****"
		}
	}
	switch chargeable := a.method.Offline() || a.card.Pays(a.method); {
	case chargeable && s.Status == resources.Pending:
		form.Refuse("status", "means that it waits for a card, and it has a way to be paid; write active or paused")
	case chargeable || s.Status != resources.Active:
	case a.card == nil:
		form.Refuse("payment_source_token", "leaves no card to charge; give the gateway's token, or the status pending")
	default:
		form.Refuse("customer_token", "must be the Stripe customer that has the card")
	}
}
