package resources

import (
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Status is where a subscription is in its life. docs/architecture.md draws the changes.
type Status string

// The statuses of a subscription.
const (
	Draft     Status = "draft"
	Pending   Status = "pending"
	Active    Status = "active"
	Inactive  Status = "inactive"
	Cancelled Status = "cancelled"
)

// Reason is why a subscription is inactive or cancelled.
type Reason string

// The values of status_reason.
const (
	Paused               Reason = "paused"
	Suspended            Reason = "suspended"
	Completed            Reason = "completed"
	ParentCancelled      Reason = "parent_cancelled"
	Unfulfillable        Reason = "unfulfillable"
	PaymentFailed        Reason = "payment_failed"
	Requested            Reason = "requested"
	Expired              Reason = "expired"
	Disputed             Reason = "disputed"
	SourceOrderCancelled Reason = "source_order_cancelled"
)

// ShopsToLift reports whether only the merchant can resume a subscription that has stopped for this reason.
func (r Reason) ShopsToLift() bool { return r == Suspended || r == Disputed }

// Subscription places an order for its items at each date of its schedule.
type Subscription struct {
	schema.Base
	Number                string `attr:"number"`
	Status                Status `attr:"status" default:"draft" rule:"oneof=draft|pending|active|inactive|cancelled"`
	StatusReason          Reason `attr:"status_reason"`
	Frequency             string `attr:"frequency" write:"customer" rule:"required"`
	TimeZone              string `attr:"time_zone" write:"customer"`
	Description           string `attr:"description" write:"customer" rule:"max=2000" personal:"clear"`
	CancellationReason    string `attr:"cancellation_reason" write:"customer" rule:"max=1000" personal:"clear"`
	RunsRemaining         *int64 `attr:"runs_remaining" write:"admin"`
	ActivateBySourceOrder bool   `attr:"activate_by_source_order" write:"admin" default:"true"`
	PlaceTargetOrder      bool   `attr:"place_target_order" write:"admin" default:"true"`
	RenewalAlertPeriod    int64  `attr:"renewal_alert_period" write:"admin" default:"1" rule:"min=1,max=720"`
	CustomerEmail         string `attr:"customer_email" rule:"email" personal:"email"`
	CustomerName          string `attr:"customer_name" personal:"clear"`
	CurrencyCode          string `attr:"currency_code"`
	Subtotal              int64  `attr:"subtotal_amount_cents"`
	Credit                int64  `attr:"credit_amount_cents" write:"admin"`
	// Remainder is what earlier orders have left to the next, as it was too little to charge.
	Remainder   int64    `attr:"carried_amount_cents"`
	DiscountIDs []string `attr:"subscription_discount_ids" write:"admin" read:"staff" rule:"max=1000"`
	PlatformFee *int64   `attr:"platform_fee_amount_cents" write:"admin" read:"staff"`
	// OfferDiscount is that of the last discount offer that was taken, also once it is used up.
	OfferDiscount *OfferDiscount `attr:"offer_discount"`

	StartsAt           time.Time `attr:"starts_at" write:"customer"`
	ExpiresAt          time.Time `attr:"expires_at" write:"customer"`
	NextRunAt          time.Time `attr:"next_run_at" write:"customer"`
	PauseAt            time.Time `attr:"pause_at" write:"customer"`
	ResumeAt           time.Time `attr:"resume_at" write:"customer"`
	CancelAt           time.Time `attr:"cancel_at" write:"customer"`
	CancelledAt        time.Time `attr:"cancelled_at"`
	PaidThroughAt      time.Time `attr:"paid_through_at" write:"admin"`
	LastNotifiedAt     time.Time `attr:"last_notified_at"`
	LastRunAt          time.Time `attr:"last_run_at"`
	Occurrencies       int64     `attr:"occurrencies"`
	ErrorsCount        int64     `attr:"errors_count"`
	SucceededOnLastRun bool      `attr:"succeeded_on_last_run" default:"true"`
	PastDue            bool      `attr:"past_due"`
	NextRetryAt        time.Time `attr:"next_retry_at"`
	// Remedy and GiveUpAt are those of the unpaid renewal's Arrear.
	Remedy   Remedy    `attr:"payment_action" rule:"oneof=authenticate|replace_card"`
	GiveUpAt time.Time `attr:"payment_action_due_at"`
	// AwaitingFirstPayment is true until something has been paid for it. A free trial is no payment, and a refund does not set it again.
	AwaitingFirstPayment bool `attr:"awaiting_first_payment"`
	// CanRestart is true if it was stopped for non-payment, and has been given another card since.
	CanRestart bool `attr:"restart_offered"`

	MarketID      string `rel:"market>markets" write:"customer,once" gone:"lock"`
	ModelID       string `rel:"subscription_model>subscription_models" gone:"lock"`
	SourceOrderID string `rel:"source_order>orders" write:"customer,once"`
	CustomerID    string `rel:"customer>customers" write:"customer,once" gone:"lock"`
	ParentID      string `rel:"parent_subscription>order_subscriptions" write:"admin" gone:"lock"`
	// SuccessorID is the subscription that _start_again has made from this one.
	SuccessorID   string `rel:"successor>order_subscriptions" gone:"clear"`
	WalletEntryID string `rel:"customer_payment_source>customer_payment_sources" write:"customer" gone:"lock"`
	Destination
	ShippingMethodID string `rel:"shipping_method>shipping_methods" write:"customer" gone:"lock"`
	PaymentMethodID  string `rel:"payment_method>payment_methods" write:"customer" gone:"lock"`
	// PaymentFields are the answers to the payment method's fields.
	PaymentFields schema.Object `attr:"payment_fields" write:"customer" rule:"max=8192" personal:"clear"`
	// KeptAnswers are those that its customer cannot change, which outlast a change of method.
	KeptAnswers []KeptAnswers `db:"kept_answers" personal:"clear"`

	Retag
	Consent

	// GroupKey keeps it out of the orders of subscriptions that have another.
	GroupKey string `attr:"group_key" write:"admin"`

	// TaxIncluded and LanguageCode are the source order's, for each target order.
	TaxIncluded  bool   `db:"tax_included"`
	LanguageCode string `db:"language_code" default:"en"`
	// PerUser is what its items add to a regular order for each of the customer's users.
	PerUser int64 `db:"per_user"`
	// Anchor is the date that every run is counted from.
	Anchor time.Time `db:"anchor"`
	// ImportKey is what an import knows the subscription by. Carried is how many installments it had before.
	ImportKey string `db:"import_key"`
	Carried   int64  `db:"carried"`
	// GivenUntil is the _paid_through_at that it was made with.
	GivenUntil time.Time `db:"given_until"`
	// SlowedFrom is how often a subscription of gifts came before its customer made that SlowedTo.
	SlowedFrom string `db:"slowed_from"`
	SlowedTo   string `db:"slowed_to"`
	// Skips are those that can still be undone, the newest last.
	Skips []SkippedRun `db:"skips"`
	// CardAskedAt is when its customer was last asked to add a card, by the wall clock.
	CardAskedAt time.Time `db:"card_asked_at"`
	// Period is the seconds that the last payment was for.
	Period  int64 `db:"period"`
	InTrial bool  `db:"in_trial"`
	// Discounted is the millionths that discounts took off the last order. Only data from before the ledger has it.
	Discounted int64 `db:"discounted"`
	// ChangeOrderID is the order of a prorated change while it is being charged.
	ChangeOrderID string `db:"change_order_id"`
	// CountedIn is the time zone that the next run was worked out in.
	CountedIn string `db:"counted_in" default:"UTC"`
	// PausedAt is when the present pause or suspension began.
	PausedAt time.Time `attr:"paused_at"`
	// DateChosen is true if the next run has been set since it stopped. No resume policy moves that date.
	DateChosen bool `db:"date_chosen"`
	// FailedCycle is true from a stop with its last cycle unpaid or unfilled, until it runs again.
	FailedCycle bool `db:"failed_cycle"`
	// ParkedBy is the model whose automatic_runs keeps the workers from this subscription's runs and retries.
	ParkedBy string `db:"parked_by"`
	// Cycles counts the runs recorded so far, missed and failed ones too.
	Cycles int64 `db:"cycles"`
	// Turn numbers the last cycle, and TurnAt is its date. Dates without a run count too.
	Turn   int64     `db:"turn"`
	TurnAt time.Time `db:"turn_at"`
	// Bills counts all its bills for usage.
	Bills int64 `db:"bills"`
	// NoticeFor is the run that the last advance notice announced.
	NoticeFor time.Time `db:"notice_for"`
	// UnpaidOrderID is the target order that is being charged, or is past due. No other cycle starts meanwhile.
	UnpaidOrderID string `db:"unpaid_order_id"`
	// Declines counts how often the present card has been declined for it.
	Declines int64 `db:"declines"`
	// Barred and Untold are those of its Arrear.
	Barred bool `db:"barred"`
	Untold bool `db:"untold"`
	// DeclinedCards are those that it has been declined on. Going back to one does not start the retries over.
	DeclinedCards []DeclinedCard `db:"declined_cards" secret:"token" personal:"clear"`
	// TriedAt has the times of the customer's own last retries.
	TriedAt []time.Time `db:"tried_at"`
	// StoodBack is true if the retry that is due has already waited once for a customer who was paying.
	StoodBack bool `db:"stood_back"`
	// Restock is set while a cycle waits for stock. OutOfStock is true if the last run failed for want of it.
	Restock    *Restock `db:"restock"`
	OutOfStock bool     `db:"out_of_stock"`
	// NewCard is true if the card has changed since the order was last sent to be charged.
	NewCard bool `db:"new_card"`
	// PausedDeclines is how many declines it had had when it was paused while past due. The next decline counts on from them.
	PausedDeclines int64 `db:"paused_declines"`
	// Arrears is true from a pause with a period of service or of usage unpaid, until that cycle is run again on resuming.
	Arrears bool `db:"arrears"`
	// Owes is true if the next run is out of turn, for a date that passed in a pause.
	Owes bool `db:"owes"`
	// Restarted is true if the next run is on a date that was chosen, or on the first open day after it.
	Restarted bool `db:"restarted"`
	// Moved is true if its address changed while the unpaid order was being charged.
	Moved bool `db:"moved"`
	// ShopExpiresAt and ShopCancelAt are the end dates that the merchant set. A customer cannot move the end past them.
	ShopExpiresAt time.Time `db:"shop_expires_at"`
	ShopCancelAt  time.Time `db:"shop_cancel_at"`
	// NoticeGivenAt is when the cancellation at CancelAt was asked for. It is zero for a date that only the merchant has set.
	NoticeGivenAt time.Time `db:"notice_given_at"`

	// FollowsID is the subscription that this one has started again.
	FollowsID string `db:"follows_id"`
	// EndedOnHold is true if it was suspended, or held for a dispute, when it was cancelled.
	EndedOnHold bool `db:"ended_on_hold"`

	// Ledgered is false only in data of format 1 that has not been migrated.
	Ledgered bool `db:"ledgered"`
	// Reversed counts the runs whose orders were then cancelled or refunded. They are no installments.
	Reversed int64 `db:"reversed"`
	// BillIDs are the orders that have billed usage since the last run. They share its free quantities and amount discounts.
	BillIDs []string `db:"bill_ids"`
	// BroughtFrom is the date that a customer has brought a run forward from, or whole periods after it. Until then the period
	// goes on, and EarlyBillIDs, the orders of such runs and the bills before them, count as BillIDs do.
	BroughtFrom  time.Time `db:"brought_from"`
	EarlyBillIDs []string  `db:"early_bill_ids"`
	Debts        []Debt    `db:"debts"`
	// WaitingCouponIDs are first-order coupons that wait for an order which costs something.
	WaitingCouponIDs []string `db:"waiting_coupon_ids"`
	// Billed is what a gateway with sets_total charged for the goods of the last renewal, when the subtotal was BilledFor.
	Billed    *int64 `db:"billed"`
	BilledFor int64  `db:"billed_for"`
	// GrantAt is when a membership begins that is paid for, and has not begun.
	GrantAt time.Time `db:"grant_at"`

	// DueAt is when a worker next has something to do. The sweep reads only this, and AskAt.
	DueAt time.Time `db:"due_at"`
	// HookedBy is the model whose before_run_url is asked about its orders. They are then due at AskAt, in that model's own lane.
	HookedBy string    `db:"hooked_by"`
	AskAt    time.Time `db:"ask_at"`
	// AskedFor is when the order fell due that the HookWait is about.
	AskedFor time.Time `db:"asked_for"`
	HookWait
	UsageWait

	Ask SubscriptionTriggers
}

// SubscriptionTriggers is what a request asks a subscription to do.
type SubscriptionTriggers struct {
	Activate          bool   `input:"_activate" write:"customer"`
	Deactivate        bool   `input:"_deactivate" write:"customer"`
	Cancel            bool   `input:"_cancel" write:"customer"`
	CancelAtPeriodEnd bool   `input:"_cancel_at_period_end" write:"customer"`
	PauseFor          string `input:"_pause_for" write:"customer"`
	Suspend           bool   `input:"_suspend" write:"admin"`
	Skip              bool   `input:"_skip" write:"customer"`
	UndoSkip          bool   `input:"_undo_skip" write:"customer"`
	RunNow            bool   `input:"_run_now" write:"customer"`
	Retry             bool   `input:"_retry" write:"customer"`
	StartAgain        bool   `input:"_start_again" write:"customer"`
	Convert           bool   `input:"_convert" write:"admin"`
	// PaidThroughAt has a new subscription charge nothing until then.
	PaidThroughAt time.Time `input:"_paid_through_at" write:"admin"`
}

// Subscriptions declares Subscription.
var Subscriptions = schema.Declare[*Subscription](schema.Kind{
	Type:  "order_subscriptions",
	About: "Places an order for its items at each date of its schedule.",
	Ops:   schema.All, Customers: schema.Browse | schema.Create | schema.Update,
	PartOf: "customer",
	Related: []*schema.Relationship{
		schema.HasMany("order_subscription_items", "order_subscription_items", "order_subscription_id"),
		schema.HasMany("child_subscriptions", "order_subscriptions", "parent_subscription_id"),
		// A shared order names only its first subscription. The others reach it by their runs.
		schema.HasMany("orders", "orders", "order_subscription_id").Through("recurring_order_copies", "target_order"),
		schema.HasMany("recurring_order_copies", "recurring_order_copies", "order_subscription_id"),
		schema.HasMany("order_factories", "recurring_order_copies", "order_subscription_id"),
		schema.HasMany("memberships", "memberships", "order_subscription_id"),
		schema.HasMany("credit_movements", "credit_movements", "order_subscription_id"),
		schema.HasMany("cancellation_offers", "cancellation_offers", "order_subscription_id").Quietly(),
		schema.HasMany("subscription_files", "subscription_files", "order_subscription_id").Quietly(),
		events(), attachments(),
	},
	Computed: []schema.Computed{schema.Compute("options", (*Subscription).options), schema.Compute("paid_seconds_left_at_pause", (*Subscription).PaidSecondsLeft), checkoutURL},
	Indexes: []schema.Index{
		schema.Unique("number"), schema.By("due_at"), schema.By("customer_id"), schema.By("source_order_id"),
		schema.By("customer_email"), schema.By("status", "next_run_at"), schema.By("reference"), schema.By("customer_payment_source_id"),
		schema.Unique("import_key"), schema.By("parent_subscription_id"), schema.By("parked_by", "created_at"), schema.By("hooked_by", "ask_at"), schema.By("usage_ask_at"), schema.By("successor_id"),
		// A search by name reads this alone, and no renewal writes to it.
		schema.By("customer_name", "customer_id"), schema.By("description"),
	},
})

// Kind implements schema.Record.
func (*Subscription) Kind() *schema.Kind { return Subscriptions }

// Validate implements schema.Validator.
func (s *Subscription) Validate() error {
	_, err := new(Calendar).In(s.TimeZone)
	problems := problem.Of(err)
	problems.Add(problem.Of(checkFrequency(s.Frequency))...)
	return problems.Err()
}

func (s *Subscription) options() map[string]bool {
	return map[string]bool{"activate_by_source_order": s.ActivateBySourceOrder, "place_target_order": s.PlaceTargetOrder}
}
