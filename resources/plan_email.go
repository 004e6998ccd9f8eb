package resources

import "rondo/resources/problem"

// PlanEmails is what a plan adds to its subscribers' emails. It is read from the plan as it is now, and is no part of their terms.
type PlanEmails struct {
	// PurchaseText goes into subscription_started, and RenewalText into renewed.
	PurchaseText  string `attr:"purchase_email_text" write:"admin" read:"staff" rule:"max=5000"`
	RenewalText   string `attr:"renewal_email_text" write:"admin" read:"staff" rule:"max=5000"`
	RenewalNotice bool   `attr:"send_renewal_notice" write:"admin" default:"true"`
	// FulfillmentEmails are told of each paid order that has the plan in it.
	FulfillmentEmails []string `attr:"fulfillment_emails" write:"admin" read:"staff" rule:"max=3000"`
}

func (p PlanEmails) check() []*problem.Problem {
	return []*problem.Problem{
		checkProse("purchase_email_text", p.PurchaseText), checkProse("renewal_email_text", p.RenewalText), checkRecipients("fulfillment_emails", p.FulfillmentEmails),
	}
}

// TextFor returns what the plan adds to the email of a name.
func (p PlanEmails) TextFor(name string) string {
	return map[string]string{StartedLetter: p.PurchaseText, RenewedLetter: p.RenewalText}[name]
}
