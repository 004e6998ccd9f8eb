package web

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/picture"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// productForm makes or edits a SKU together with its prices, its stock and its picture.
func (v *visit) productForm(sku *resources.SKU) *form {
	lists, isNew := all[*resources.PriceList](v, nil), sku.ID == ""
	f := v.form("product", "Save", sku).asks("name", "Name", "")
	askPrices(f, lists, all[*resources.Price](v, store.Eq("sku_id", sku.ID)))
	f.asks("description", "Description", "Shown on its signup page.")
	if isNew {
		f.own(&input{Name: "frequency", Label: "How often it is delivered", Type: "frequency", Value: "monthly", Hint: "This is its first plan, and you can add more. Leave it empty for none."})
	}
	stock := &input{Name: "quantity", Label: "Stock", Type: "number", Hint: "How many are left. Leave it empty if you do not count them."}
	for _, item := range all[*resources.StockItem](v, store.Eq("sku_id", sku.ID)) {
		stock.Value = digitsOf(&item.Quantity)
	}
	f.own(stock).own(pictureInput(f, sku))
	if sku.ImageURL != "" {
		f.own(&input{Name: "no_picture", Label: "Remove the picture", Type: "checkbox"})
	}
	ships := f.input("do_not_ship")
	ships.Value, ships.parse = tickOf(!sku.DoNotShip), func(text string) (any, error) { return text == "", nil }
	hint := "Turn this off for a service, a download or a membership."
	if sku.DoNotShip {
		hint = "Its subscribers may have given no address. If you turn this on, add one for each of them: their orders go on without it."
	}
	f.add(ships).labelled("It is shipped", hint).
		asks("subscription_only", "Subscription only", "Nobody can buy it just once.").fold("Offer it to subscribers", sku.SwapGroup != "" || sku.OfferToAdd || sku.OfferAsOneOff).
		asks("swap_group", "Swap group", "Such as Coffee. In the portal, subscribers can swap between the products, and the plans, of one group.").
		asks("offer_to_add", "They can add it to every order", "").
		asks("offer_as_one_off", "They can add it to their next order alone", "At its one-time price.").fold("SKU code and picture URL", false)
	askCodeAndURL(f, sku)
	if isNew {
		f.dialog("New product", "Add the product").says("The product is added. Share its link to start selling.").opens(productsPath + "/")
	}
	f.do = func(edit service.Edit) (schema.Record, error) {
		return v.site.Service.SaveProduct(v.Context(), v.who, v.readProduct(&draft{edit, f}, lists))
	}
	return f
}

// priceName is that of the input for a list's price.
func priceName(lists []*resources.PriceList, list *resources.PriceList) string {
	if len(lists) == 1 {
		return "price"
	}
	return "price_" + list.ID
}

func askPrices(f *form, lists []*resources.PriceList, prices []*resources.Price) {
	amounts, converted := map[string]*int64{}, map[string]string{}
	for _, price := range prices {
		if price.Converted {
			converted[price.PriceListID] = ", now " + money.Format(price.Amount, price.CurrencyCode)
		} else {
			amounts[price.PriceListID] = &price.Amount
		}
	}
	for _, list := range lists {
		in := amountInput(priceName(lists, list), "Price", "", amounts[list.ID], list.CurrencyCode)
		if len(lists) > 1 {
			in.Label, in.Hint = "Price in "+list.CurrencyCode, "Leave it empty if it is not sold there."
		}
		if list.BaseID != "" {
			in.Hint = "Leave it empty for the converted price" + converted[list.ID] + "."
		}
		if slices.ContainsFunc(lists, func(other *resources.PriceList) bool { return other != list && other.CurrencyCode == list.CurrencyCode }) {
			in.Label += ", " + list.Name
		}
		in.Required = len(lists) == 1 && f.record.Head().ID == ""
		f.own(in)
	}
}

func pictureInput(f *form, sku *resources.SKU) *input {
	in := &input{Name: "picture", Label: "Picture", Type: "picture", Hint: fmt.Sprintf("A JPEG or PNG of up to %d MB, or a GIF or WebP of up to %d MB.", picture.MaxUpload>>20, picture.MaxStored>>20)}
	if sku.ImageURL != "" {
		in.Label = "New picture"
	}
	if sent := f.Visit.uploads["picture"]; f.Refused() && sent.Name != "" {
		in.Hint = sent.Name + " was not saved, so choose a picture again. " + in.Hint
	}
	return in
}

func askCodeAndURL(f *form, sku *resources.SKU) {
	f.asks("code", "SKU code", "What your other systems call it.")
	if sku.ID == "" {
		f.last().Required, f.last().Hint = false, "What your other systems call it. Leave it empty to have one made from the name."
	}
	address := f.input("image_url")
	if uploadedImage.MatchString(sku.ImageURL) {
		address.Value = ""
	}
	f.add(address).labelled("Picture URL", "For a picture that is online already, in place of an upload.")
}

func (v *visit) readProduct(d *draft, lists []*resources.PriceList) service.Product {
	f := d.form
	product := service.Product{Prices: map[string]*int64{}, Frequency: f.typed("frequency"), Origin: v.origin()}
	var price *int64
	for _, list := range lists {
		if name := priceName(lists, list); f.touched(name) {
			product.Prices[list.ID] = d.number(name, amountIn(list.CurrencyCode))
			price = cmp.Or(price, product.Prices[list.ID])
		}
	}
	if d.Creates() && price == nil && len(lists) > 0 {
		d.refuse(priceName(lists, lists[0]), "can't be blank; write 0 if it is free")
	}
	if _, err := schedule.Parse(product.Frequency); product.Frequency != "" && err != nil {
		d.refuse("frequency", "%v", err)
	}
	if f.touched("quantity") {
		product.Stock = &service.Recount{Counted: d.number("quantity", wholeFrom(0, math.MaxInt32))}
		if seen, err := strconv.ParseInt(v.PostForm.Get("was.quantity"), 10, 32); err == nil {
			product.Stock.Seen = new(max(seen, 0))
		}
	}
	if f.typed("no_picture") != "" && !f.touched("image_url") {
		d.put("image_url", nil)
	}
	if sent := v.uploads["picture"]; sent.Name != "" {
		product.Picture = sent.reader()
	}
	product.SKU = d.Edit
	return product
}
