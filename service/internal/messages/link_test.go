package messages

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestACustomerIsSentOneLinkInFiveMinutes(t *testing.T) {
	for _, row := range []struct {
		story, address, again string
		want                  []string
	}{
		{"Ada asks again after four minutes", "ada@example.com", "2027-04-21 09:04", []string{"sign_in"}},
		{"she asks again after five", "ada@example.com", "2027-04-21 09:05", []string{"sign_in", "sign_in"}},
		{"a stranger gets none", "bob@example.com", "2027-04-21 09:05", nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ask := func(c *change.Change) { EmailLink(c, row.address, "") }
			shop.Do(ask)
			shop.Now = ct.At(row.again)
			shop.Do(ask)
			ct.Want(t, "emails", shop.Emails(), row.want)
		})
	}
}

func TestAPortalLinkIsForOneKnownCustomer(t *testing.T) {
	shop := newShop(t)
	for _, row := range []struct{ story, id, email, want string }{
		{"by id", "ada", "", ""},
		{"by email", "", "ada@example.com", ""},
		{"by a stranger's email", "", "bob@example.com", "customer_email - is not the email of a customer"},
		{"by an id and an email that disagree", "bob", "ada@example.com", "customer_email - is not the email of the given customer"},
		{"by neither", "", "", "customer - can't be blank"},
	} {
		t.Run(row.story, func(t *testing.T) {
			link := &resources.PortalLink{CustomerID: row.id, CustomerEmail: row.email}
			ct.WantRefusal(t, SavePortalLink(shop.Begin(), link), row.want)
			ct.Want(t, "signs Ada in", link.CustomerID == "ada" && link.Token != "", row.want == "")
		})
	}
}
