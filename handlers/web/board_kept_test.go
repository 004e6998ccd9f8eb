package web

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"testing/synctest"
	"time"
)

// The clock of a synctest bubble moves only when everything in it waits, so these tests take no time.
func TestSlowFiguresAreKeptAndRenewedAfterARest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var figures kept[int]
		var rounds int
		var failure error
		visit := func(after time.Duration, want string) {
			t.Helper()
			<-time.After(after)
			began := time.Now()
			n, renewing, err := figures.newest(t.Context(), time.Now, func(context.Context) (*int, error) {
				<-time.After(time.Second)
				rounds++
				return new(rounds), failure
			})
			if n == nil {
				n = new(0)
			}
			if got := fmt.Sprint(*n, renewing, err, time.Since(began)); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		visit(0, "0 true <nil> 150ms")
		visit(0, "0 true <nil> 0s")
		visit(2*time.Second, "1 false <nil> 0s")
		visit(17*time.Second, "1 false <nil> 0s")
		visit(time.Second, "1 true <nil> 0s")
		visit(2*time.Second, "2 false <nil> 0s")

		failure = errors.New("down")
		visit(time.Minute, "2 true <nil> 0s")
		visit(2*time.Second, "2 false down 0s")
		failure = nil
		visit(0, "2 true <nil> 150ms")
		visit(2*time.Second, "4 false <nil> 0s")
	})
}

func TestQuickFiguresAreFreshAndAPanicIsAnError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var figures kept[int]
		for want := range 2 {
			n, renewing, err := figures.newest(t.Context(), time.Now, func(context.Context) (*int, error) { return &want, nil })
			if *n != want || renewing || err != nil {
				t.Errorf("got %d, %v, %v; want %d", *n, renewing, err, want)
			}
		}
		_, _, err := figures.newest(t.Context(), time.Now, func(context.Context) (*int, error) { panic("bad figures") })
		if err == nil {
			t.Error("a panic gave no error")
		}
	})
}
