package web

import (
	"errors"
	"testing"
)

func TestAnImportThatEndsWhileNoOneLooksIsOfferedUntilItIsSeen(t *testing.T) {
	all, job := &imports{}, &importJob{ID: "1", owner: "ada", cancel: func() {}, done: make(chan struct{})}
	all.add(job)
	job.run(all, func() error { return errors.New("the gateway is down") })
	if all.unseen("ada") != job || all.unseen("bob") != nil {
		t.Error("it is not offered to its owner alone")
	}
	job.endsWithin(0)
	if all.unseen("ada") != nil {
		t.Error("it is still offered once it has been shown")
	}
}
