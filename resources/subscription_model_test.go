package resources

import (
	"slices"
	"testing"
)

func TestWhatAModelAccepts(t *testing.T) {
	type model = SubscriptionModel
	for _, c := range []struct {
		story  string
		change func(*model)
		want   string
	}{
		{"spans and cron", func(m *model) { m.Frequencies = []string{"10 days", "0 0 1 1 *"} }, ""},
		{"no frequency", func(m *model) { m.Frequencies = []string{} }, "frequencies - needs at least one"},
		{"a made-up frequency", func(m *model) { m.Frequencies = []string{"monthly", "often"} }, `frequencies - "often" is not a frequency`},
		{"no retries", func(m *model) { m.RetryDelays = []int64{} }, ""},
		{"twenty retries a year apart", func(m *model) { m.RetryDelays = slices.Repeat([]int64{8760}, 20) }, ""},
		{"twenty-one retries", func(m *model) { m.RetryDelays = slices.Repeat([]int64{1}, 21) }, "retry_delays_hours - takes up to 20"},
		{"a retry without a wait", func(m *model) { m.RetryDelays = []int64{0} }, "retry_delays_hours - takes up to 20"},
		{"a retry after more than a year", func(m *model) { m.RetryDelays = []int64{8761} }, "retry_delays_hours - takes up to 20"},
		{"a made-up customer action", func(m *model) { m.CustomerActions = []string{"haggle"} }, "customer_actions - takes pause, cancel"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := newModel()
			c.change(m)
			wantRefusal(t, m.Validate(), c.want)
		})
	}
}

func TestAFrequencyIsOfferedAsTheModelSpellsIt(t *testing.T) {
	for _, c := range []struct {
		story                string
		model                *SubscriptionModel
		asked, want, refusal string
	}{
		{"the same word", newModel(), "monthly", "monthly", ""},
		{"another spelling", newModel(), "7 days", "weekly", ""},
		{"thirty days are not a month", newModel(), "30 days", "", `frequency - "30 days" is not offered in this market; choose from: monthly, weekly`},
		{"a market without a model", nil, "monthly", "", "frequency - the market has no subscription model"},
	} {
		t.Run(c.story, func(t *testing.T) {
			got, err := c.model.Offered(c.asked)
			wantRefusal(t, err, c.refusal)
			wantEqual(t, "frequency", got, c.want)
		})
	}
}

func TestCustomersMayDoEverythingUntilTheModelLeavesItOut(t *testing.T) {
	onlyPause := &SubscriptionModel{CustomerActions: []string{"pause"}}
	for _, action := range []string{"cancel", "skip", "run_now", "reschedule", "change_frequency", "edit_items"} {
		wantEqual(t, action+" by default", newModel().Lets(action), true)
		wantEqual(t, action+" if left out", onlyPause.Lets(action), false)
	}
}

func TestAModelRemembersThatRunsWereOnceStartedByHand(t *testing.T) {
	m := newModel()
	m.Derive()
	wantEqual(t, "always automatic", m.WasManual, false)
	m.AutomaticRuns = false
	m.Derive()
	m.AutomaticRuns = true
	m.Derive()
	wantEqual(t, "automatic again", m.WasManual, true)
}
