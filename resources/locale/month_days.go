package locale

import "rondo/resources/schedule"

// ordinals are the days that English does not end in th. French has 1er, and 21 like any other.
var ordinals = map[int]Phrase{1: "1st", 2: "2nd", 3: "3rd", 21: "21st", 22: "22nd", 23: "23rd", schedule.LastDay: "last day"}

// onMonthDays says one or two days: "on the 15th and the last day of every month".
func (l *Locale) onMonthDays(days []int) string {
	if len(days) == 1 {
		return l.Say("on the {day} of every month", l.ordinal(days[0]))
	}
	return l.Say("on the {first} and the {second} of every month", l.ordinal(days[0]), l.ordinal(days[1]))
}

func (l *Locale) ordinal(day int) string {
	if phrase, irregular := ordinals[day]; irregular {
		return l.Say(phrase)
	}
	return l.Say("{day}th", day)
}
