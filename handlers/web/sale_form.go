package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// productRows is how many products the form has room for, unless more have been picked.
const productRows = 3

func (s *sale) askForProducts() {
	v := s.Visit
	picks := v.picks()
	s.rows = max(productRows, len(picks))
	s.under("Products")
	for i := range s.rows {
		n := strconv.Itoa(i + 1)
		product := wareInput("product"+n, "Product "+n, "None", s.stall.wares)
		if i < len(picks) {
			product.Value = picks[i]
		}
		if i == 0 {
			product.Options[0].Label, product.Required = "Choose…", true
		}
		s.add(product).add(&input{Name: "quantity" + n, Label: "Quantity", Type: "number", Value: "1"})
		s.add(&input{Name: "price" + n, Label: "Own price (" + s.currency + ")", Type: "text", Mode: "decimal"})
	}
	s.askAny(planAnswer, "", questionsOf(s.stall.wares))
}

// lines reads the rows that name a product.
func (s *sale) lines() (lines []service.Edit, problems problem.List) {
	for i := range s.rows {
		n := strconv.Itoa(i + 1)
		product := s.Visit.postedText("product" + n)
		if product == "" {
			continue
		}
		line := service.Edit{Kind: s.lineKind, Values: map[*schema.Field]any{}}
		problems.Add(nameWare(line.Values, s.lineKind, product))
		quantity, err := strconv.ParseInt(s.Visit.postedText("quantity"+n), 10, 64)
		if err != nil || quantity < 1 {
			problems.Add(problem.New(problem.Validation, "the quantity of product %s must be a whole number, 1 or more", n))
		}
		line.Values[s.lineKind.Field("quantity")] = quantity
		if text := s.Visit.postedText("price" + n); text != "" {
			price, err := money.ParsePlain(text, s.currency)
			if err != nil {
				problems.Add(problem.New(problem.Validation, "the price of product %s %v", n, err))
			}
			line.Values[s.lineKind.Field("unit_amount_cents")] = price
		}
		s.answered(&line, "metadata", planAnswer, "", fieldsOfWare(s.stall.wares, product))
		problems.Add(line.Problems...)
		lines = append(lines, line)
	}
	return lines, problems
}

// askForAddress starts with the last one that the customer has used.
func (s *sale) askForAddress() {
	v, address := s.Visit, s.lastAddress()
	s.under("Name and address")
	for _, name := range addressFields {
		in := v.newInput(resources.Addresses.Field(name), address, "")
		in.Required, in.Autocomplete = false, "off" // The browser would fill in the staff's own.
		if name == "line_1" {
			in.Hint = "Leave the address empty if nothing is sent."
		}
		s.add(in)
	}
	var methods []option
	for _, m := range all[*resources.ShippingMethod](v, store.Null{Field: "disabled_at"}) {
		if m.OpenTo(s.market.ID, s.currency) {
			methods = append(methods, option{m.ID, m.Name + ", " + money.Format(m.Price, s.currency)})
		}
	}
	if methods != nil {
		s.choose("shipping_method_id", methods).labelled("Shipping", "")
	}
}

func (s *sale) lastAddress() *resources.Address {
	v, c := s.Visit, s.customer
	for _, kind := range []*schema.Kind{resources.Subscriptions, resources.Orders} {
		sent := store.And{store.Eq("customer_id", c.ID), store.Null{Field: "shipping_address_id", Not: true}}
		for _, last := range v.list(store.Query{Kind: kind, Where: sent, Sort: newestFirst, Limit: 1}) {
			if address := get[*resources.Address](v, kind.Field("shipping_address_id").Text(last)); address != nil {
				return address
			}
		}
	}
	if book := firstHits[*resources.Address](v, store.Eq("customer_id", c.ID)); len(book) > 0 {
		return book[0]
	}
	return &resources.Address{FirstName: c.FirstName, LastName: c.LastName, Phone: c.Phone}
}

// waysToCharge returns a choice among a customer's cards, as "card:ID", and the offline methods, as "method:ID".
func (v *visit) waysToCharge(customerID, marketID, currency string) *input {
	in := &input{Name: "pay", Label: "How do they pay?", Type: "radios", Help: map[string]string{}}
	methods := v.methodsIn(marketID, currency)
	cards := all[*resources.CustomerPaymentSource](v, store.Eq("customer_id", customerID))
	for i, named := range slices.Backward(cardOptions(cards)) {
		card := cards[i]
		pays := func(m *resources.PaymentMethod) bool {
			return m.ID == card.PaymentMethodID && !m.Offline() && card.Pays(m)
		}
		if !card.Detached && slices.ContainsFunc(methods, pays) {
			in.Options = append(in.Options, option{"card:" + card.ID, named.Label})
			in.Help["card:"+card.ID] = "A card that they have saved."
		}
	}
	for _, m := range methods {
		if m.Offline() {
			in.Options = append(in.Options, option{"method:" + m.ID, cmp.Or(m.Name, "Offline")})
			in.Help["method:"+m.ID] = "You collect the money yourself."
		}
	}
	return in
}

// askForPayment also offers to leave that to the customer.
func (s *sale) askForPayment(laterMeans string) {
	in := s.Visit.waysToCharge(s.customer.ID, s.market.ID, s.currency)
	in.Options = append(in.Options, option{"link", "They choose, by a link"})
	in.Value, in.Help["link"] = "link", laterMeans
	s.under("Payment").add(in).askPaymentFields("", s.Visit.methodsIn(s.market.ID, s.currency))
}

// payWith has an edit name the way to pay that was posted, with the answers to its fields. cardField is the one that takes a saved card.
func (f *form) payWith(edit *service.Edit, cardField string) {
	var methodID, cardID string
	switch what, id, _ := strings.Cut(f.Visit.postedText("pay"), ":"); what {
	case "card":
		edit.Values[edit.Kind.Field(cardField)], cardID = id, id
	case "method":
		edit.Values[edit.Kind.Field("payment_method_id")], methodID = id, id
	}
	f.answeredFor(edit, f.Visit.methodBehind(cardID, methodID))
}

// read sorts the values of the form into the records that they are for. A name without a place is only the customer's.
func (s *sale) read(edit service.Edit) service.Sale {
	address := service.Edit{Kind: resources.Addresses, Values: map[*schema.Field]any{}}
	customer := service.Edit{Kind: resources.Customers, Values: map[*schema.Field]any{resources.Customers.Field("email"): s.customer.Email}}
	placed := false
	for _, name := range addressFields {
		field := resources.Addresses.Field(name)
		value := edit.Values[field]
		delete(edit.Values, field)
		if value == nil {
			continue
		}
		address.Values[field] = value
		if own := resources.Customers.Field(name); own != nil {
			customer.Values[own] = value
		} else {
			placed = true
		}
	}
	if !placed {
		address.Values = nil
	}
	lines, problems := s.lines()
	edit.Problems.Add(problems...)
	return service.Sale{Terms: edit, Customer: customer, Address: address, Lines: lines}
}
