package locale

import (
	"strconv"

	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// Percent returns a rate that is written as a decimal, such as 0.0825, as the language writes it: 8.25%, or 8,25 %.
func (l *Locale) Percent(rate string) string {
	share, err := strconv.ParseFloat(rate, 64)
	if err != nil {
		return rate
	}
	return message.NewPrinter(l.orEnglish().tag).Sprint(number.Percent(share, number.MaxFractionDigits(8)))
}
