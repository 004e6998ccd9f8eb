package service

import (
	"cmp"
	"encoding/json"
	"maps"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/sheet"
	"rondo/service/unit"
)

// exported is the cells of a row, by column.
type exported struct {
	role  schema.Role
	cells map[string]json.RawMessage
}

func (e exported) set(column string, value any) {
	if value != "" {
		e.cells[column], _ = json.Marshal(value) // A text, a number or a boolean cannot fail.
	}
}

// copy takes a field that the caller may read. An amount goes in major units.
func (e exported) copy(column string, record schema.Record, field string) {
	f := record.Kind().Field(field)
	amount, isNumber := f.Get(record).(int64)
	if _, isAmount := f.Amount(); isAmount && isNumber {
		e.cells[column] = json.RawMessage(money.Plain(amount, record.Kind().Field("currency_code").Text(record)))
	} else if f.Readers.Has(e.role) {
		e.cells[column] = f.Encode(f.Get(record))
	}
}

// exportSubscriptions writes a row for each item.
func (c *change) exportSubscriptions(w *sheet.Writer, page []schema.Record) {
	c.preload(page, "order_subscription_items", "shipping_address", "billing_address", "customer_payment_source")
	for _, record := range page {
		s, _ := record.(*resources.Subscription)
		shared, items := c.exportedTerms(s), c.itemsOf(s)
		for i := range max(len(items), 1) {
			row := exported{shared.role, maps.Clone(shared.cells)}
			if i < len(items) {
				for _, pair := range append(importedItemFields, [2]string{"sku_code", "sku_code"}, [2]string{"fixed_price", "fixed_price"}, [2]string{"plan", "plan_terms"}) {
					row.copy(pair[0], items[i], pair[1])
				}
			}
			values := make([]json.RawMessage, len(intake.Columns))
			for place, column := range intake.Columns {
				values[place] = row.cells[column]
			}
			w.Write(values)
		}
	}
}

func (c *change) exportedTerms(s *resources.Subscription) exported {
	e := exported{c.who.Role, map[string]json.RawMessage{}}
	for _, pair := range importedFields {
		e.copy(pair[0], s, pair[1])
	}
	for _, name := range []string{"frequency", "currency_code", "status", "place_target_order", "next_run_at", "starts_at", "expires_at", "pause_at", "resume_at", "cancel_at", "cancelled_at", "paid_through_at"} {
		e.copy(name, s, name)
	}
	if s.StatusReason == resources.Suspended {
		e.set("status", s.StatusReason)
	} else if s.Status == resources.Cancelled {
		delete(e.cells, "runs_remaining")
	}
	e.copy("anchor_at", s, "anchor")
	e.set("reference", cmp.Or(s.Reference, s.Number))
	e.set("time_zone", s.Zone(c.termsOf(s)))
	e.set("installments", s.Installment()-1)
	e.set("rondo_id", s.ID)
	e.set("rondo_number", s.Number)
	if market := unit.Get[*resources.Market](c, s.MarketID); market != nil {
		e.set("market", cmp.Or(market.Code, market.Name))
	}
	if method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID); method != nil {
		e.set("payment_method", cmp.Or(method.Name, method.SourceType))
	}
	if method := unit.Get[*resources.ShippingMethod](c, s.ShippingMethodID); method != nil {
		e.set("shipping_method", method.Name)
	}
	if card := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID); card != nil {
		for column, field := range map[string]string{
			"customer_token": "customer_token", "payment_source_token": "payment_source_token", "payment_source_name": "name", "payment_source_expires_at": "expires_at",
		} {
			e.copy(column, card, field)
		}
	}
	for prefix, id := range map[string]string{"shipping_": s.ShippingAddressID, "billing_": s.BillingAddressID} {
		if address := unit.Get[*resources.Address](c, id); address != nil {
			for _, name := range intake.AddressFields {
				e.copy(prefix+name, address, name)
			}
		}
	}
	return e
}
