package transfer

import (
	"cmp"
	"fmt"
	"maps"
	"strings"
	"time"
	"unique"

	"github.com/shopspring/decimal"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/renewals"
)

// stated is what a file says of a subscription's next order. Its tax is what is added to the prices.
type stated struct{ total, items, shipping, tax, fees int64 }

// readStated returns nil for a row of an export, and for one that has neither a total nor its prices.
func readStated(im *imported) *stated {
	figure := func(column string) int64 { return *cmp.Or(im.form.Figure(column, im.s.CurrencyCode), new(int64)) }
	s := &stated{shipping: figure("order_shipping"), tax: max(figure("order_tax")-im.taxInPrices, 0), fees: figure("order_fees")}
	for _, item := range im.items {
		s.items += item.Quantity * item.Unit // One that is too large has its fault.
	}
	if rate := im.form.Percent("order_tax_percent"); rate != nil {
		s.tax += decimal.NewFromInt(s.items).Mul(*rate).Shift(-2).Round(0).IntPart()
	}
	total := im.form.Figure("order_total", im.s.CurrencyCode)
	if im.RondoID != "" || total == nil && im.unpriced {
		return nil
	}
	s.total = *cmp.Or(total, new(s.items+s.shipping+s.tax+s.fees))
	return s
}

// explain says why an order has another total.
func (s *stated) explain(o *resources.Order) string {
	if beside := s.total - s.items; beside != 0 && s.shipping == 0 && s.tax == 0 && s.fees == 0 {
		format := func(amount int64) string { return money.Format(amount, o.CurrencyCode) }
		return fmt.Sprintf("the file's total has %s beside its items, and does not say for what; here shipping is %s, tax %s and fees %s",
			format(beside), format(o.Shipping), format(o.TotalWithTaxes-o.Total), format(o.PaymentFee))
	}
	var reasons []string
	for _, part := range []struct {
		what         string
		ours, theirs int64
	}{
		{"the items are", o.Subtotal + o.Adjustment, s.items}, {"shipping is", o.Shipping, s.shipping}, {"tax is", o.TotalWithTaxes - o.Total, s.tax}, {"fees are", o.PaymentFee, s.fees},
		{"discounts and credit are", o.Subtotal + o.Adjustment + o.Shipping + o.PaymentFee - o.Total, 0},
	} {
		if part.ours != part.theirs {
			reasons = append(reasons, fmt.Sprintf("%s %s here and %s in the file", part.what, money.Format(part.ours, o.CurrencyCode), money.Format(part.theirs, o.CurrencyCode)))
		}
	}
	if parts := s.items + s.shipping + s.tax + s.fees; parts != s.total {
		reasons = append(reasons, "the file's items, shipping, tax and fees come to "+money.Format(parts, o.CurrencyCode)+", and not to its total")
	}
	return strings.Join(reasons, "; ")
}

// summary is an ImportSummary as it grows.
type summary struct {
	resources.ImportSummary
	all, ending, waiting *resources.Figures
}

// newSummary has the coming charges only with ahead true, as they take a while to work out.
func newSummary(now time.Time, ahead bool) *summary {
	sum := &summary{all: resources.NewFigures(now), ending: resources.NewFigures(now), waiting: resources.NewFigures(now)}
	sum.Differences = []resources.ImportDifference{}
	if ahead {
		sum.ImportCharges = &resources.ImportCharges{Charges: map[string]int64{}}
	}
	return sum
}

// add makes a batch's new subscriptions in a trial, and prices them as a renewal would.
func (sum *summary) add(c *change.Change, batch []*imported) error {
	insertAll(c, batch)
	c.TakeEvents()
	byCustomer := map[string][]*resources.Subscription{}
	for _, im := range batch {
		if !im.isNew() {
			continue
		}
		sum.count(c, im)
		if im.runsAgain() {
			sum.compare(c, im)
		}
		if sum.ImportCharges != nil {
			byCustomer[im.s.CustomerID] = append(byCustomer[im.s.CustomerID], im.s)
		}
	}
	for _, related := range byCustomer {
		err := renewals.Rehearse(c, related, c.Now.AddDate(0, 0, resources.ImportDays), func(o *resources.Order) {
			sum.Orders++
			sum.Charges[o.CurrencyCode] += o.TotalWithTaxes
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (im *imported) runsAgain() bool { return runsAgain(im.s) }

// runsAgain reports whether a subscription has a run before its end.
func runsAgain(s *resources.Subscription) bool {
	return s.Status != resources.Cancelled && !resources.Reached(s.EndsAt(), s.NextRunAt)
}

func (sum *summary) count(c *change.Change, im *imported) {
	addTo := func(figures *resources.Figures, s resources.Subscription) {
		figures.UseModel(catalogue.ModelOf(c, &s))
		for _, item := range im.items {
			figures.LeaveOut(item)
		}
		figures.Add(&s)
	}
	addTo(sum.all, *im.s)
	switch s := *im.s; {
	case s.Status == resources.Pending:
		s.Status = resources.Active
		addTo(sum.waiting, s)
	case !im.runsAgain():
		addTo(sum.ending, s)
	}
}

func (sum *summary) compare(c *change.Change, im *imported) {
	difference := resources.ImportDifference{Reference: im.Reference, CustomerEmail: im.s.CustomerEmail, CurrencyCode: im.s.CurrencyCode, InFile: im.s.Subtotal}
	if im.stated != nil {
		difference.InFile = im.stated.total
	}
	switch o, obstacle := renewals.Quote(c, im.s); {
	case obstacle != nil:
		difference.Reason = "its order cannot be filled: " + detailOf(obstacle)
	case im.stated == nil || o.TotalWithTaxes == im.stated.total:
		return
	default:
		difference.Total, difference.Reason = o.TotalWithTaxes, im.stated.explain(o)
	}
	difference.Reason = unique.Make(difference.Reason).Value() // Most are alike.
	sum.Differences = append(sum.Differences, difference)
}

func detailOf(err error) string {
	if problems := problem.Of(err); problems != nil {
		return problems[0].Detail
	}
	return err.Error()
}

func (sum *summary) total() *resources.ImportSummary {
	revenueOf := func(figures *resources.Figures) map[string]int64 {
		figures.Total()
		maps.DeleteFunc(figures.Recurring, func(_ string, amount int64) bool { return amount == 0 })
		return figures.Recurring
	}
	sum.ByStatus, sum.DifferenceCount = sum.all.ByStatus, int64(len(sum.Differences))
	sum.Recurring, sum.Ending, sum.Waiting = revenueOf(sum.all), revenueOf(sum.ending), revenueOf(sum.waiting)
	return &sum.ImportSummary
}
