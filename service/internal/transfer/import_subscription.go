package transfer

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// readSubscription works out an imported subscription's records, and notes every fault.
func (job *importJob) readSubscription(c *change.Change, im *imported) {
	form := im.form
	market, why := job.marketOf(c, form.Text)
	if market == nil {
		form.Refuse("market", "%s", why)
		return
	}
	s := subscriptionIn(c, market, form)
	im.s = s
	if im.email() == "" && form.Text("customer_id") != "" {
		form.Refuse("customer_email", "must be filled in; or give a file that has the email of customer %s, with --customers FILE", problem.Clip(form.Text("customer_id")))
	}
	readCells(form, s, subscriptionColumns...)
	readCells(form, &im.buyer, usersColumn)
	s.Carried = *cmp.Or(form.Amount("installments", ""), new(int64(1)))
	readStatus(form, s)
	if s.RanOut() && s.Status != resources.Cancelled {
		form.Refuse("runs_remaining", "must be at least 1, unless the status is cancelled")
	}
	if im.payer.Paused && s.Status == resources.Active {
		s.Status, s.StatusReason = resources.Inactive, resources.Paused
		form.Supply("given", "true")
	}
	job.readDates(c, im)
	s.AwaitingFirstPayment = s.UnpaidElsewhere()
	job.readAddresses(im)
	for _, row := range im.rows {
		// An export has one row without an item for a subscription that has none left.
		if row.Text("sku_code") != "" || im.RondoID == "" {
			job.readItems(c, im, row)
		}
		im.notices = append(im.notices, row.Notices()...)
	}
	im.notices = append(im.notices, form.Notices()...)
	im.stated = readStated(im)
	if err := s.Retotal(im.items); err != nil || len(im.items) > resources.MaxLines {
		form.Refuse("reference", "has a total that is too large, or more than %d rows", resources.MaxLines)
	}
	readShippingMethod(c, form, s)
	job.readPayment(c, im)
	if err := resources.CheckTypes(im.method.Asks(), s.PaymentFields); err != nil {
		form.Refuse("payment_fields", "%v", err)
	}
}

// marketOf returns the market of a subscription, or else what is wrong. If none is named, its currency may tell.
func (job *importJob) marketOf(c *change.Change, text func(column string) string) (*resources.Market, string) {
	code := cmp.Or(job.MarketCode, text("market"))
	if code == "" {
		inCurrency := slices.DeleteFunc(c.Markets(), func(m *resources.Market) bool {
			return !strings.EqualFold(catalogue.PriceListOf(c, m.ID).CurrencyCode, text("currency_code"))
		})
		if len(inCurrency) == 1 {
			return inCurrency[0], ""
		}
	}
	return namedMarket(c, code)
}

// namedMarket returns the market with a code or a name, or with neither the only one, or else what is wrong.
func namedMarket(c *change.Change, code string) (*resources.Market, string) {
	markets := c.Markets()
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
	form.CheckCurrency(s.CurrencyCode)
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
