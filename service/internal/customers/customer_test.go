package customers

import (
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// save edits Ada, and returns the news.
func save(t *testing.T, c *change.Change, fields change.Fields) (news *EmailChanged) {
	t.Helper()
	_, err := change.Save(c, change.NewEdit(resources.Customers, "ada", fields), func(c *change.Change, customer *resources.Customer, edit change.Edit) error {
		news = Save(c, customer, edit)
		return nil
	})
	ct.Must(t, err)
	return news
}

func TestOnlyAnotherEmailIsNews(t *testing.T) {
	for _, row := range []struct {
		story, email string
		news         bool
	}{
		{"Ada moves to a new address", "ada@example.org", true},
		{"she sends the one that she has", "ada@example.com", false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Want(t, "news", save(t, shop.Begin(), change.Fields{"email": row.email}) != nil, row.news)
		})
	}
}

func TestANewPasswordSignsACustomerOutEverywhereElse(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "laptop", &resources.Session{CustomerID: "ada"})
	ct.Add(shop, "phone", &resources.Session{CustomerID: "ada"})
	ct.Add(shop, "bobs", &resources.Session{CustomerID: "bob"})
	onHerLaptop := ct.Ada
	onHerLaptop.SessionID = "laptop"
	c := shop.BeginAs(onHerLaptop)
	save(t, c, change.Fields{"password": "a long new password"})
	ct.Want(t, "still signed in", schema.IDsOf(unit.Every[*resources.Session](c)), []string{"bobs", "laptop"})
}

func TestAnEmailMakesACustomerOnlyOnce(t *testing.T) {
	c := ct.NewShop(t).Begin()
	ct.Want(t, "a known email", ByEmail(c, "ada@example.com").ID, "ada")
	ct.WantEvents(t, c)
	ByEmail(c, "bob@example.com")
	ByEmail(c, "bob@example.com")
	ct.WantEvents(t, c, "customers.create")
}
