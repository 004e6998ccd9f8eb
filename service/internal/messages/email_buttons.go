package messages

import (
	"cmp"
	"slices"
	"time"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

const portalPath = "/portal"

// addButtons gives an email its links. One about a subscription that the portal does not show leads only to where it can be paid.
func (d *draft) addButtons() {
	d.Link = d.site() + portalPath
	switch name := d.e.Letter; {
	case d.e.StaffID != "":
		d.addDashboardButton("Choose a password", "/admin")
	case d.e.ForMerchant() || name == resources.TestLetter:
		d.addDashboardButton("Open the dashboard", dashboardPage(d.e))
	case name == resources.FulfillmentEmail:
		d.Link = d.site() + dashboardPage(d.e) // Whoever packs may have no account, so there is no button.
	case name == resources.CheckoutLetter:
		d.addCheckoutButton()
	case name == resources.SignInLetter:
		d.addSignInButton()
	case name == resources.PaymentFailedLetter && d.Unfilled == "", name == resources.CardExpiringLetter, name == resources.CardNeededLetter:
		d.addPayButtons()
	case !d.InPortal:
	case d.e.Announces():
		d.addNoticeButtons()
	case name == resources.RefundedEmail:
		d.addPortalButton(d.say("See your receipt"), portalPath+"/orders/"+d.e.OrderID)
	case name == resources.CancelledLetter:
		d.addPortalButton(d.say("See your past orders"), portalPath)
	default:
		d.addPortalButton(d.say("Manage your subscription"), d.subscriptionPage())
		if name == resources.RenewedLetter {
			d.addPortalButton(d.say("Print your receipt"), portalPath+"/orders/"+d.e.OrderID)
		}
		if d.Charged != "" {
			d.addPortalButton(d.say("See your receipt"), portalPath+"/orders/"+d.e.Told().ChargeID)
		}
	}
}

func (d *draft) site() string             { return change.Installation(d.c).PublicURL }
func (d *draft) subscriptionPage() string { return portalPath + "/subscriptions/" + d.e.SubscriptionID }
func (d *draft) paymentPage() string      { return d.subscriptionPage() + "/payment" }

func (d *draft) addButton(label, url string) {
	d.Buttons, d.pages = append(d.Buttons, mail.Button{Label: label, URL: url}), append(d.pages, "")
}

func (d *draft) addPortalButton(label, page string) {
	d.addButton(label, d.site()+page)
	d.pages[len(d.pages)-1] = page
}

func (d *draft) addDashboardButton(label, page string) {
	d.Link = d.site() + page
	d.addButton(label, d.Link)
}

func dashboardPage(e *resources.Email) string {
	switch {
	case e.SubscriptionID != "":
		return "/admin/subscriptions/" + e.SubscriptionID
	case e.OrderID != "":
		return "/admin/orders/" + e.OrderID
	case e.Letter == resources.TestLetter:
		return "/admin"
	}
	return "/admin/settings/payments"
}

func (d *draft) addCheckoutButton() {
	d.PayLink, d.ButtonsFirst = d.Link, true
	if d.order != nil {
		d.addButton(d.say("Review and pay"), d.PayLink)
	} else {
		d.addButton(d.say("Review and confirm"), d.PayLink)
	}
}

// ownCardPage returns the market's own page for cards, or "".
func (d *draft) ownCardPage() string {
	return cmp.Or(unit.Get[*resources.Market](d.c, d.s.MarketID), &resources.Market{}).PaymentUpdateURL
}

func (d *draft) addSignInButton() {
	if d.s != nil {
		d.PayLink = cmp.Or(d.ownCardPage(), d.site()+d.paymentPage())
	}
	if d.s != nil && d.ownCardPage() == "" {
		d.addPortalButton(d.say("Update your card"), d.paymentPage())
	} else {
		d.addPortalButton(d.say("Open your subscriptions"), portalPath)
	}
}

func (d *draft) addPayButtons() {
	label := d.say("Check your payment")
	switch {
	case d.e.Letter == resources.CardExpiringLetter:
		label = d.say("Update your card")
	case d.e.Letter == resources.CardNeededLetter:
		label = d.say("Add a card")
	case d.Action == string(resources.Authenticate):
		label = d.say("Confirm the payment")
	}
	d.ButtonsFirst, d.PayLink = true, cmp.Or(d.ownCardPage(), d.site()+d.paymentPage())
	if d.ownCardPage() == "" {
		d.addPortalButton(label, d.paymentPage())
		return
	}
	d.addButton(label, d.PayLink)
	if d.InPortal {
		d.addPortalButton(d.say("Manage your subscription"), d.subscriptionPage())
	}
}

// addNoticeButtons offers what the customer may do to a coming order. One that is shared cannot be skipped as a whole.
func (d *draft) addNoticeButtons() {
	model := catalogue.ModelOf(d.c, d.s)
	d.ButtonsFirst = true
	switch {
	case d.next != nil && sharersOf(d.next, d.s.ID) != nil:
		d.addPortalButton(d.say("Open your subscriptions"), portalPath)
		return
	case d.e.Letter == resources.RenewalComingLetter && slices.ContainsFunc([]string{resources.MayEditItems, resources.MayReschedule, resources.MayChangeFrequency}, model.Lets):
		d.addPortalButton(d.say("Change this order"), d.subscriptionPage())
	default:
		d.addPortalButton(d.say("Manage your subscription"), d.subscriptionPage())
	}
	if d.e.Letter == resources.RenewalComingLetter && model.Lets(resources.MaySkip) {
		d.addPortalButton(d.say("Skip this order"), d.subscriptionPage()+"/skip")
	}
}

// armed returns the facts with links that work, and stores those. Only the customer's own email signs them in.
func (d *draft) armed() mail.Facts {
	facts := d.Facts
	if d.sample {
		return facts
	}
	facts.Buttons = slices.Clone(facts.Buttons)
	if d.e.StaffID != "" {
		facts.Link = d.site() + staffLink(d.c, d.e)
		facts.Buttons[0].URL = facts.Link
	}
	if d.e.Letter == resources.CheckoutLetter {
		path, err := d.c.Shop.Auth.CheckoutPath(d.c.Context(), checkoutOf(d.c, d.e), d.c.Now)
		d.c.Fail(err)
		facts.PayLink = d.site() + path
		facts.Buttons[0].URL = facts.PayLink
	}
	if d.customer != nil && d.customer.ID == d.e.CustomerID && d.customer.Email == d.e.To {
		d.signIn(&facts)
	}
	return facts
}

// signIn gives each button a link of its own, as a link works once. Link, which template files have, is the first of those.
func (d *draft) signIn(facts *mail.Facts) {
	facts.Link = d.newLink()
	unused := facts.Link
	for i, page := range d.pages {
		if page == "" {
			continue
		}
		if unused == "" {
			unused = d.newLink()
		}
		switch page {
		case portalPath:
			facts.Buttons[i].URL = unused
		case d.paymentPage():
			facts.Link = unused + "?pay=" + d.s.ID
			facts.PayLink, facts.Buttons[i].URL = facts.Link, facts.Link
		default:
			facts.Buttons[i].URL = unused + "?to=" + page
		}
		unused = ""
	}
}

// longestLink is the most that the links of a notice last, which otherwise work until its order.
const longestLink = 7 * 24 * time.Hour

func (d *draft) newLink() string {
	life := resources.EmailLinkLife
	if d.e.Announces() {
		life = min(max(d.e.RunAt.Sub(d.c.Now), life), longestLink)
	}
	link := &resources.PortalLink{CustomerID: d.customer.ID}
	if d.e.SubscriptionID != "" || d.e.OrderID != "" {
		link.LookID = change.MarketOfEmail(d.c, d.e)
	}
	return d.site() + insertLink(d.c, link, life)
}
