package web

import (
	"fmt"
	"strings"

	"rondo/resources/analytics"
	"rondo/resources/money"
	"rondo/resources/pricing"
)

// headline is a figure with some lines that say more of it.
type headline struct {
	Label, Figure, Note string
	Trend               badge
}

// tenths returns a share in tenths of a percent.
func tenths(part, whole int64) int64 { return pricing.Share(1000, part, whole) }

func tenthsText(tenths int64) string { return fmt.Sprintf("%d.%d%%", tenths/10, tenths%10) }

// signedMoney writes an amount that is added, or with a negative one taken away.
func signedMoney(amount int64, code string) string {
	switch {
	case amount > 0:
		return "+" + money.Format(amount, code)
	case amount < 0:
		return "−" + money.Format(-amount, code)
	}
	return money.Format(0, code)
}

func (in *insight) addHeadlines(c *analytics.Currency, period analytics.Period) {
	in.Headlines = []headline{revenueHeadline(c), subscriptionsHeadline(c), churnHeadline(period.Churn()), recoveryHeadline(c.Code, period.Recovery())}
}

func revenueHeadline(c *analytics.Currency) headline {
	r := c.Today().Revenue
	h := headline{Label: "Paid recurring revenue", Figure: money.Format(r.End, c.Code), Note: "a month"}
	switch change := r.End - r.Start; {
	case change > 0:
		h.Trend = badge{signedMoney(change, c.Code) + " this month", "good"}
	case change < 0:
		h.Trend = badge{signedMoney(change, c.Code) + " this month", "bad"}
	}
	return h
}

func subscriptionsHeadline(c *analytics.Currency) headline {
	s := c.Today().Subscriptions
	notes := []string{count(s.New) + " new this month"}
	if s.Paused > 0 {
		notes = append(notes, count(s.Paused)+" paused or skipping")
	}
	if c.Leaving.Count > 0 {
		notes = append(notes, count(c.Leaving.Count)+" about to end ("+money.Format(c.Leaving.Amount, c.Code)+" a month)")
	}
	return headline{Label: "Subscriptions", Figure: count(s.End), Note: strings.Join(notes, "\n")}
}

func churnHeadline(s analytics.Subscriptions) headline {
	share := func(n int64) string { return tenthsText(tenths(n, s.Exposed())) }
	h := headline{
		Label: "Churn in an average month", Figure: share(s.AllLost()),
		Note: share(s.Lost[analytics.ByChoice]) + " by choice\n" + share(s.Lost[analytics.ByFailedPayment]) + " by failed payment",
	}
	if n := s.Lost[analytics.Otherwise]; n > 0 {
		h.Note += "\n" + share(n) + " other endings"
	}
	return h
}

func recoveryHeadline(code string, r analytics.Recovery) headline {
	h := headline{Label: "Recovered by retries", Figure: money.Format(r.Recovered.Amount, code), Note: "No renewal was declined"}
	if r.Declined.Count > 0 {
		h.Note = count(r.Recovered.Count) + " of " + counted(r.Declined.Count, "declined renewal")
	}
	return h
}
