package goapi

import (
	"go/types"
	"slices"
	"strings"
)

func (d *description) namedType(named *types.Named) {
	name, parameters := d.names[named.Obj()], d.typeParameters(named.TypeParams())
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		d.add(name, "type%s struct", parameters)
		d.fields(name, named)
		if types.Comparable(named) {
			d.add(name, "comparable")
		}
	case *types.Interface:
		d.add(name, "type%s interface", parameters)
		// One line names all the methods, so that a new one breaks it, as it breaks a program's own implementation.
		if !sealed(underlying) {
			d.add(name, "implemented-with %s", d.demands(underlying, (*types.Func).Name))
		}
	default:
		d.add(name, "type%s %s", parameters, d.spell(underlying))
	}
	d.methods(name, named)
}

// sealed reports whether only its own package can implement an interface.
func sealed(i *types.Interface) bool {
	return slices.ContainsFunc(slices.Collect(i.Methods()), func(method *types.Func) bool { return !method.Exported() })
}

// fields tells a struct's own fields from the promoted ones, which a literal cannot name.
func (d *description) fields(name string, named *types.Named) {
	for _, candidate := range fieldNames(named, map[*types.Struct]bool{}) {
		found, path, _ := types.LookupFieldOrMethod(named, true, nil, candidate)
		field, isField := found.(*types.Var)
		switch {
		case !isField:
		case len(path) == 1:
			d.add(name+"."+candidate, "field %s", d.spell(field.Type()))
		case d.owns(field.Pkg()):
			d.add(name+"."+candidate, "promoted-field %s", d.spell(field.Type()))
		}
	}
}

func fieldNames(t types.Type, seen map[*types.Struct]bool) []string {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	s, ok := t.Underlying().(*types.Struct)
	if !ok || seen[s] {
		return nil
	}
	seen[s] = true
	var names []string
	for field := range s.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), seen)...)
		}
	}
	return names
}

func (d *description) methods(name string, named *types.Named) {
	ofValue := types.NewMethodSet(named)
	for _, set := range []*types.MethodSet{ofValue, types.NewMethodSet(types.NewPointer(named))} {
		for selection := range set.Methods() {
			method, ok := selection.Obj().(*types.Func)
			if !ok || !method.Exported() {
				continue
			}
			kind := "method"
			if ofValue.Lookup(nil, method.Name()) == nil {
				kind = "pointer-method"
			}
			d.add(name+"."+method.Name(), "%s %s", kind, d.signature(method.Signature()))
		}
	}
}

// implementations lists the types of each sealed interface, which their exported methods do not tell.
func (d *description) implementations() {
	for _, contract := range d.reached {
		i, ok := contract.Underlying().(*types.Interface)
		if !ok || !sealed(i) || contract.TypeParams().Len() > 0 {
			continue
		}
		for _, named := range d.reached {
			if named == contract || named.TypeParams().Len() > 0 {
				continue
			}
			if types.Implements(named, i) {
				d.add(d.names[named.Obj()], "implements %s", d.spell(contract))
			}
			if types.Implements(types.NewPointer(named), i) {
				d.add(d.names[named.Obj()], "pointer-implements %s", d.spell(contract))
			}
		}
	}
}

// demands spells what an interface asks of a type: its methods, and the terms of a constraint.
func (d *description) demands(i *types.Interface, spellMethod func(*types.Func) string) string {
	var parts []string
	for method := range i.Methods() {
		parts = append(parts, spellMethod(method))
	}
	for embedded := range i.EmbeddedTypes() {
		inner, ok := embedded.Underlying().(*types.Interface)
		if !ok || !inner.IsMethodSet() {
			parts = append(parts, d.spell(embedded))
		}
	}
	slices.Sort(parts)
	return "{" + strings.Join(parts, "; ") + "}"
}
