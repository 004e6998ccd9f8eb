package web

import (
	"cmp"
	"strings"

	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service"
)

// customerLabels names the fields that a customer's form can ask for.
var customerLabels = map[string]locale.Phrase{
	"first_name": "First name", "middle_name": "Middle name", "last_name": "Last name", "company": "Company", "email": "Email", "phone": "Phone",
	"line_1": "Street", "line_2": "Street, second line", "city": "City", "zip_code": "Postcode", "state_code": "State or province", "country_code": "Country",
	"notes": "Notes", "language_code": "Language", "shipping_address": "Shipping address", "billing_address": "Billing address",
	"quantity": "Quantity", "frequency": "Frequency", "subscription_plan": "Plan", "next_run_at": "Next order", "_pause_for": "Pause for", "resume_at": "Resume date",
	"customer_payment_source": "Saved card", "payment_method": "Payment method", "shipping_method": "Shipping method", "coupon_code": "Coupon",
	"cancellation_reason": "Cancellation reason",
}

// customerBlanks says what choosing nothing means to a customer.
var customerBlanks = map[string]locale.Phrase{"_pause_for": "Until I resume it", "language_code": "As my browser says"}

// customerLabel is "" for a field that has no name for customers.
func (v *visit) customerLabel(name string) string {
	if part, billing := strings.CutPrefix(name, service.BillingPrefix); billing && addressParts[part] != "" {
		return v.say("{label} (billing address)", v.customerLabel(part))
	}
	return v.say(customerLabels[strings.TrimSuffix(name, "_id")])
}

// labelOf names a field in the visitor's language.
func (v *visit) labelOf(name string) string {
	if v.Area == dashboard {
		return labelOf(name)
	}
	return cmp.Or(v.customerLabel(name), labelOf(name))
}

// hintOf is "" for a customer, as the usual hints are written for staff.
func (v *visit) hintOf(kind *schema.Kind, name string) string {
	if v.Area == dashboard {
		return hintOf(kind, name)
	}
	return ""
}

// blankOf says what choosing nothing means.
func (v *visit) blankOf(name string) string {
	if v.Area == dashboard {
		return cmp.Or(blanks[name], "None")
	}
	return cmp.Or(v.say(customerBlanks[name]), v.say("Choose…"))
}
