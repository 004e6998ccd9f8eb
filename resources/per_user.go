package resources

import (
	"cmp"

	"rondo/resources/holding"
	"rondo/resources/locale"
	"rondo/resources/money"
	"rondo/resources/pricing"
)

// forUsers names a line for the customer's users, which is stored in English.
var forUsers = locale.Phrase("{product}, for each user")

// PerUser returns what the goods add to a regular order for each of the customer's users. A gift adds nothing.
func (g *Goods) PerUser() int64 {
	if g.Terms == nil || g.IsGift() {
		return 0
	}
	return g.Terms.PerUser
}

func (g *Goods) userRate() holding.UserRate {
	if g.PerUser() == 0 {
		return holding.UserRate{}
	}
	return holding.UserRate{Amount: g.PerUser(), Frequency: g.Terms.Frequency}
}

// UsersCode returns the sku_code of the goods' line for users.
func (g *Goods) UsersCode() string { return g.SKUCode + "-USERS" }

// UsersName returns what that line is called in a language.
func (g *Goods) UsersName(l *locale.Locale) string { return l.Say(forUsers, cmp.Or(g.Name, g.SKUCode)) }

func perUserOf(all []*Goods) (sum int64) {
	for _, g := range all {
		sum = min(sum+g.PerUser(), money.Max)
	}
	return sum
}

// UsersLine returns the line that the next order of an item or a cart's line adds for a customer's users, or nil. A trial has none.
// It is of no SKU, so it takes no stock and ships nothing, and its code is its own, so that no warehouse takes it for the product.
func (g *Goods) UsersLine(id string, customer *Customer) *LineItem {
	if g.PerUser() == 0 || customer == nil || customer.UsersCount == 0 || g.FirstOrder && g.Trial() != "" {
		return nil
	}
	return &LineItem{ItemType: "skus", UsersOf: id, Goods: Goods{
		SKUCode: g.UsersCode(), Name: g.UsersName(locale.English),
		Quantity: customer.UsersCount, Unit: g.PerUser(), CurrencyCode: g.CurrencyCode, DoNotShip: true,
	}}
}

// CountUsers has Add put a customer's users in the recurring revenue.
func (f *Figures) CountUsers(customer *Customer) { f.revenue.users[customer.ID] = customer.UsersCount }

// ofUsers is nothing where a gateway has set the total, which has them in it, and where it is too large to bill.
func (r *revenue) ofUsers(s *Subscription) int64 {
	total, err := pricing.Line{Quantity: r.users[s.CustomerID], Unit: s.PerUser}.Total()
	if err != nil || s.Billed != nil {
		return 0
	}
	return total
}
