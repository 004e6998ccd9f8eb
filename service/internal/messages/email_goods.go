package messages

import (
	"cmp"
	"regexp"
	"slices"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
	"rondo/store"
)

// good is a line of an order, or an item of a subscription.
type good struct {
	resources.Goods
	metadata schema.Object
	// aside is true of what only comes along: an add-on, or something that is ordered once.
	aside bool
	// forUsers is true of a line for the customer's users, which is no product.
	forUsers bool
	// short is true of a one-off in a coming order that is out of stock today.
	short bool
}

func goodOfItem(item *resources.SubscriptionItem) good {
	once := item.Terms == nil && item.RunsRemaining != nil && *item.RunsRemaining == 1
	return good{Goods: item.Goods, metadata: item.Metadata, aside: item.ParentID != "" || once}
}

func goodsOfItems(c *change.Change, s *resources.Subscription) (goods []good) {
	for _, item := range items.Of(c, s) {
		goods = append(goods, goodOfItem(item))
	}
	return goods
}

func goodsOfLines(lines []*resources.LineItem) (goods []good) {
	for _, line := range lines {
		goods = append(goods, good{Goods: line.Goods, metadata: line.Metadata, aside: line.BesideID != "", forUsers: line.UsersOf != ""})
	}
	return goods
}

// goodsOfRun finds the item of each line of a coming order, for its plan and its metadata.
func goodsOfRun(c *change.Change, run *resources.UpcomingRun) (goods []good) {
	left := map[string][]*resources.SubscriptionItem{}
	for i, line := range run.Items {
		if _, read := left[line.SubscriptionID]; !read {
			left[line.SubscriptionID] = unit.All[*resources.SubscriptionItem](c, "order_subscription_id", line.SubscriptionID)
		}
		g := good{forUsers: run.Lines[i].UsersOf != ""}
		own := left[line.SubscriptionID]
		if at := slices.IndexFunc(own, func(item *resources.SubscriptionItem) bool { return item.SKUCode == line.SKUCode }); at >= 0 {
			g = goodOfItem(own[at])
			g.short = own[at].OneOff && items.Shortage(c, own[at]) != nil
			left[line.SubscriptionID] = slices.Delete(own, at, at+1)
		}
		g.SKUCode, g.Name, g.Quantity, g.Total, g.CurrencyCode = line.SKUCode, line.Name, line.Quantity, line.Total, run.CurrencyCode
		goods = append(goods, g)
	}
	return goods
}

// showNextOrder are the emails that list a subscription's coming order.
var showNextOrder = []string{
	resources.StartedLetter, resources.RenewalComingLetter, resources.TrialEndingEmail, resources.RescheduledEmail, resources.ItemsChangedEmail, resources.PriceChangeEmail,
}

// describeOrder chooses the goods, and the amounts that go with them.
func (d *draft) describeOrder() {
	c, name := d.c, d.e.Letter
	switch {
	case d.order != nil:
		d.describeOwnOrder()
	case d.s == nil:
	case slices.Contains(showNextOrder, name) && d.NextRun != "" && d.nextOrder() != nil:
		d.goods, d.Heading = goodsOfRun(c, d.next), d.say("Your next order")
		d.describeAmounts(d.next)
	default:
		d.goods = goodsOfItems(c, d.s)
		if name != resources.SignInLetter && name != resources.CardExpiringLetter && name != resources.AddressChangedEmail && len(d.goods) > 0 {
			d.Heading = d.say("Your subscription")
		}
		if name == resources.CardNeededLetter || name == resources.CheckoutLetter {
			d.describeQuote()
		}
	}
	d.Metered = d.order == nil && slices.ContainsFunc(d.goods, func(g good) bool { return g.Plan().Metered })
	d.MayChange = d.MayChange || d.Metered && d.Total != ""
	if name == resources.RunFailedLetter && d.order == nil {
		d.Heading = "Its items"
	}
}

func (d *draft) describeOwnOrder() {
	o, lines := d.order, orders.Lines(d.c, d.order)
	d.OrderNumber, d.OrderStatus, d.Unfilled = o.Number, string(o.Status), d.say(locale.Phrase(o.Unfilled))
	if d.e.Letter != resources.AlertLetter {
		d.Heading = d.say("Order {number}", o.Number)
	}
	if d.s == nil {
		d.Metadata = metadataOf(o.Metadata) // A renewal has its subscription's.
	}
	if d.e.Letter == resources.FulfillmentEmail {
		d.goods = goodsOfLines(slices.DeleteFunc(lines, func(line *resources.LineItem) bool { return !fulfils(d.c, d.e.To, line) }))
		return
	}
	d.goods = goodsOfLines(lines)
	d.describeAmounts(resources.NewUpcomingRun(o, lines, d.c.Now))
	d.MayChange = payments.Unpriced(d.c, o)
	if refund := unit.Get[*resources.Refund](d.c, d.e.Told().RefundID); refund != nil {
		d.Refund = d.Locale.Money(refund.Amount, refund.CurrencyCode)
	}
}

// fulfils reports whether a line's plan names an address among its fulfillment_emails.
func fulfils(c *change.Change, address string, line *resources.LineItem) bool {
	plan := unit.Get[*resources.Plan](c, line.PlanID)
	return plan != nil && slices.Contains(plan.FulfillmentEmails, address)
}

// describeQuote says what a subscription that waits for a card would be charged.
func (d *draft) describeQuote() {
	if order, err := renewals.Quote(d.c, d.s); err == nil {
		quote := resources.NewUpcomingRun(order, nil, d.c.Now)
		quote.MayChange = catalogue.ModelOf(d.c, d.s).BeforeRunURL != "" || payments.SetsTotal(d.c, d.s.PaymentMethodID)
		d.describeAmounts(quote)
	}
}

func (d *draft) describeAmounts(order *resources.UpcomingRun) {
	inWords := func(amount int64) string { return d.Locale.Money(amount, order.CurrencyCode) }
	d.Total, d.MayChange = inWords(order.TotalWithTaxes), order.MayChange
	listed := int64(0)
	for _, g := range d.goods {
		listed += g.Total
	}
	for _, sum := range order.Sums(d.Locale) {
		if sum.Included {
			d.IncludedTax = inWords(sum.Amount)
		} else {
			d.Sums = append(d.Sums, mail.Sum{Label: sum.Label, Amount: inWords(sum.Amount)})
		}
	}
	// The two differ where a first order has a fee or a trial that the items do not show.
	if len(d.goods) > 1 && d.Sums != nil || listed != order.Subtotal {
		d.Sums = slices.Insert(d.Sums, 0, mail.Sum{Label: d.say("Subtotal"), Amount: inWords(order.Subtotal)})
	}
}

// describeGoods lists the goods, names them, and takes what their plans have to say.
func (d *draft) describeGoods() {
	var planIDs []string
	for _, g := range d.goods {
		d.Items = append(d.Items, d.itemOf(g))
		plan := unit.Get[*resources.Plan](d.c, g.PlanID)
		if plan != nil && !slices.Contains(planIDs, plan.ID) {
			planIDs = append(planIDs, plan.ID)
			if text := plan.TextFor(d.e.Letter); text != "" && !slices.Contains(d.Own.PlanTexts, text) {
				d.Own.PlanTexts = append(d.Own.PlanTexts, text)
			}
		}
	}
	main := mainOf(d.namesakes())
	d.Product = d.productOf(main)
	d.InPortal = len(main) == 0 || slices.ContainsFunc(main, func(g good) bool {
		plan := unit.Get[*resources.Plan](d.c, g.PlanID)
		return plan == nil || plan.ShowInPortal
	})
}

var uploadedImage = regexp.MustCompile(resources.ImagePath + `[A-Za-z]{26}$`)

func (d *draft) itemOf(g good) mail.Item {
	item := mail.Item{Name: g.NameIn(d.Locale), SKUCode: g.SKUCode, Quantity: g.Quantity, More: &mail.ItemDetails{Metadata: metadataOf(g.metadata)}}
	if sku := unit.Get[*resources.SKU](d.c, g.SKUID); sku != nil {
		item.ImageURL = sku.ImageURL
	}
	// One that was uploaded is found whatever the server's name was then.
	if path := uploadedImage.FindString(item.ImageURL); path != "" {
		item.ImageURL = change.Installation(d.c).PublicURL + path
	}
	switch {
	case d.e.Letter == resources.FulfillmentEmail:
		item.More.Notes = []string{"SKU " + mail.OneLine(g.SKUCode)}
	case g.Plan().Metered && (d.Total == "" || d.Metered && g.Total == 0):
		item.More.Notes = []string{d.say("Billed by usage")}
	default:
		item.Total = d.Locale.Money(g.Total, g.CurrencyCode)
	}
	if g.short {
		item.More.Notes = append(item.More.Notes, d.say("Sold out for now. If it is not back in time, it is left out of the total, and comes with a later order."))
	}
	if plan := unit.Get[*resources.Plan](d.c, g.PlanID); plan != nil {
		for _, field := range plan.Fields {
			if value := item.Metadata()[field.Name]; value != "" {
				item.More.Notes = append(item.More.Notes, mail.OneLine(cmp.Or(field.Label, field.Name))+": "+value)
			}
		}
	}
	return item
}

var newestFirst = []store.Order{{Field: "id", Desc: true}}

// namesakes returns the goods that the email is named for. A subscription whose items have all run out goes by its last order.
func (d *draft) namesakes() []good {
	switch {
	case d.s == nil, d.e.Letter == resources.RenewalComingLetter, d.order != nil && d.e.Letter != resources.CancelledLetter:
		return d.goods
	case d.e.Letter == resources.PriceChangeEmail:
		var goods []good
		for _, price := range standingPrices(d.c, d.e, d.s) {
			goods = append(goods, good{Goods: unit.Get[*resources.SubscriptionItem](d.c, price.ItemID).Goods})
		}
		return goods
	}
	if own := goodsOfItems(d.c, d.s); own != nil {
		return own
	}
	last := store.Query{Kind: resources.Orders, Where: store.Eq("order_subscription_id", d.s.ID), Sort: newestFirst, Limit: 1}
	orderID := cmp.Or(append(schema.IDsOf(d.c.Query(last)), d.s.SourceOrderID)...)
	return goodsOfLines(unit.All[*resources.LineItem](d.c, "order_id", orderID))
}

// mainOf leaves out what only comes along, unless that is all, and the lines for users.
func mainOf(goods []good) []good {
	goods = slices.DeleteFunc(slices.Clone(goods), func(g good) bool { return g.forUsers })
	if main := slices.DeleteFunc(slices.Clone(goods), func(g good) bool { return g.aside }); len(main) > 0 {
		return main
	}
	return goods
}

// productOf names some goods in few enough words for a subject.
func (d *draft) productOf(goods []good) string {
	var names []string
	for _, g := range goods {
		if name := g.NameIn(d.Locale); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	switch len(names) {
	case 0:
		return d.Shop
	case 1:
		return names[0]
	case 2:
		return d.say("{first} and {second}", names[0], names[1])
	}
	return d.Locale.Plural(int64(len(names)-1), "{product} and {count} more", names[0])
}
