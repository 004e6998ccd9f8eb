package release

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"rondo/fixtures"
)

// Repoint gives every gateway and webhook of a recorded shop the URL of a server that the caller runs.
// It must come before any worker starts: the stored ports may be someone else's by now.
func Repoint(b *fixtures.Builder, gatewayURL, webhookURL string) {
	for _, gateway := range b.Get("/api/external_gateways?page[size]=200").Data {
		urls := fixtures.Fields{}
		for _, operation := range []string{"authorize", "capture", "void", "refund", "token"} {
			if gateway.Text(operation+"_url") != "" {
				urls[operation+"_url"] = gatewayURL + "/" + operation
			}
		}
		b.Update(gateway, urls)
	}
	for _, webhook := range b.Get("/api/webhooks?page[size]=200").Data {
		b.Update(webhook, fixtures.Fields{"callback_url": webhookURL})
	}
}

// PlayFuture lets six months pass in a shop whose gateway takes every card. It returns a line for each order that was
// made or changed, and for how each subscription, membership and stock item ends up. Ids and numbers differ
// from one play to the next, so no line has one.
func PlayFuture(b *fixtures.Builder) ([]string, error) {
	began, err := time.Parse(time.RFC3339, b.One("/api/clock").Text("now"))
	if b.Err != nil {
		return nil, b.Err
	}
	if err != nil {
		return nil, err
	}
	before := orderLines(b)
	b.SetClock(began.AddDate(0, 6, 0).Format(time.RFC3339), false)

	lines := slices.Concat(Without(orderLines(b), before), outcomeLines(b))
	slices.Sort(lines)
	return lines, b.Err
}

// Without takes one line out for each of the others, so a line that is there twice still shows.
func Without(lines, others []string) []string {
	left := slices.Clone(lines)
	for _, other := range others {
		i := slices.Index(left, other)
		if i >= 0 {
			left = slices.Delete(left, i, i+1)
		}
	}
	return left
}

func orderLines(b *fixtures.Builder) []string {
	var lines []string
	for _, page := range pagesOf(b, "/api/orders?include=line_items,authorizations,captures") {
		for _, order := range page.Data {
			parts := slices.Concat(
				spellEach(page.Related(order, "line_items"), "line", "sku_code quantity total_amount_cents discount_amount_cents tax_amount_cents"),
				spellEach(page.Related(order, "authorizations"), "authorization", "succeeded amount_cents"),
				spellEach(page.Related(order, "captures"), "capture", "succeeded amount_cents"),
			)
			head := spell(order, "order", "created_at customer_email status payment_status placed_at subtotal_amount_cents discount_amount_cents "+
				"adjustment_amount_cents shipping_amount_cents total_tax_amount_cents total_amount_with_taxes_cents")
			lines = append(lines, head+" | "+strings.Join(parts, " | "))
		}
	}
	return lines
}

func outcomeLines(b *fixtures.Builder) []string {
	var lines []string
	for _, page := range pagesOf(b, "/api/order_subscriptions?include=order_subscription_items") {
		for _, subscription := range page.Data {
			head := spell(subscription, "subscription", "reference status status_reason past_due occurrencies next_run_at paid_through_at credit_amount_cents")
			items := spellEach(page.Related(subscription, "order_subscription_items"), "item", "sku_code quantity unit_amount_cents unbilled_usage")
			lines = append(lines, head+" | "+strings.Join(items, " | "))
		}
	}
	return slices.Concat(lines,
		spellEach(b.Get("/api/memberships?page[size]=200").Data, "membership", "created_at group status expires_at"),
		spellEach(b.Get("/api/stock_items?page[size]=200").Data, "stock", "sku_code quantity"),
	)
}

func spellEach(records []*fixtures.Resource, noun, attributes string) []string {
	var lines []string
	for _, r := range records {
		lines = append(lines, spell(r, noun, attributes))
	}
	slices.Sort(lines)
	return lines
}

// spell writes attributes under short names, as in "line sku_code=TEA total=900".
func spell(r *fixtures.Resource, noun, attributes string) string {
	short := strings.NewReplacer("_amount", "", "_cents", "")
	words := []string{noun}
	for name := range strings.FieldsSeq(attributes) {
		words = append(words, fmt.Sprintf("%s=%s", short.Replace(name), r.Text(name)))
	}
	return strings.Join(words, " ")
}
