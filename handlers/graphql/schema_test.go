package graphql

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graph-gophers/graphql-go/ast"

	"rondo/resources"
	"rondo/resources/schema"
)

func TestEachEnumHasTheValuesOfItsAttribute(t *testing.T) {
	for name, f := range map[string]*schema.Field{
		"SubscriptionStatus": resources.Subscriptions.Field("status"), "BulkAction": resources.BulkOperations.Field("action"),
	} {
		var values []string
		enum, _ := executor().AST().Types[name].(*ast.EnumTypeDefinition)
		for _, value := range enum.EnumValuesDefinition {
			values = append(values, strings.ToLower(value.EnumValue))
		}
		if diff := cmp.Diff(f.Rules.OneOf, values); diff != "" {
			t.Errorf("%s (-attribute +enum):\n%s", name, diff)
		}
	}
}
