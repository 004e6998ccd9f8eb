package locale

import "testing"

func TestDaysOfTheMonthAndMixedSpansInEachLanguage(t *testing.T) {
	for _, c := range [][3]string{
		{"en", "0 9 15,L * *", "on the 15th and the last day of every month"},
		{"de", "0 9 15,L * *", "am 15. und am letzten Tag jedes Monats"},
		{"fr", "0 9 1,21 * *", "le 1er et le 21 de chaque mois"},
		{"es", "0 9 L * *", "el último día de cada mes"},
		{"es", "1 month 15 days", "cada 1 mes y 15 días"},
	} {
		if got := (*Set)(nil).Choose(c[0]).Every(c[1]); got != c[2] {
			t.Errorf("%s in %s is %q, want %q", c[1], c[0], got, c[2])
		}
	}
}
