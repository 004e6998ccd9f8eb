package web

import "rondo/resources"

func askPlanPortal(f *form, p *resources.Plan) {
	f.fold("The portal, for all its subscribers", !p.ShowInPortal || p.PortalMessage != "").
		asks("show_in_portal", "Show it in the portal", "Otherwise subscribers cannot see or change it there. It still renews, and its emails point to your contact details.").
		asks("portal_update_message", "Message after a change", "The portal shows it once a subscriber has changed something.")
}

func askPlanEmails(f *form, p *resources.Plan) {
	f.fold("Emails, for all its subscribers", p.PurchaseText != "" || p.RenewalText != "" || !p.RenewalNotice || len(p.FulfillmentEmails) > 0).
		asks("purchase_email_text", "Text for new subscribers", "It follows your text in the email that welcomes them. It can use the same facts, such as {{.FirstName}}.").
		asks("renewal_email_text", "Text for each renewal", "It follows your text in the receipt.").
		asks("send_renewal_notice", "Give notice of each order", "Turn it off for a plan that renews very often.").
		asks("fulfillment_emails", "Tell these addresses of each paid order", "One on each line, such as a warehouse or a supplier. They get the items on this plan, and where to send them.")
}
