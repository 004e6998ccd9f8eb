package goapi

import (
	"fmt"
	"go/types"
	"strings"
)

// spell writes a type without what a caller cannot depend on, such as the names of parameters.
func (d *description) spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Alias:
		// Another module's name is kept as it is written, as a later version may turn a type into an alias.
		if t.Obj().Pkg() != nil && !d.owns(t.Obj().Pkg()) {
			return qualified(t.Obj()) + d.typeArguments(t.TypeArgs())
		}
		return d.spell(t.Rhs())
	case *types.Named:
		name := qualified(t.Obj())
		if d.owns(t.Obj().Pkg()) {
			name = d.nameOnce(t, name)
		}
		return name + d.typeArguments(t.TypeArgs())
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8.
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", d.spell(t.Key()), d.spell(t.Elem()))
	case *types.Chan:
		return map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + d.spell(t.Elem())
	case *types.Signature:
		return "func" + d.signature(t)
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
		return "interface" + d.demands(t, func(method *types.Func) string { return method.Name() + d.signature(method.Signature()) })
	case *types.Struct:
		return d.structure(t)
	case *types.Union:
		return d.union(t)
	default:
		return t.String()
	}
}

func (d *description) structure(s *types.Struct) string {
	var fields []string
	for field := range s.Fields() {
		fields = append(fields, field.Name()+" "+d.spell(field.Type()))
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

func (d *description) union(u *types.Union) string {
	var terms []string
	for term := range u.Terms() {
		text := d.spell(term.Type())
		if term.Tilde() {
			text = "~" + text
		}
		terms = append(terms, text)
	}
	return strings.Join(terms, " | ")
}

func (d *description) signature(s *types.Signature) string {
	parameters, results := d.tuple(s.Params()), d.tuple(s.Results())
	if s.Variadic() {
		last := len(parameters) - 1
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	return "(" + strings.Join(parameters, ", ") + ")" + enclosed(" (", results, ")")
}

func (d *description) tuple(t *types.Tuple) []string {
	var parts []string
	for variable := range t.Variables() {
		parts = append(parts, d.spell(variable.Type()))
	}
	return parts
}

func (d *description) typeParameters(list *types.TypeParamList) string {
	var parts []string
	for parameter := range list.TypeParams() {
		parts = append(parts, d.spell(parameter)+" "+d.spell(parameter.Constraint()))
	}
	return enclosed("[", parts, "]")
}

func (d *description) typeArguments(list *types.TypeList) string {
	var parts []string
	for argument := range list.Types() {
		parts = append(parts, d.spell(argument))
	}
	return enclosed("[", parts, "]")
}

// enclosed is empty if there are no parts.
func enclosed(before string, parts []string, after string) string {
	if len(parts) == 0 {
		return ""
	}
	return before + strings.Join(parts, ", ") + after
}
