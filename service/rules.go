package service

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/hooks"
	"rondo/service/internal/items"
	"rondo/service/internal/messages"
	"rondo/service/internal/offers"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/privacy"
	"rondo/service/internal/processing"
	"rondo/service/internal/staff"
	"rondo/service/internal/subscriptions"
	"rondo/service/internal/transfer"
	"rondo/service/unit"
)

// save applies an edit with the rules of its record's room. A customer's edit must then pass the guard.
func save(c *change.Change, edit change.Edit) (schema.Record, error) {
	if edit.Kind == resources.UsageRecords {
		if first, err := items.RepeatedUsage(c, edit); first != nil {
			return first, err
		}
	}
	if edit.Kind == resources.Shipments {
		return orders.SaveShipment(c, edit)
	}
	if edit.Kind == resources.CancellationOffers {
		return offers.Save(c, edit)
	}
	record, err := change.Save(c, edit, saveInRoom)
	if tagged, ok := record.(resources.Taggable); ok && err == nil {
		err = catalogue.Retag(c, tagged, edit)
	}
	if line, ok := record.(*resources.LineItem); ok && err == nil && edit.Creates() && line.AskMerge {
		record, err = orders.MergeLine(c, line)
	}
	if err != nil {
		return record, err
	}
	return record, subscriptions.Guard(c, record)
}

// saveInRoom hands a valid record to the room that knows what else saving it involves. A plain resource has no entry here.
func saveInRoom(c *change.Change, record schema.Record, edit change.Edit) error {
	switch r := record.(type) {
	case *resources.Market:
		return catalogue.SaveMarket(c, r, edit)
	case *resources.SKU:
		return catalogue.SaveSKU(c, r, edit)
	case *resources.PriceList:
		return catalogue.SavePriceList(c, r, edit)
	case *resources.Price:
		return catalogue.SavePrice(c, r, edit)
	case *resources.StockItem:
		return catalogue.SaveStockItem(c, r, edit)
	case *resources.ShippingMethod:
		return catalogue.SaveShippingMethod(c, r)
	case *resources.Plan:
		return cmp.Or(catalogue.SavePlan(c, r, edit), hooks.SavePlan(c, r))
	case *resources.Discount:
		return catalogue.SaveDiscount(c, r)
	case *resources.SubscriptionModel:
		return cmp.Or(catalogue.SaveCalendar(c, r, edit), hooks.SaveModel(c, r), catalogue.CheckRenewalShipping(c, r), offers.CheckReasons(c, r))
	case *resources.Customer:
		return saveCustomer(c, r, edit)
	case *resources.Address:
		return saveAddress(c, r, edit)
	case *resources.CustomerAddress:
		return customers.SaveBookEntry(c, r, edit)
	case resources.OnlineGateway:
		return payments.SaveGateway(c, r, edit)
	case *resources.PaymentMethod:
		return payments.SaveMethod(c, r)
	case *resources.CustomerPaymentSource:
		return saveWalletEntry(c, r, edit)
	case *resources.PaymentAttempt:
		return savePaymentAttempt(c, r)
	case *resources.PaymentSession:
		return processing.SaveSession(c, r)
	case *resources.Capture:
		return processing.SaveCapture(c, r, edit)
	case *resources.Dispute:
		return saveDispute(c, r)
	case *resources.LineItem:
		return saveLine(c, r, edit)
	case resources.PaymentSource:
		return orders.SavePaymentSource(c, r, edit)
	case *resources.UsageRecord:
		return items.SaveUsage(c, r)
	case *resources.Subscription:
		return subscriptions.Save(c, r, edit)
	case *resources.SubscriptionItem:
		return subscriptions.SaveItem(c, r, edit)
	case *resources.File:
		return subscriptions.SaveFile(c, r, edit)
	case *resources.Attachment:
		subscriptions.SaveNote(c, r, edit)
	case *resources.Membership:
		return subscriptions.SaveMembership(c, r)
	case *resources.Order:
		return processing.SaveOrder(c, r, edit)
	case *resources.Settings:
		return checkShopLanguage(c, r)
	case *resources.Webhook:
		return messages.SaveWebhook(c, r, edit)
	case *resources.Event:
		return messages.SaveEvent(c, r)
	case *resources.Email:
		return messages.SaveEmail(c, r)
	case *resources.EmailText:
		return messages.SaveEmailText(c, r, edit)
	case *resources.MarketEmailText:
		return messages.SaveMarketEmailText(c, r, edit)
	case *resources.EmailPreview:
		return messages.SaveEmailPreview(c, r)
	case *resources.PortalLink:
		return messages.SavePortalLink(c, r)
	case *resources.Export:
		return transfer.SaveExport(r)
	case *resources.BulkOperation:
		return transfer.SaveBulk(c, r)
	case *resources.Application:
		return saveApplication(c, r, edit)
	case *resources.StaffMember:
		return staff.Save(c, r, edit)
	}
	return nil
}

// remove deletes a record with the rules of its room. A customer's deletion must then pass the guard.
func remove(c *change.Change, kind *schema.Kind, id string) error {
	record := c.Reach(kind, id)
	if record == nil {
		return change.NotFound(kind, id)
	}
	if err := change.CheckUnshared(c, record); err != nil {
		return err
	}
	c.Delete(record)
	change.LeaveTrace(c, record)
	if err := deleteInRoom(c, record); err != nil {
		return err
	}
	if err := change.Detach(c, record); err != nil {
		return err
	}
	return subscriptions.Guard(c, record)
}

// deleteInRoom does what deleting a record involves beyond its declared relationships. The record is already gone from the change.
func deleteInRoom(c *change.Change, record schema.Record) error {
	switch r := record.(type) {
	case *resources.Address:
		if err := customers.CheckAddressDeletable(c, r); err != nil {
			return err
		}
		return orders.RepriceCartsAt(c, r)
	case *resources.Customer:
		return privacy.CheckDeletable(r)
	case *resources.Attachment:
		subscriptions.DeleteNote(c, r)
	case *resources.Plan:
		return items.CheckPlansDeletable(c, r)
	case *resources.SKU:
		return items.CheckPlansDeletable(c, unit.All[*resources.Plan](c, "sku_id", r.ID)...)
	case *resources.Market:
		return items.CheckPlansDeletable(c, unit.All[*resources.Plan](c, "market_id", r.ID)...)
	case *resources.Price:
		return catalogue.DeletePrice(c, r)
	case *resources.Order:
		return orders.CheckDeletable(r)
	case *resources.LineItem:
		return deleteLine(c, r)
	case resources.PaymentSource:
		return orders.DeletePaymentSource(c, r)
	case *resources.Subscription:
		return subscriptions.Delete(c, r)
	case *resources.SubscriptionItem:
		return subscriptions.DeleteItem(c, r)
	}
	return nil
}
