package web

import (
	"rondo/resources/schema"
	"rondo/service"
)

// itemAdder offers to add a product to a subscription or an order. In a large catalogue it follows a search.
type itemAdder struct {
	Find *input
	// Add is nil if there is nothing to choose from. Custom adds what is not in the catalogue.
	Add, Custom *form
}

// adder takes a new item or line, and the field that names what it belongs to.
func (v *visit) adder(blank schema.Record, owner, ownerID, currency string, find *input, wares []ware) itemAdder {
	start := func(name, label string) *form {
		return v.form(name, label, blank).in(currency).set(owner, ownerID).says("Added.").leadsTo(v.URL.Path)
	}
	custom := start("custom", "Add something else").about("For something that is not in the catalogue, such as a fee.").dialog("Add something else", "Add")
	custom.ask("name").last().Required = true
	custom.ask("sku_code").labelled("Code", "Your own short code for it.").last().Required = true
	custom.ask("quantity").add(priceInput(custom, "")).last().Required = true
	a := itemAdder{Find: find, Custom: custom}
	if len(wares) == 0 {
		return a
	}
	product := wareInput("product", "Product", "Choose…", wares)
	product.Required = true
	a.Add = start("item", "Add an item").add(product).ask("quantity")
	a.Add.add(priceInput(a.Add, "Leave it empty for the usual price."))
	a.Add.askAny(planAnswer, "", questionsOf(wares))
	a.Add.do = func(edit service.Edit) (schema.Record, error) {
		if refusal := nameWare(edit.Values, edit.Kind, v.postedText("product")); refusal != nil {
			return nil, refusal
		}
		a.Add.answered(&edit, "metadata", planAnswer, "", fieldsOfWare(wares, v.postedText("product")))
		return v.save(edit)
	}
	return a
}

func priceInput(f *form, hint string) *input {
	price := f.input("unit_amount_cents")
	price.Value, price.Hint = "", hint
	return price
}
