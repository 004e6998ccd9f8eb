package tests

import "testing"

func TestSettingDatesInTheDashboard(t *testing.T) {
	s := embeddedShop(t, "2028-01-10")
	plan := s.service("CLUB", fields{"membership_group": "club"})
	member, beans := s.subscribe(planned("CLUB", 1)), s.subscribe(coffee)
	b := openBrowser(t)
	b.signIn(s)

	b.open(s.url + "/admin/subscriptions/" + beans.ID)
	b.press("Edit Schedule")
	b.press("On days of the month")
	b.fill("Day of the month", "15th", "Second day of the month", "Last day")
	b.inspect("days-of-the-month")
	b.click("Save")
	b.sees("On the 15th and the last day of every month")
	equal(t, "the frequency", s.fresh(beans).Text("frequency"), "0 9 15,L * *")

	b.open(s.url + "/admin/subscriptions/" + member.ID)
	b.press("Set paid time")
	b.fill("Paid through", "2028-03-20T00:00")

	b.click("Save")
	b.press("Pause")
	b.press("Months and days")
	b.fill("Months and days of Pause for", "1 month 15 days")
	b.inspect("pause-for-months-and-days")
	b.click("Pause")
	b.sees("It resumes on 25 Feb 2028", "Paid time left 70 days")

	b.open(s.url + "/admin/settings/plans/" + plan.ID)
	b.press("Cancel only through the membership")

	b.click("Save")
	has(t, s.fresh(plan), "lock_subscription=true")

	b.open(s.url + "/admin/settings/models/" + s.Model.ID)
	b.press("Renewals and pauses")
	b.press("After a failed order, resuming places it again")
	b.fill("Customers may pause only for", "2 weeks")
	b.press("Days when orders are made")
	b.press("They always count from the new day")
	b.inspect("model-dates")
	b.click("Save")
	model := s.fresh(s.Model)
	has(t, model, "bill_failed_cycle_on_resume=true shift_anchor=any_closed_day")
	equal(t, "the pauses", model.Text("pause_durations"), "[2 weeks]")
}
