package resources

import "slices"

// The emails that confirm a change or warn of one, and the one for whoever packs the orders.
const (
	RefundedEmail            = "refunded"
	SkippedEmail             = "skipped"
	RescheduledEmail         = "rescheduled"
	PausedEmail              = "paused"
	AddressChangedEmail      = "address_changed"
	ItemsChangedEmail        = "items_changed"
	CancellationPlannedEmail = "cancellation_planned"
	PriceChangeEmail         = "price_change"
	TrialEndingEmail         = "trial_ending"
	FulfillmentEmail         = "fulfillment"
)

// OptionalEmails are sent only once a shop has turned them on.
var OptionalEmails = []string{
	RefundedEmail, SkippedEmail, RescheduledEmail, PausedEmail, AddressChangedEmail, ItemsChangedEmail, CancellationPlannedEmail, PriceChangeEmail, TrialEndingEmail,
}

// Occasion is what an email tells of, where the records alone would not say when it is sent.
type Occasion struct {
	// SampleMarketID is the market whose look a test has.
	SampleMarketID string `json:"sample_market_id,omitempty"`
	// Mark stands for what a change has left. If that differs when the email's turn comes, there has been a later change.
	Mark     string     `json:"mark,omitempty"`
	RefundID string     `json:"refund_id,omitempty"`
	Prices   []NewPrice `json:"prices,omitempty"`
	// Cycle is the first that has those prices.
	Cycle int64 `json:"cycle,omitempty"`
	// ChargeID is the order that paid for a prorated change.
	ChargeID string `json:"charge_id,omitempty"`
	// Sharers are the other subscriptions whose goods a notice listed when it was written.
	Sharers []string `json:"sharers,omitempty"`
	// Language is that of the page where a sign-in link was asked for.
	Language string `json:"language,omitempty"`
	// Sample is what a test shows in place of its usual words.
	Sample *EmailDraft `json:"sample,omitempty"`
}

// NewPrice is a change of one item's unit price, or of the total for a Quantity of it.
type NewPrice struct {
	ItemID   string `json:"item_id"`
	From     int64  `json:"from"`
	To       int64  `json:"to"`
	Quantity int64  `json:"quantity,omitempty"`
	// PerUser is true if it is the item's price for each user.
	PerUser bool `json:"per_user,omitempty"`
}

// Told returns the email's occasion, which may be empty.
func (e *Email) Told() Occasion {
	if e.Occasion == nil {
		return Occasion{}
	}
	return *e.Occasion
}

// Announces reports whether the email is the notice of a run.
func (e *Email) Announces() bool {
	return e.Letter == RenewalComingLetter || e.Letter == TrialEndingEmail
}

// InEnglish reports whether the email of a name is for the shop's own people, and so is not translated.
func InEnglish(name string) bool {
	return name == RunFailedLetter || name == AlertLetter || name == FulfillmentEmail || slices.Contains(StaffLetters, name)
}

// overtaken says why an email about a change to a subscription is no longer true, as far as that record shows.
func (e *Email) overtaken(s *Subscription) string {
	switch {
	case !slices.Contains(OptionalEmails, e.Letter) || e.Letter == RefundedEmail:
	case s.Status == Cancelled:
		return "the subscription has been cancelled since"
	case s.Status == Draft:
		return "the subscription is a draft"
	case e.Letter == SkippedEmail && (s.Status != Active || !slices.ContainsFunc(s.Skips, func(skip SkippedRun) bool { return skip.RunAt.Equal(e.RunAt) })):
		return "the skip has been undone, or the schedule has changed since"
	case e.Letter == RescheduledEmail && (s.Status != Active || !s.NextRunAt.Equal(e.RunAt)):
		return "the run that it names has been done, moved or stopped"
	case e.Letter == PausedEmail && s.PauseAt.IsZero() && s.StatusReason != Paused:
		return "the pause has ended, or has been called off"
	case e.Letter == CancellationPlannedEmail && !s.CancelAt.Equal(e.RunAt):
		return "the cancellation has been moved or called off"
	}
	return ""
}

// Underway reports whether a subscription's customer already has it, and so would want to hear of a change.
func (s *Subscription) Underway() bool {
	return s.Status == Active || s.Status == Inactive || s.Status == Pending && (s.Cycles > 0 || s.SourceOrderID != "")
}
