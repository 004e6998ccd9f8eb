package resources

import (
	"testing"

	"rondo/resources/schema"
)

func TestAnAddressOnALabel(t *testing.T) {
	for _, c := range []struct {
		story   string
		address Address
		want    []string
	}{
		{"a person at a company",
			Address{FirstName: "Ada", LastName: "Byron", Company: "Engines", Line1: "1 Main St", Line2: "Floor 2", City: "Fresno", StateCode: "CA", ZipCode: "93650", CountryCode: "US", Phone: "555 0100"},
			[]string{"Ada Byron", "Engines", "1 Main St", "Floor 2", "Fresno CA 93650", "US", "555 0100"}},
		{"a company alone is named once",
			Address{Company: "Engines", Line1: "Via Po 1", City: "Torino", ZipCode: "10124", CountryCode: "IT"},
			[]string{"Engines", "Via Po 1", "Torino 10124", "IT"}},
		{"only a last name",
			Address{LastName: "Byron", Line1: "Via Po 1", City: "Torino", CountryCode: "IT"},
			[]string{"Byron", "Via Po 1", "Torino", "IT"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "lines", c.address.Lines(), c.want)
		})
	}
}

func TestWhomAnAddressNames(t *testing.T) {
	for _, c := range []struct {
		story   string
		address *Address
		want    string
	}{
		{"the person", &Address{FirstName: "Ada", Company: "Engines"}, "Ada"},
		{"else the company", &Address{Company: "Engines"}, "Engines"},
		{"nobody without an address", nil, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "name", c.address.Name(), c.want)
		})
	}
}

func TestACopyOfAnAddressBelongsToNoOne(t *testing.T) {
	home := &Address{
		Base: schema.Base{ID: "home", Version: 4, Reference: "crm-7"}, Line1: "Via Po 1",
		CustomerID: "ada", CartID: "cart", OrderID: "order", SubscriptionID: "sub",
	}
	wantEqual(t, "copy", home.Copy(), &Address{Base: schema.Base{Reference: "crm-7"}, Line1: "Via Po 1", OriginalID: "home"})
	wantEqual(t, "the original's customer", home.CustomerID, "ada")
}

func TestWhichAddressesAreTheSamePlace(t *testing.T) {
	home := &Address{Base: schema.Base{ID: "home"}, FirstName: "Ada", Line1: "Via Po 1", CustomerID: "ada"}
	for _, c := range []struct {
		story string
		a, b  *Address
		want  bool
	}{
		{"another record that reads the same", home, &Address{Base: schema.Base{ID: "copy", Reference: "crm-7"}, FirstName: "Ada", Line1: "Via Po 1", SubscriptionID: "sub"}, true},
		{"the house next door", home, &Address{FirstName: "Ada", Line1: "Via Po 3"}, false},
		{"someone else in the house", home, &Address{FirstName: "Grace", Line1: "Via Po 1"}, false},
		{"one is missing", home, nil, false},
		{"both are missing", nil, nil, true},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "same place", c.a.SamePlace(c.b), c.want)
			wantEqual(t, "the other way round", c.b.SamePlace(c.a), c.want)
		})
	}
}
