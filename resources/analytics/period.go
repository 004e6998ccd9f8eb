package analytics

// Period is some months in a row, of which the last is the present one.
type Period []Month

// Last returns up to n months, from 1 to MaxMonths. It leaves out those before the first with any revenue, loss or decline.
func (c *Currency) Last(n int) Period {
	months := c.Months[MaxMonths-n:]
	for len(months) > 1 && months[0].isQuiet() {
		months = months[1:]
	}
	return months
}

func (m Month) isQuiet() bool {
	return m.Revenue == Revenue{} && m.Subscriptions.AllLost() == 0 && m.Recovery.Declined.Count == 0
}

// Churn adds up the whole months, so that its lost share of Exposed is that of an average month.
// The present month stands in for them while they have no subscription.
func (p Period) Churn() (sum Subscriptions) {
	for _, m := range p[:len(p)-1] {
		sum.Start += m.Subscriptions.Start
		sum.New += m.Subscriptions.New
		for cause, n := range m.Subscriptions.Lost {
			sum.Lost[cause] += n
		}
	}
	if sum.Exposed() == 0 {
		return p[len(p)-1].Subscriptions
	}
	return sum
}

// Recovery adds up that of the months.
func (p Period) Recovery() (sum Recovery) {
	for _, m := range p {
		sum.Declined.add(m.Recovery.Declined)
		sum.Recovered.add(m.Recovery.Recovered)
		sum.Open.add(m.Recovery.Open)
	}
	return sum
}
