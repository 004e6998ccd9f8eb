package web

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// checkoutLink is where a customer pays an order, or starts a subscription. The template checkout_link shows it.
type checkoutLink struct {
	URL, About string
	Email      *form
}

// checkoutLinkOf returns nil if there is nothing to do at the record's checkout, or the visitor may only look.
func (v *visit) checkoutLinkOf(record resources.Payable) *checkoutLink {
	path, err := v.site.Service.CheckoutPath(v.Context(), v.who, record)
	if v.fail(err); path == "" {
		return nil
	}
	link := &checkoutLink{URL: v.origin() + path, About: "The customer can check this order and pay for it here."}
	if record.Kind() == resources.Subscriptions {
		link.About = "It waits for a way to pay. The customer can agree to its terms and give one here."
	}
	if to := record.Kind().Field("customer_email").Text(record); to != "" && v.Shop.Mails && v.Shop.Sends(resources.CheckoutLetter) {
		link.Email = v.form("checkout", "Email the link", record).says("The link is on its way to " + to + ".")
		link.Email.do = func(edit service.Edit) (schema.Record, error) {
			return v.site.Service.EmailCheckoutLink(v.Context(), v.who, edit)
		}
	}
	return link
}
