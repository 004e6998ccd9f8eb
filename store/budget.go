package store

import (
	"context"

	"rondo/resources/schema"
)

// Budget is shown each record that Find is about to keep. An error ends the read, and is Find's own.
type Budget func(schema.Record) error

type budgetKey struct{}

// WithBudget has every Find under the context spend from a budget.
func WithBudget(ctx context.Context, budget Budget) context.Context {
	return context.WithValue(ctx, budgetKey{}, budget)
}

// BudgetOf returns the context's budget. Without one, any read is allowed.
func BudgetOf(ctx context.Context) Budget {
	if budget, ok := ctx.Value(budgetKey{}).(Budget); ok {
		return budget
	}
	return func(schema.Record) error { return nil }
}

type sparingKey struct{}

// Sparing asks every Find under the context to hold little that its budget has not seen, even if that is slower.
func Sparing(ctx context.Context) context.Context { return context.WithValue(ctx, sparingKey{}, true) }

// IsSparing reports whether the context is under Sparing.
func IsSparing(ctx context.Context) bool { return ctx.Value(sparingKey{}) != nil }
