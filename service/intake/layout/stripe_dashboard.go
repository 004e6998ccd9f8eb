package layout

// stripeDashboard is the export of the Subscriptions page. It has no card, and no count of intervals.
var stripeDashboard = &Layout{
	System: "stripe", Vendor: "Stripe", Name: "a Stripe Dashboard export", InUTC: true,
	Marks: []string{"Customer ID", "Plan", "Interval", "Current Period Start (UTC)", "Current Period End (UTC)", "Cancel At Period End"},
	Needs: []string{"id", "Status", "Plan", "Quantity", "Amount", "Currency", "Interval", "Current Period Start (UTC)", "Current Period End (UTC)", "Cancel At Period End"},
	Copies: map[string]string{
		"reference": "id", "customer_id": "Customer ID", "customer_token": "Customer ID", "customer_email": "Customer Email", "customer_name": "Customer Name",
		"currency_code": "Currency", "frequency": "Interval", "interval_count": "Interval Count", "next_run_at": "Current Period End (UTC)",
		"trial_ends_at": "Trial End (UTC)", "cancel_at": "Cancel At (UTC)",
	},
	Reads: []string{
		"Status", "Plan", "Product", "Quantity", "Amount", "Created (UTC)", "Start (UTC)", "Start Date (UTC)", "Current Period Start (UTC)",
		"Cancel At Period End", "Canceled At (UTC)", "Ended At (UTC)", "Cancellation Feedback", "Coupon", "Collection Method",
		"Application Fee Percent", "Tax Percent", "Exclusive Tax Rate", "Automatic Tax Enabled",
	},
	Skips: []string{"Customer Description", "Product ID", "Trial Start (UTC)", "Cancellation Reason", "Inclusive Tax Rate", "Tax Location Recognized", "*(metadata)"},
	Advice: []string{
		"This export does not say that Amount is the price of one unit, in major units, and it was read so. rondo import --from stripe reads Stripe's exact figures.",
		stripeAdvice,
	},
	read: readStripeRow,
}

func readStripeRow(row Row, s *Subscription) {
	status := row("Status")
	s.takeStatus(status, status.Word(), stripeStatuses)
	s.Cells["starts_at"] = row.First("Start Date (UTC)", "Created (UTC)", "Start (UTC)")
	if status.Word() == "trialing" {
		s.Cells["trial_ends_at"] = s.Cells["next_run_at"]
	}
	if s.Cells["interval_count"].Text == "" {
		s.set("interval_count", CountUnknown)
	}
	if s.Cells["trial_ends_at"].Text != s.Cells["next_run_at"].Text {
		s.Cells["period_start"] = row("Current Period Start (UTC)")
	}

	ending := s.isTrue(row("Cancel At Period End"))
	switch {
	case s.ended():
		s.Cells["cancelled_at"], s.Cells["cancellation_reason"] = row.First("Ended At (UTC)", "Canceled At (UTC)"), row("Cancellation Feedback")
	case ending:
		s.set("cancel_at_period_end", "true")
	case row("Canceled At (UTC)").Text != "" && s.Cells["cancel_at"].Text == "":
		s.set("cancel_at_period_end", "true")
		s.notice("has been cancelled for a date that the file does not give, so it ends with its present period")
	}

	s.takeStripeCollection(row("Collection Method"))
	s.set("ask_stripe", AskForSubscription)
	s.refuseIfSet(row("Coupon"), "is a discount, and the file does not say how much; take it off Amount")
	s.refuseIfSet(row("Application Fee Percent"), stripeConnect)
	s.Cells["order_tax_percent"] = row.First("Exclusive Tax Rate", "Tax Percent")
	if s.isTrue(row("Automatic Tax Enabled")) {
		s.notice(stripeTax)
	}
	s.Items = []Cells{{"sku_code": row("Plan"), "name": row("Product"), "quantity": row("Quantity"), "unit_amount": row("Amount")}}
}
