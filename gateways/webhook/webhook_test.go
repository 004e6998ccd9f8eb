package webhook

import (
	"math"
	"net/http"
	"testing"
	"time"
)

func TestRetryAfterIsSecondsOrADate(t *testing.T) {
	now := time.Date(2027, 1, 1, 9, 0, 0, 0, time.UTC)
	for _, row := range []struct {
		text, date string
		want       time.Duration
	}{
		{"120", "", 2 * time.Minute},
		{"Fri, 01 Jan 2027 10:00:00 GMT", "", time.Hour},
		{"Fri, 01 Jan 2027 10:00:00 GMT", "Fri, 01 Jan 2027 09:50:00 GMT", 10 * time.Minute},
		{"Fri, 01 Jan 2027 08:00:00 GMT", "", 0},
		{"99999999999999999999999", "", math.MaxUint32 * time.Second},
		{"-5", "", 0},
		{"soon", "", 0},
		{"", "", 0},
	} {
		if got := retryAfter(http.Header{"Retry-After": {row.text}, "Date": {row.date}}, now); got != row.want {
			t.Errorf("%q gives %s, want %s", row.text, got, row.want)
		}
	}
}
