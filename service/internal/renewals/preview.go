package renewals

import (
	"context"
	"slices"
	"strconv"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// maxPreviewSteps bounds a preview, which an hourly relative could make endless.
const maxPreviewSteps = 50_000

// Quote works out a subscription's next order, whatever its status, and changes nothing. The error is why it could not be filled.
func Quote(c *change.Change, s *resources.Subscription) (*resources.Order, error) {
	d, err := priceOrder(c, []*cycle{{s: s, run: &resources.Run{}, items: items.Of(c, s)}})
	if err != nil {
		return nil, err
	}
	return d.Order, catalogue.CheckListed(c, d.Lines)
}

// Rehearse plays some subscriptions that have no other relatives forward until a time, and tells of each order. Its change must be thrown away.
func Rehearse(c *change.Change, related []*resources.Subscription, until time.Time, report func(*resources.Order)) error {
	return projection{
		c: c, related: related,
		goesOn: func(next time.Time) bool { return !next.After(until) },
		report: func(d orders.Draft) { report(d.Order) },
	}.play()
}

// Charges plays a subscription that has no relatives forward, and returns its orders until there are enough. Its change must be thrown away.
func Charges(c *change.Change, s *resources.Subscription, enough func([]resources.Charge) bool) (charges []resources.Charge, err error) {
	steps := 0
	err = projection{
		c: c, related: []*resources.Subscription{s},
		goesOn: func(time.Time) bool {
			steps++
			return !enough(charges) && steps < maxPreviewSteps
		},
		report: func(d orders.Draft) {
			if o := d.Order; !o.Extra {
				own := o.TotalWithTaxes - o.CarriedIn + o.CarriedOut
				charges = append(charges, resources.Charge{At: c.Now, Total: own, Frequency: s.Frequency, Carried: o.CarriedOut > 0, Credited: o.Adjustment != 0})
			}
		},
	}.play()
	return charges, err
}

// Preview returns up to n coming runs of a subscription, as the workers will do them if every one is paid and in stock.
func Preview(ctx context.Context, shop *change.Shop, id string, n int) ([]*resources.UpcomingRun, error) {
	return PreviewIn(shop.Sketch(ctx, access.System), id, n)
}

// PreviewIn is Preview for the shop as a change has left it. That change must be thrown away, and loses its events.
func PreviewIn(c *change.Change, id string, n int) ([]*resources.UpcomingRun, error) {
	subject, now := unit.Get[*resources.Subscription](c, id), c.Now
	if subject == nil {
		return nil, c.Result(change.NotFound(resources.Subscriptions, id))
	}
	related := affecting(c, subject)
	c.LeaveUnread(resources.Subscriptions, "parent_subscription_id", schema.IDsOf(related)...) // Other children cannot matter.
	var runs []*resources.UpcomingRun
	steps := 0
	err := projection{
		c: c, related: related,
		goesOn: func(time.Time) bool {
			steps++
			return len(runs) < n && !subject.DueAt.IsZero() && steps < maxPreviewSteps
		},
		report: func(d orders.Draft) {
			if d.Order.Extra || !slices.ContainsFunc(d.Lines, func(l *resources.LineItem) bool { return l.SubscriptionID == id }) {
				return
			}
			run := resources.NewUpcomingRun(d.Order, d.Lines, c.Now)
			run.ID, run.SubscriptionID = id+"-"+strconv.FormatInt(subject.Cycles, 10), id
			run.MayChange = catalogue.ModelOf(c, subject).BeforeRunURL != "" || payments.SetsTotal(c, subject.PaymentMethodID)
			run.CreatedAt, run.UpdatedAt = now, now
			runs = append(runs, run)
		},
	}.play()
	return runs[:min(n, len(runs))], c.Result(err)
}
