package transfer

import (
	"cmp"
	"encoding/json"
	"maps"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/sheet"
	"rondo/service/unit"
)

// exportRow is the cells of a row, by column.
type exportRow struct {
	role  schema.Role
	cells map[string]json.RawMessage
}

func (row exportRow) set(name string, value any) {
	if value != "" {
		row.cells[name], _ = json.Marshal(value) // Plain values cannot fail.
	}
}

// copy takes the fields that the caller may read. An amount goes in major units.
func (row exportRow) copy(record schema.Record, columns ...column) {
	for _, col := range columns {
		f := record.Kind().Field(col.field)
		amount, isNumber := f.Get(record).(int64)
		if _, isAmount := f.Amount(); isAmount && isNumber {
			row.cells[col.name] = json.RawMessage(money.Plain(amount, record.Kind().Field("currency_code").Text(record)))
		} else if f.Readers.Has(row.role) {
			row.cells[col.name] = f.Encode(f.Get(record))
		}
	}
}

// exportSubscriptions writes a row for each item, and one for a subscription that has none.
func exportSubscriptions(c *change.Change, w *sheet.Writer, page []schema.Record) {
	for _, s := range schema.Typed[*resources.Subscription](page) {
		held := ledger.Read(c, s).Holdings()
		shared, own := exportTerms(c, s), items.Of(c, s)
		exportRelated(c, shared, s)
		for i := range max(len(own), 1) {
			row := exportRow{shared.role, maps.Clone(shared.cells)}
			if i < len(own) {
				row.copy(own[i], itemColumns...)
				row.copy(own[i], column{"sku_code", "sku_code"}, column{"fixed_price", "fixed_price"}, column{"plan", "plan_terms"})
				row.copy(own[i], column{"rondo_offer_taken", "offer_taken"})
				if own[i].FixedPrice && own[i].Scaled {
					row.set("fixed_price", scaledPrice)
				}
				if items.UsagePlan(c, own[i]) != nil {
					row.set("rondo_usage_from", schema.FormatTime(s.UnrecordedFrom(own[i])))
				}
				if s.Ledgered {
					row.set("rondo_paid", exportPaid(c, s, own, i, held))
				}
			}
			values := make([]json.RawMessage, len(intake.Columns))
			for place, name := range intake.Columns {
				values[place] = row.cells[name]
			}
			w.Write(values)
		}
	}
}

func exportTerms(c *change.Change, s *resources.Subscription) exportRow {
	row := exportRow{c.Who.Role, map[string]json.RawMessage{}}
	row.copy(s, subscriptionColumns...)
	for _, name := range []string{
		"frequency", "currency_code", "status", "place_target_order",
		"next_run_at", "starts_at", "expires_at", "pause_at", "resume_at", "cancel_at", "cancelled_at", "paid_through_at",
	} {
		row.copy(s, column{name, name})
	}
	if s.StatusReason.ShopsToLift() {
		row.set("status", s.StatusReason)
	} else if s.Status == resources.Cancelled {
		delete(row.cells, "runs_remaining")
	}
	row.copy(s, column{"anchor_at", "anchor"})
	row.set("reference", cmp.Or(s.Reference, s.Number))
	row.set("time_zone", s.Zone(catalogue.ModelOf(c, s)))
	row.set("installments", s.Installment()-1)
	row.set("rondo_id", s.ID)
	row.set("rondo_number", s.Number)
	return row
}

// exportRelated adds a subscription's market and methods by name, its card and its addresses.
func exportRelated(c *change.Change, row exportRow, s *resources.Subscription) {
	if market := unit.Get[*resources.Market](c, s.MarketID); market != nil {
		row.set("market", cmp.Or(market.Code, market.Name))
	}
	if method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID); method != nil {
		row.set("payment_method", cmp.Or(method.Name, method.SourceType))
	}
	if method := unit.Get[*resources.ShippingMethod](c, s.ShippingMethodID); method != nil {
		row.set("shipping_method", method.Name)
	}
	if customer := unit.Get[*resources.Customer](c, s.CustomerID); customer != nil && customer.UsersCount > 0 {
		row.copy(customer, usersColumn)
	}
	if card := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID); card != nil {
		row.copy(card, cardColumns...)
		row.copy(card, column{"payment_source_expires_at", "expires_at"})
	}
	for prefix, id := range map[string]string{"shipping_": s.ShippingAddressID, "billing_": s.BillingAddressID} {
		if address := unit.Get[*resources.Address](c, id); address != nil {
			for _, name := range intake.AddressFields {
				row.copy(address, column{prefix + name, name})
			}
		}
	}
}
