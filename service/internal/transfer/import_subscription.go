package transfer

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// readSubscription works out an imported subscription's records, and notes every fault.
func (job *importJob) readSubscription(c *change.Change, im *imported) {
	form := im.form
	market, why := namedMarket(c, cmp.Or(job.MarketCode, form.Text("market")))
	if market == nil {
		form.Refuse("market", "%s", why)
		return
	}
	s := subscriptionIn(c, market, form)
	im.s = s
	readCells(form, s, subscriptionColumns...)
	s.Carried = *cmp.Or(form.Amount("installments", ""), new(int64(1)))
	readStatus(form, s)
	job.readDates(c, form, s)
	im.addresses = [2]*resources.Address{readAddress(form, "shipping_"), readAddress(form, "billing_")}
	for _, row := range im.rows {
		// An export has one row without an item for a subscription that has none left.
		if row.Text("sku_code") != "" || im.RondoID == "" {
			item := readItem(c, row, s)
			im.items, im.paid = append(im.items, item), append(im.paid, readPaid(row, s, item))
		}
	}
	if err := s.Retotal(im.items); err != nil || len(im.items) > resources.MaxLines {
		form.Refuse("reference", "has a total that is too large, or more than %d rows", resources.MaxLines)
	}
	readShippingMethod(c, form, s)
	readPayment(c, im)
}

// namedMarket returns the market with a code or a name, or with neither the only one, or else what is wrong.
func namedMarket(c *change.Change, code string) (*resources.Market, string) {
	markets := unit.Every[*resources.Market](c)
	if len(markets) == 0 {
		return nil, "needs a market, and the shop has none; create one first"
	}
	return named(markets, code, "market", func(m *resources.Market) []string { return []string{m.Code, m.Name} })
}

// subscriptionIn returns a subscription on a market's terms, at the frequency of a form.
func subscriptionIn(c *change.Change, market *resources.Market, form intake.Form) *resources.Subscription {
	s, list := schema.New[*resources.Subscription](), catalogue.PriceListOf(c, market.ID)
	s.MarketID, s.ModelID = market.ID, market.SubscriptionModelID
	s.CurrencyCode, s.TaxIncluded = list.CurrencyCode, list.TaxIncluded
	s.RenewalAlertPeriod = catalogue.ModelOf(c, s).RenewalAlertPeriod
	s.Frequency, s.PlaceTargetOrder = form.Frequency(), form.Flag("place_target_order", true)
	if offered, err := catalogue.MarketModel(c, market.ID).Offered(s.Frequency); err == nil {
		s.Frequency = offered
	}
	if currency := form.Text("currency_code"); currency != "" && !strings.EqualFold(currency, s.CurrencyCode) {
		form.Refuse("currency_code", "is not the market's currency, %s; import it into another market", s.CurrencyCode)
	}
	return s
}

func readStatus(form intake.Form, s *resources.Subscription) {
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

// readAddress returns nil if all the columns with a prefix are empty.
func readAddress(form intake.Form, prefix string) *resources.Address {
	if !slices.ContainsFunc(intake.AddressFields, func(name string) bool { return form.Text(prefix+name) != "" }) {
		return nil
	}
	address := &resources.Address{}
	for _, name := range intake.AddressFields {
		readCells(form, address, column{prefix + name, name})
	}
	return address
}

func readShippingMethod(c *change.Change, form intake.Form, s *resources.Subscription) {
	name := form.Text("shipping_method")
	if name == "" {
		return
	}
	open := slices.DeleteFunc(unit.Every[*resources.ShippingMethod](c), func(m *resources.ShippingMethod) bool { return !m.OpenTo(s.MarketID, s.CurrencyCode) })
	method, why := named(open, name, "shipping method", func(m *resources.ShippingMethod) []string { return []string{m.Name} })
	if method != nil {
		s.ShippingMethodID = method.ID
	} else if s.Status != resources.Cancelled {
		form.Refuse("shipping_method", "%s", why)
	}
}
