package resources

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// SettingsID is the id of the one settings record.
const SettingsID = "shop"

// maxRecipients is the most addresses in one list of the settings.
const maxRecipients = 10

// Settings is how the shop looks to its customers, and which mail it sends.
type Settings struct {
	schema.Base
	Name    string `attr:"name" write:"admin" default:"Subscriptions" rule:"max=100"`
	LogoURL string `attr:"logo_url" write:"admin" rule:"url"`
	Color   string `attr:"color" write:"admin" default:"#1f6f5c"`
	// TimeZone is the one that the dashboard shows times in. Runs follow their model's.
	TimeZone string `attr:"time_zone" write:"admin"`
	Storefront
	Contact

	MerchantEmails []string `attr:"merchant_emails" write:"admin"`
	DisabledEmails []string `attr:"disabled_emails" write:"admin" rule:"max=1000"`
	// EnabledEmails are the OptionalEmails that have been turned on. A list of its own keeps them off for a program that knows only DisabledEmails.
	EnabledEmails []string `attr:"enabled_emails" write:"admin" rule:"max=1000"`
	// EmailSenders has the From of each email that has its own.
	EmailSenders map[string]string   `attr:"email_senders" write:"admin" rule:"max=10000"`
	EmailCopies  map[string][]string `attr:"email_copies" write:"admin"`
	// EmailCheckoutLinks sends its checkout_url to the customer of a subscription that staff have made, and that has no way to pay. A new shop starts with it on.
	EmailCheckoutLinks bool `attr:"email_checkout_links" write:"admin"`
	Signup
	// CustomerAPI lets customers' tokens reach their subscriptions. The portal and the checkout do so without one.
	CustomerAPI bool `attr:"customer_api" write:"admin" default:"true"`

	// Guided is true of a shop that was opened by the checklist. SkippedSteps are those that its owner does not need.
	Guided       bool     `db:"guided"`
	SkippedSteps []string `db:"skipped_steps"`
}

// ShopSettings declares Settings.
var ShopSettings = schema.Declare[*Settings](schema.Kind{
	Type:  "settings",
	About: "The shop's name, logo and colour, and which emails go to whom. There is one record, with the id shop.",
	Ops:   schema.Browse | schema.Update,
})

// Kind implements schema.Record.
func (*Settings) Kind() *schema.Kind { return ShopSettings }

var colorPattern = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)

// Validate implements schema.Validator.
func (s *Settings) Validate() error {
	var problems problem.List
	problems.Add(checkColor(s.Color))
	if _, err := schedule.Zone(s.TimeZone); err != nil {
		problems.Add(problem.Invalid("time_zone", "%v", err))
	}
	copied := slices.Sorted(maps.Keys(s.EmailCopies))
	problems.Add(checkWords("disabled_emails", s.DisabledEmails, Letters), checkWords("email_copies", copied, CopiedLetters),
		checkWords("enabled_emails", s.EnabledEmails, OptionalEmails), checkRecipients("merchant_emails", s.MerchantEmails), checkSenders(s.EmailSenders))
	for _, letter := range copied {
		problems.Add(checkRecipients("email_copies", s.EmailCopies[letter]))
	}
	return problems.Err()
}

func checkSenders(senders map[string]string) *problem.Problem {
	names := slices.Sorted(maps.Keys(senders))
	for _, name := range names {
		if refusal := checkSender("email_senders", senders[name]); refusal != nil {
			return refusal
		}
	}
	return checkWords("email_senders", names, Letters)
}

func checkRecipients(field string, addresses []string) *problem.Problem {
	if len(addresses) > maxRecipients {
		return problem.Invalid(field, "takes at most %d addresses in a list", maxRecipients)
	}
	for _, address := range addresses {
		if refusal := Customers.Field("email").Check(address); refusal != nil {
			return refusal.At(field)
		}
	}
	return nil
}

// Location returns the shop's time zone, or UTC if it has none.
func (s *Settings) Location() *time.Location {
	zone, _ := schedule.Zone(s.TimeZone)
	return cmp.Or(zone, time.UTC)
}

// Sends reports whether an email is switched on.
func (s *Settings) Sends(name string) bool {
	return !slices.Contains(s.DisabledEmails, name) && (!slices.Contains(OptionalEmails, name) || slices.Contains(s.EnabledEmails, name))
}

// Address returns an email once for each who is to get it. A merchant's
// letter with no recipient set goes without one, and so to the sender.
func (s *Settings) Address(e Email) (emails []*Email) {
	if !s.Sends(e.Letter) {
		return nil
	}
	recipients := []string{e.To}
	if e.ForMerchant() {
		if recipients, e.CustomerID = s.MerchantEmails, ""; len(recipients) == 0 {
			recipients = []string{""}
		}
	}
	for i, to := range slices.Concat(recipients, s.EmailCopies[e.Letter]) {
		each := e
		if each.To, each.Status = to, "pending"; i > 0 {
			each.CustomerID = ""
		}
		if !IsAnonymous(to) && !slices.ContainsFunc(emails, func(other *Email) bool { return other.To == to }) {
			emails = append(emails, &each)
		}
	}
	return emails
}
