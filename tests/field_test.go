package tests

import "testing"

func TestAFieldsTypePicksTheInputAndTheCheck(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		plan := s.plan("CLUB", fields{"fields": []fields{
			{"name": "born", "label": "Birthday", "type": "date", "required": true}, {"name": "size", "type": "number"},
			{"name": "kin", "type": "name"}, {"name": "mail", "type": "email"}, {"name": "tel", "type": "phone"}, {"name": "note", "type": "text"},
		}})
		refused(t, s.patch(plan, fields{"fields": []fields{{"name": "x", "type": "colour"}}}), 422, "text, name, email, phone, number or date")

		b := shopAt(t, s.signupURL("CLUB")).choose("offer", plan.ID, "quantity", "1")
		for _, input := range []string{`type="date"`, `type="number"`, `step="any"`, `autocomplete="name"`} {
			mentions(t, b.page.body, input)
		}
		answer := "answer." + s.One("/api/line_items").ID + "."
		b.tell("ada@example.com", answer+"born", "May", answer+"tel", "none").sees("Birthday: please give a date.", "Tel: please give a phone number.")
		b.tell("ada@example.com", answer+"born", "1990-05-17", answer+"tel", "").pay().sees("you are subscribed")

		sub := s.One("/api/order_subscriptions")
		own := s.itemOf(sub)
		has(t, own, "metadata=map[born:1990-05-17]")
		refused(t, s.patch(own, fields{"metadata": fields{"born": "1990-05-17", "kin": "R2D2", "mail": "ada@"}}), 422, "kin must be a name", "mail must be an email address")
		s.Update(own, fields{"metadata": fields{"born": "1990-05-17", "size": 42.5}})
		d := s.desk()
		d.submit("/subscriptions/"+sub.ID, "item"+own.ID, "answer.tel", "none").wantText(t, 422, "must be a phone number")
		d.submit("/subscriptions/"+sub.ID, "item"+own.ID, "answer.kin", "Noor").wantText(t, 200, "Saved")
		mentions(t, s.fresh(own).Text("metadata"), "born:1990-05-17 kin:Noor size:42.5")
		s.fail("must be a date", "import", s.file("reference,customer_email,frequency,next_run_at,sku_code,quantity,item_metadata\n"+`R1,bo@example.com,monthly,2027-02-01,CLUB,1,"{""born"":""May""}"`+"\n"))
	})
}

var purchaseOrder = []fields{{"name": "po", "label": "Purchase order number", "required": true}}

func TestAPaymentMethodsFieldsAreKeptAndCopiedToEachPayment(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		earlier := s.subscribe(coffee)
		invoice := s.Update(s.PaymentMethod, fields{"fields": purchaseOrder, "auto_capture": true})
		s.Update(s.Model, fields{"group_same_day": true})
		mentions(t, s.guest().fresh(invoice).Text("fields"), "Purchase order number")

		cart := s.cart(coffee)
		refused(t, s.patch(cart, placeAndSubscribe), 422, "payment_fields", "po (Purchase order number) is required")
		s.Update(cart, fields{"payment_fields": fields{"po": "PO-1", "other": "dropped"}, "_place": true, "_create_subscriptions": true})
		sub := s.of(cart, "order_subscriptions")[0]
		has(t, sub, "payment_fields=map[po:PO-1]")
		s.advanceTo("2027-02-02")
		refused(t, ada.patch(sub, fields{"payment_fields": fields{"po": " "}}), 422, "is required")
		ada.Update(sub, fields{"payment_fields": fields{"po": "PO-2"}})
		s.advanceTo("2027-03-02")
		s.refund(s.lastOrderOf(sub))
		equal(t, "the orders' numbers", column(s.of(sub, "orders"), "payment_fields"), words("map[po:PO-1] map[po:PO-2]"))
		for _, payments := range words("authorizations captures refunds") {
			has(t, s.of(s.lastOrderOf(sub), payments)[0], "payment_fields=map[po:PO-2]")
		}
		has(t, s.lastOrderOf(earlier), "status=placed payment_fields= total_amount_with_taxes_cents=1500")
		mentions(t, s.succeed("export", "order_subscriptions"), "PO-2")

		s.takeCards()
		has(t, ada.Update(sub, fields{"customer_payment_source": s.card(sub, "card-a")}), "payment_fields=")
		refused(t, ada.patch(sub, fields{"payment_method": invoice}), 422, "is required")
		portal := &shopper{visitor: s.inPortal()}
		portal.page = portal.get(s.url + "/portal")
		portal.submit("card"+sub.ID, "way", invoice.ID).sees("Purchase order number: please fill this in.")
		portal.submit("card"+sub.ID, "way", invoice.ID, "payment_fields.po", "PO-3").sees("Purchase order number: PO-3")
		portal.submit("payment_fields"+earlier.ID, "payment_fields.po", "PO-4").sees("Purchase order number: PO-4")
		s.desk().submit("/subscriptions/"+sub.ID, "payment"+sub.ID, "payment_fields.po", "PO-5").wantText(t, 200, "PO-5")

		b := shopAt(t, s.signupURL("COFFEE")).choose("offer", "monthly", "quantity", "1").tell("noor@example.com").update("payment_method", invoice.ID)
		b.pay().sees("Purchase order number: please fill this in.")
		b.pay("payment_fields.po", "PO-6").sees("you are subscribed")
		has(t, s.One("/api/order_subscriptions?sort=-id"), "payment_fields=map[po:PO-6]")
		s.verified()
	})
}

func TestFieldsAreAskedForWithACardAndInASaleByHand(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	invoice, card := s.Update(s.PaymentMethod, fields{"fields": purchaseOrder}), s.Update(s.testCards(), fields{"fields": purchaseOrder})
	plan := s.service("CLUB", fields{"fields": []fields{{"name": "born", "type": "date", "required": true}}})

	sale := func(pairs ...string) webPage {
		return s.desk().submit("/subscriptions/new?email=ada@example.com", "product1", append(pairs, "product1", "plan:"+plan.ID, "quantity1", "1")...)
	}
	sale("pay", "method:"+invoice.ID).wantText(t, 422, "Born: is needed", "Purchase order number: is needed")
	sale("pay", "method:"+invoice.ID, "answer.born", "1990-05-17", "payment_fields.po", "PO-1").wantText(t, 200, "PO-1")

	sale("pay", "link", "answer.born", "1990-05-17")
	waiting := s.One("/api/order_subscriptions?sort=-id")
	b := shopAt(t, waiting.Text("checkout_url")).update("payment_method", card.ID)
	b.pay().sees("Purchase order number: please fill this in.")
	b.pay("payment_fields.po", "PO-2").giveCard("approve")
	s.advanceTo("2027-01-02")
	has(t, s.of(s.lastOrderOf(waiting), "captures")[0], "payment_fields=map[po:PO-2]")

	cart := s.cart(coffee)
	refused(t, s.post("payment_sessions", fields{"order": cart, "payment_method": card, "return_url": "https://shop.example/thanks"}), 422, "is required")
	s.verified()
}

func TestAFixedAnswerOutlastsAChangeOfPaymentMethod(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		invoice := s.Update(s.PaymentMethod, fields{"fields": []fields{{"name": "po", "required": true, "editable": false}}})
		cart := s.Update(s.cart(coffee), fields{"payment_fields": fields{"po": "PO-1"}, "_place": true, "_create_subscriptions": true})
		sub := s.of(cart, "order_subscriptions")[0]
		s.takeCards()
		toCard := fields{"customer_payment_source": s.card(sub, "card-a")}
		back := fields{"payment_method": invoice, "customer_payment_source": nil}

		has(t, ada.Update(sub, toCard), "payment_fields=")
		refused(t, ada.patch(sub, fields{"payment_method": invoice, "payment_fields": fields{"po": "MINE"}}), 422, "only by the shop")
		has(t, ada.Update(sub, back), "payment_fields=map[po:PO-1]")
		refused(t, ada.patch(sub, fields{"payment_fields": fields{"po": "MINE"}}), 422, "only by the shop")
		s.Update(sub, fields{"payment_fields": fields{"po": "PO-2"}})
		ada.Update(sub, toCard)
		has(t, ada.Update(sub, back), "payment_fields=map[po:PO-2]")
	})
}
