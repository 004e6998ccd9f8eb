package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// pageRoles says who can change something on each page of the dashboard: owners alone, support staff too, or nobody.
// A type in braces stands for the id of one of its records.
var pageRoles = map[string]string{
	"": "nobody", "/analytics": "nobody", "/analytics/offers": "nobody", "/search": "nobody", "/activity": "nobody", "/activity.csv": "nobody", "/emails": "nobody",
	"/emails/none": "nobody", "/emails/none/html": "nobody", "/settings/mail/renewed": "owner", "/settings/mail/renewed/preview": "nobody",
	"/subscriptions": "nobody", "/subscriptions-list.csv": "nobody", "/subscriptions.csv": "nobody", "/orders": "nobody", "/orders.csv": "nobody",
	"/customers/{customers}/export": "nobody", "/bulk/{bulk_operations}": "nobody", "/products": "nobody", "/discounts": "nobody", "/import/none": "nobody", "/files/none": "nobody",

	"/customers": "support", "/customers/{customers}": "support", "/subscriptions/{order_subscriptions}": "support",
	"/subscriptions/new?customer={customers}": "support", "/orders/new?customer={customers}": "support",
	"/orders/{orders}": "support", "/bulk?action=pause&id={order_subscriptions}": "support",

	"/products/{skus}": "owner", "/discounts/{subscription_discounts}": "owner", "/keys": "owner", "/import": "owner", "/setup": "owner",
	"/webhooks": "owner", "/webhooks/{webhooks}": "owner", "/deliveries/{event_callbacks}": "owner",
	"/settings": "owner", "/settings/markets": "owner", "/settings/mail": "owner", "/settings/team": "owner", "/settings/tax": "owner", "/settings/payments": "owner",
	"/settings/subscriptions": "owner", "/settings/models/{subscription_models}": "owner", "/settings/plans/{subscription_plans}": "owner",
	"/settings/cancelling": "owner", "/settings/shipping": "owner", "/settings/shipping/{shipping_methods}": "owner", "/settings/gateways/{external_gateways}": "owner",
}

var (
	typeInBraces = regexp.MustCompile(`\{\w+\}`)
	postingForm  = regexp.MustCompile(`(?s)<form[^>]*method="post".*?</form>`)
)

func TestEveryPageIsInTheTestOfRoles(t *testing.T) {
	var routed, listed []string
	files, err := filepath.Glob("../handlers/web/routes_*.go")
	must(t, err)
	for _, file := range files {
		source, err := os.ReadFile(file)
		must(t, err)
		for _, route := range regexp.MustCompile(`\{"(.*?)"( \+ fresh)?,`).FindAllStringSubmatch(string(source), -1) {
			routed = append(routed, route[1]+strings.Replace(route[2], " + fresh", "new", 1))
		}
	}
	for page := range pageRoles {
		path, _, _ := strings.Cut(page, "?")
		listed = append(listed, strings.NewReplacer("none", "{id}", "renewed", "{id}").Replace(typeInBraces.ReplaceAllString(path, "{id}")))
	}
	equal(t, "pages", slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(routed)))
}

// controls returns a page's forms that have a button, apart from those of the frame.
func (p webPage) controls() []webPage {
	var forms []webPage
	for _, form := range postingForm.FindAllString(p.body, -1) {
		if strings.Contains(form, "<button") && !strings.Contains(form, "/sign-out") && !strings.Contains(form, `value="clock"`) {
			forms = append(forms, webPage{body: form})
		}
	}
	return forms
}

func TestWhatEachRoleMayDoOnEachPage(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		secrets := []string{s.listen("*").webhook.Text("shared_secret"), s.One("/api/external_gateways").Text("shared_secret"), "card-a"}
		sub := s.subscribe(coffee)
		s.plan("BOX", fields{"unit_amount_cents": 2000})
		s.Create("subscription_discounts", fields{"code": "TEN", "percentage": 10})
		s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 400})
		s.Create("bulk_operations", fields{"action": "retry", "ids": []string{sub.ID}})
		s.advanceTo("2027-01-02")
		staff := map[string]*visitor{}
		for _, role := range words("owner support read_only") {
			staff[role], _ = s.hire(role, role)
		}
		for page, changedBy := range pageRoles {
			address := s.url + "/admin" + typeInBraces.ReplaceAllStringFunc(page, func(typ string) string { return s.One("/api/" + strings.Trim(typ, "{}")).ID })
			mentions(t, newVisitor(t).get(address).url, "/admin/sign-in")
			owners := staff["owner"].get(address)
			equal(t, "an owner has controls on "+page, owners.controls() != nil, changedBy != "nobody")
			for _, role := range words("support read_only") {
				shown, mayChange := staff[role].get(address), role == changedBy
				equal(t, role+" has controls on "+page, shown.controls() != nil, mayChange)
				equal(t, role+" sees a secret on "+page, slices.ContainsFunc(secrets, func(secret string) bool { return strings.Contains(shown.body, secret) }), false)
				if !mayChange {
					postsInVain(t, staff[role], s.url, address, owners)
				}
			}
		}
		equal(t, "the history", s.history(sub), words("create activate"))

		customer, subscription := s.url+"/admin/customers/"+s.One("/api/customers").ID, s.url+"/admin/subscriptions/"+sub.ID
		for address, control := range map[string]string{customer: "_request_anonymization", subscription: `value="delete` + sub.ID, s.url + "/admin": `value="clock"`} {
			form := staff["owner"].get(address).form(t, control)
			form.Set("token", staff["support"].get(address).form(t, "Sign out").Get("token"))
			mentions(t, staff["support"].send(address, form).text(), "nothing was done")
		}
		has(t, s.fresh(sub), "status=active")
	})
}

// postsInVain sends each form of an owner's page as someone else.
func postsInVain(t *testing.T, v *visitor, site, address string, owners webPage) {
	token := v.get(site+"/admin/settings").form(t, "Sign out").Get("token")
	for _, control := range owners.controls() {
		equal(t, "the status of a post to "+address, v.send(address, control.filled(t, "", "token", token)).status, 403)
	}
}
