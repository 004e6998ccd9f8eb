package resources

import "time"

// brakedWait is how long an order waits for its next try while its gateway's brake is on.
const brakedWait = 24 * time.Hour

// Arrear is how an unpaid order stands with its retries.
type Arrear struct {
	// Declines counts how often the present card has been declined for it.
	Declines int64     `json:"declines,omitempty"`
	RetryAt  time.Time `json:"retry_at,omitzero"`
	// GiveUpAt is when the retries would have ended. It is set while none is planned, as only the customer can help.
	GiveUpAt time.Time `json:"give_up_at,omitzero"`
	Remedy   Remedy    `json:"remedy,omitempty"`
	// Barred is true if the bank has said not to try the card again for this order.
	Barred bool `json:"barred,omitempty"`
	// Untold is true while the customer has not heard of such a decline, as it came under the gateway's brake.
	Untold bool `json:"untold,omitempty"`
}

// Declined follows a scheduled charge. It sets the next retry, unless only the customer can help, and reports false if there is no retry left.
func (a *Arrear) Declined(terms Dunning, v Verdict, now time.Time) (again bool) {
	earlier := a.Declines
	*a = Arrear{Declines: earlier + 1, Remedy: v.Remedy(), Barred: v.Says(CodeDoNotRetry)}
	switch {
	case earlier >= int64(len(terms.RetryDelays)):
		return false
	case v.NeedsCustomer():
		a.GiveUpAt = terms.lastRetry(earlier, now)
	default:
		a.RetryAt = now.Add(time.Duration(terms.RetryDelays[earlier]) * time.Hour)
	}
	return true
}

// DeclinedByHand follows a retry that someone asked for. The schedule stays, unless the decline shows that it cannot help.
// It reports whether the customer has something new to do.
func (a *Arrear) DeclinedByHand(terms Dunning, v Verdict) (news bool) {
	if !v.NeedsCustomer() {
		return false
	}
	news = a.Remedy != v.Remedy()
	a.Remedy, a.Barred = v.Remedy(), v.Says(CodeDoNotRetry)
	a.AwaitCustomer(terms)
	return news
}

// DeclinedUnderBrake counts nothing against the customer, and looks again in a day.
func (a *Arrear) DeclinedUnderBrake(v Verdict, now time.Time) {
	*a = Arrear{Declines: a.Declines, RetryAt: now.Add(brakedWait)}
	if v.NeedsCustomer() {
		*a = Arrear{Declines: a.Declines, GiveUpAt: a.RetryAt, Remedy: v.Remedy(), Barred: v.Says(CodeDoNotRetry), Untold: true}
	}
}

// AwaitCustomer drops the retries that are planned, and keeps when they would have ended.
func (a *Arrear) AwaitCustomer(terms Dunning) {
	if !a.RetryAt.IsZero() {
		a.RetryAt, a.GiveUpAt = time.Time{}, terms.lastRetry(a.Declines, a.RetryAt)
	}
}

// OutlastBrake puts the end off for a day, and has it count as a decline under the brake.
func (a *Arrear) OutlastBrake(now time.Time) { a.GiveUpAt, a.Untold = now.Add(brakedWait), true }

// Told starts the customer's time to act, now that they hear of the decline.
func (a *Arrear) Told(terms Dunning, now time.Time) {
	a.Untold, a.GiveUpAt = false, terms.lastRetry(a.Declines, now)
	a.Declines++
}

// lastRetry returns when the last retry would be, counted from a decline that had some before it. Under hold nothing ends then, and it is zero.
func (d Dunning) lastRetry(earlier int64, at time.Time) time.Time {
	if d.AfterLastRetry == EndByHolding {
		return time.Time{}
	}
	for _, hours := range d.RetryDelays[min(earlier, int64(len(d.RetryDelays))):] {
		at = at.Add(time.Duration(hours) * time.Hour)
	}
	return at
}
