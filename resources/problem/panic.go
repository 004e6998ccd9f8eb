package problem

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrPanic is a fault of Rondo's own, and no problem of a request.
var ErrPanic = errors.New("panic")

// Recover turns a panic into an error. Defer it in a goroutine that a request starts, where a panic would end the whole process.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v\n%s", ErrPanic, cause, debug.Stack())
	}
}
