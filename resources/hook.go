package resources

import (
	"cmp"
	"time"

	"rondo/resources/schema"
)

// Hooks are the merchant's own endpoints that a model asks before it makes an order or a subscription.
type Hooks struct {
	BeforeRunURL       string `attr:"before_run_url" write:"admin" read:"staff" rule:"url" mask:"url"`
	BeforeSubscribeURL string `attr:"before_subscribe_url" write:"admin" read:"staff" rule:"url" mask:"url"`
	// WithoutAnswer is what follows when either hook gives no answer, or a bad one.
	WithoutAnswer string `attr:"before_run_failure" write:"admin" read:"staff" default:"wait" rule:"oneof=wait|proceed"`
	HooksAtOnce   int64  `attr:"max_hook_concurrency" write:"admin" read:"staff" default:"800" rule:"min=1,max=2000"`
	SharedSecret  string `attr:"shared_secret" read:"admin" secret:"text"`
	Rotator

	// WasHooked is true once before_run_url has been set, so that subscriptions may be in the model's lane.
	WasHooked bool `db:"was_hooked"`
	// HookAlertAt is when the merchant was last emailed of a hook that fails.
	HookAlertAt time.Time `db:"hook_alert_at"`
}

// Hooked reports whether either hook is set.
func (h *Hooks) Hooked() bool { return h.BeforeRunURL != "" || h.BeforeSubscribeURL != "" }

// Proceeds reports whether Rondo goes on without an answer.
func (h *Hooks) Proceeds() bool { return h.WithoutAnswer == "proceed" }

// HookWait is how a run, or an order's _create_subscriptions, stands while it waits for a hook.
type HookWait struct {
	// HookError is why the last call gave nothing to go by.
	HookError string `attr:"hook_error" read:"staff" personal:"clear"`
	HookTries int64  `db:"hook_tries"`
	// AskAgainAt is the earliest time for the next call.
	AskAgainAt time.Time `db:"ask_again_at"`
}

// HookFailed sets the next call as for a gateway without an answer.
func (w *HookWait) HookFailed(why string, now time.Time) {
	w.HookTries++
	w.HookError, w.AskAgainAt = why, now.Add(backOff(w.HookTries))
}

// HookAnswer is what a hook has said. What it has left out is nil or empty, and changes nothing.
type HookAnswer struct {
	// Refusal is the message of an answer whose success is false.
	Refusal  string
	Skip     bool
	Lines    []HookLine
	Metadata *schema.Object
	// ShippingMethodID is only for a run.
	ShippingMethodID string
	// These are only for a new subscription.
	Description         *string
	StartsAt, NextRunAt time.Time
}

// ForFirstRun takes a later start for the next run, if the source order is the first. That is paid, so it has started already.
func (a HookAnswer) ForFirstRun(s *Subscription, now time.Time) HookAnswer {
	if s.sourceIsFirstRun() && a.StartsAt.After(now) {
		a.StartsAt, a.NextRunAt = time.Time{}, cmp.Or(a.NextRunAt, a.StartsAt)
	}
	return a
}

// HookLine is a line of an answer.
type HookLine struct {
	// ID is that of the draft's line, for where several have one SKU.
	ID, SubscriptionID string
	SKUCode, Name      string
	Quantity, Unit     *int64
	DoNotShip          *bool
}

// Means reports whether the line stands for one of the draft's.
func (l HookLine) Means(id, subscriptionID string, goods *Goods) bool {
	if l.SKUCode == "" {
		return l.ID == id
	}
	return l.SKUCode == goods.SKUCode && (l.ID == "" || l.ID == id) && (l.SubscriptionID == "" || l.SubscriptionID == subscriptionID)
}

// Reprices reports whether the line sets a price of its own. One that only repeats the draft's leaves a plan's tiers as they are.
func (l HookLine) Reprices(goods *Goods) bool { return l.Unit != nil && *l.Unit != goods.Unit }

// Requantifies reports whether the line has another quantity than the draft's.
func (l HookLine) Requantifies(goods *Goods) bool {
	return l.Quantity != nil && *l.Quantity != goods.Quantity
}

// Ruling is one subscription's part of a hook's answer, as its run keeps it.
type Ruling struct {
	// Draft is a digest of what the hook was asked about. The ruling holds only while that stays the same.
	Draft string `json:"draft"`
	// Lines, unless they are nil, take the place of the items. Those of items come first.
	Lines            []RuledLine    `json:"lines,omitempty"`
	ShippingMethodID string         `json:"shipping_method,omitempty"`
	Metadata         *schema.Object `json:"metadata,omitempty"`
	// Left is true if the order was left for the merchant to edit and place.
	Left bool `json:"left,omitempty"`
}

// RuledLine is an item as a hook wants it in one order, or without an ItemID a line that it has added.
// One that is Swapped is other goods in that item's place, and counts as its installment.
// It is a StandIn if the hook did not name the item, so that its price owes nothing to the item's plan.
type RuledLine struct {
	ItemID    string `json:"item,omitempty"`
	Swapped   bool   `json:"swapped,omitempty"`
	StandIn   bool   `json:"stand_in,omitempty"`
	SKUID     string `json:"sku,omitempty"`
	SKUCode   string `json:"sku_code,omitempty"`
	Name      string `json:"name,omitempty"`
	DoNotShip bool   `json:"do_not_ship,omitempty"`
	// Quantity and Unit are nil where the item's own stand.
	Quantity *int64 `json:"quantity,omitempty"`
	Unit     *int64 `json:"unit,omitempty"`
}

// LineItem returns the line of the order. item is nil for one that the hook has added.
func (r RuledLine) LineItem(s *Subscription, item *SubscriptionItem) *LineItem {
	line := &LineItem{ItemType: "skus", SubscriptionID: s.ID, Goods: Goods{SKUID: r.SKUID, SKUCode: r.SKUCode, DoNotShip: r.DoNotShip, CurrencyCode: s.CurrencyCode}}
	if item != nil {
		line = item.LineItem()
	}
	if r.Swapped {
		line.SKUID, line.SKUCode, line.DoNotShip = r.SKUID, r.SKUCode, r.DoNotShip
	}
	if r.Name != "" {
		line.Name = r.Name
	}
	if r.Quantity != nil {
		line.Quantity = *r.Quantity
	}
	if r.Unit != nil {
		line.PriceByHook(*r.Unit)
		line.Scaled = line.Scaled && !r.StandIn
	}
	return line
}

// ChoosesShipping reports whether the ruling, which may be nil, names a shipping method.
func (r *Ruling) ChoosesShipping() bool { return r != nil && r.ShippingMethodID != "" }

// Shape gives an order the ruling's shipping method and metadata. A nil ruling has neither.
func (r *Ruling) Shape(o *Order) {
	if r.ChoosesShipping() {
		o.ShippingMethodID = r.ShippingMethodID
	}
	if r != nil && r.Metadata != nil {
		o.Metadata = *r.Metadata
	}
}
