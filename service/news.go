package service

import (
	"cmp"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/privacy"
	"rondo/service/internal/processing"
	"rondo/service/internal/subscriptions"
)

// Saving one of these records can leave its room with news for the rooms above, which follow it in the same commit.

func saveCustomer(c *change.Change, customer *resources.Customer, edit change.Edit) error {
	if customer.Leaving() {
		return privacy.CheckUnedited(c, customer, edit)
	}
	if news := customers.Save(c, customer, edit); news != nil {
		subscriptions.FollowEmail(c, *news)
	}
	if customer.AskAnonymization {
		if err := cmp.Or(c.Who.MustOwnMarkets("erase a customer"), privacy.CheckWithinLimit(c, customer)); err != nil {
			return err
		}
		return privacy.RequestErasure(c, customer, edit)
	}
	return nil
}

func saveAddress(c *change.Change, address *resources.Address, edit change.Edit) error {
	news, err := customers.SaveAddress(c, address, edit)
	if news == nil {
		return err
	}
	if err := subscriptions.FollowAddress(c, *news); err != nil {
		return err
	}
	return orders.FollowAddress(c, *news)
}

func saveWalletEntry(c *change.Change, entry *resources.CustomerPaymentSource, edit change.Edit) error {
	news, err := payments.SaveWalletEntry(c, entry, edit)
	if news == nil {
		return err
	}
	return lifecycle.FollowCard(c, *news)
}

func savePaymentAttempt(c *change.Change, attempt *resources.PaymentAttempt) error {
	answer, err := payments.SaveAttempt(c, attempt)
	if answer != nil {
		processing.Settle(c, *answer)
	}
	return err
}

func saveDispute(c *change.Change, dispute *resources.Dispute) error {
	news, err := orders.SaveDispute(c, dispute)
	lifecycle.Follow(c, news)
	return err
}

func saveLine(c *change.Change, line *resources.LineItem, edit change.Edit) error {
	if err := orders.SaveLine(c, line, edit); err != nil {
		return err
	}
	ledger.FollowEditedLines(c, line.OrderID, nil)
	return nil
}

func deleteLine(c *change.Change, line *resources.LineItem) error {
	if err := orders.DeleteLine(c, line); err != nil {
		return err
	}
	ledger.FollowEditedLines(c, line.OrderID, line)
	return nil
}
