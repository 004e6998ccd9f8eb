package messages

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/service/auth"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// newShop can make sign-in links.
func newShop(t *testing.T) *ct.Shop {
	t.Helper()
	shop := ct.NewShop(t)
	key, err := signingKey()
	ct.Must(t, err)
	shop.Auth, err = auth.New(shop.DB, &resources.Installation{SigningKey: key})
	ct.Must(t, err)
	return shop
}

func builtIn(t *testing.T) *mail.Templates {
	templates, err := mail.LoadTemplates("")
	ct.Must(t, err)
	return templates
}

var signingKey = sync.OnceValues(auth.NewSigningKey)

func TestOnlyTheCustomersOwnEmailSignsThemIn(t *testing.T) {
	shop := newShop(t)
	for _, row := range []struct {
		story string
		email *resources.Email
		want  string
	}{
		{"Ada's own", &resources.Email{Letter: "renewed", To: "ada@example.com", CustomerID: "ada"}, "https://shop.example/portal/links/TOKEN"},
		{"one to an address that she has left", &resources.Email{Letter: "renewed", To: "old@example.com", CustomerID: "ada"}, "https://shop.example/portal"},
		{"the bookkeeper's copy", &resources.Email{Letter: "renewed", To: "books@example.com"}, "https://shop.example/portal"},
		{"the merchant's, of a failed run", &resources.Email{Letter: "run_failed", SubscriptionID: "sub"}, "https://shop.example/admin/subscriptions/sub"},
	} {
		t.Run(row.story, func(t *testing.T) {
			c := shop.Begin()
			link := draftOf(c, row.email, builtIn(t)).armed().Link
			for _, made := range unit.Every[*resources.PortalLink](c) {
				link = strings.Replace(link, made.Token, "TOKEN", 1)
			}
			ct.Want(t, "link", link, row.want)
		})
	}
}

func TestWhichTotalAnEmailGives(t *testing.T) {
	for _, row := range []struct{ story, name, orderID, want string }{
		{"a notice has the coming order's, less 500 of credit", "renewal_coming", "", "$10.00"},
		{"a receipt has its own order's", "renewed", "cart", "$15.00"},
		{"a warning about a card has none", "card_expiring", "", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Cart()
			s, _ := shop.Subscribe("sub")
			s.Credit = 500
			facts := draftOf(shop.Begin(), &resources.Email{Letter: row.name, SubscriptionID: "sub", OrderID: row.orderID}, builtIn(t))
			ct.Want(t, "total", facts.Total, row.want)
		})
	}
}

func TestTheNextRunThatAnEmailNames(t *testing.T) {
	for _, row := range []struct{ story, zone, cancelAt, want string }{
		{"in UTC", "", "", "1 May 2027"},
		{"in Hawaii it is the evening before", "Pacific/Honolulu", "", "30 April 2027"},
		{"none if the subscription ends first", "", "2027-04-25", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.TimeZone, s.CancelAt = row.zone, ct.At(row.cancelAt)
			ct.Want(t, "next run", draftOf(shop.Begin(), &resources.Email{Letter: "renewed", SubscriptionID: "sub"}, builtIn(t)).NextRun, row.want)
		})
	}
}

func TestHowLongAnEmailsLinksLast(t *testing.T) {
	const day = 24 * time.Hour
	for _, row := range []struct {
		name      string
		run, want time.Duration
	}{{"renewal_coming", time.Hour, day}, {"renewal_coming", 3 * day, 3 * day}, {"renewal_coming", 30 * day, 7 * day}, {"skipped", 3 * day, day}} {
		t.Run(row.name+" "+row.run.String(), func(t *testing.T) {
			shop := newShop(t)
			shop.Subscribe("sub")
			c := shop.Begin()
			e := &resources.Email{Letter: row.name, To: "ada@example.com", CustomerID: "ada", SubscriptionID: "sub", RunAt: c.Now.Add(row.run)}
			buttons, links := draftOf(c, e, builtIn(t)).armed().Buttons, unit.Every[*resources.PortalLink](c)
			ct.Want(t, "links, as each button has its own", len(links), len(buttons))
			for _, link := range links {
				ct.Want(t, "life", link.ExpiresAt.Sub(c.RealTime()), row.want)
			}
		})
	}
}

func TestNoLinkThatWorksIsKeptOfAnEmail(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"sign_in", "checkout_link", "staff_password"} {
		ct.Must(t, os.WriteFile(filepath.Join(folder, name+".txt"), []byte("Subject: {{urlquery .Link}}\n\n{{.PayLink}}"), 0o600))
	}
	templates, err := mail.LoadTemplates(folder)
	ct.Must(t, err)
	shop := newShop(t)
	shop.Cart()
	ct.Add(shop, "olive", &resources.StaffMember{Email: "olive@example.com"})
	for _, e := range []*resources.Email{
		{Letter: "sign_in", To: "ada@example.com", CustomerID: "ada"},
		{Letter: "checkout_link", To: "ada@example.com", CustomerID: "ada", OrderID: "cart"},
		{Letter: "staff_password", To: "olive@example.com", StaffID: "olive"},
	} {
		link := prepare(shop.Begin(), e, templates).facts.Buttons[0].URL
		secret := link[strings.LastIndex(link, "/")+1:]
		ct.Want(t, e.Letter+" has a secret, and a copy", len(secret) > 20 && e.HTML != "", true)
		ct.Want(t, "the copy has the secret", strings.Contains(e.Subject+e.Text+e.HTML, secret), false)
	}
}

func TestAnEmailOfARefundThatHasFailedIsSkipped(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "refund", &resources.Refund{Transaction: resources.Transaction{Succeeded: false}})
	e := &resources.Email{Letter: "refunded", Occasion: &resources.Occasion{RefundID: "refund"}}
	ct.Want(t, "why", needlessConfirmation(shop.Begin(), e), "the refund has failed since")
}
