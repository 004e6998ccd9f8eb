package goapi

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// description is a list in the making.
type description struct {
	module
	lines []string
	// names has what each of the module's types is called in the list.
	names map[*types.TypeName]string
	// reached is the types that have a name, in the order in which they got it.
	reached []*types.Named
}

// describe lists a module. A type with several public names goes by the one that it had in the promised list.
func describe(m module, promised []string) []string {
	d := &description{module: m, names: map[*types.TypeName]string{}}
	objects := m.exported()
	d.nameTypes(objects, promised)
	for _, p := range m.packages {
		d.add(p.Path(), "package %s", p.Name())
	}
	for _, object := range objects {
		d.object(object)
	}
	// Describing one type can reach another, which has no public name but can still be used.
	for i := 0; i < len(d.reached); i++ {
		d.namedType(d.reached[i])
	}
	d.implementations()
	slices.Sort(d.lines)
	return slices.Compact(d.lines)
}

func (m module) exported() []types.Object {
	var objects []types.Object
	for _, p := range m.packages {
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			if object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	return objects
}

func qualified(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return object.Pkg().Path() + "." + object.Name()
}

func (d *description) add(subject, format string, args ...any) {
	d.lines = append(d.lines, subject+" "+fmt.Sprintf(format, args...))
}

// nameTypes prefers a type's promised name, then the one that it is declared with, and then an alias.
func (d *description) nameTypes(objects []types.Object, promised []string) {
	wasType := map[string]bool{}
	for _, line := range promised {
		subject, promise, _ := strings.Cut(line, " ")
		wasType[subject] = wasType[subject] || strings.HasPrefix(promise, "type")
	}
	for _, suits := range []func(*types.TypeName) bool{
		func(name *types.TypeName) bool { return wasType[qualified(name)] },
		func(name *types.TypeName) bool { return !name.IsAlias() },
		func(*types.TypeName) bool { return true },
	} {
		for _, object := range objects {
			name, isType := object.(*types.TypeName)
			named, isNamed := types.Unalias(object.Type()).(*types.Named)
			if isType && isNamed && suits(name) && d.owns(named.Obj().Pkg()) && !fixesArguments(name, named) {
				d.nameOnce(named, qualified(name))
			}
		}
	}
}

// fixesArguments reports whether a name stands for just one instance of a generic type.
func fixesArguments(name *types.TypeName, named *types.Named) bool {
	alias, isAlias := name.Type().(*types.Alias)
	return isAlias && alias.TypeParams().Len() != named.TypeArgs().Len()
}

// nameOnce gives a type a name unless it has one, and returns the one that it has.
func (d *description) nameOnce(named *types.Named, name string) string {
	if d.names[named.Obj()] == "" {
		d.names[named.Obj()] = name
		d.reached = append(d.reached, named.Origin())
	}
	return d.names[named.Obj()]
}

func (d *description) object(object types.Object) {
	subject := qualified(object)
	switch object := object.(type) {
	case *types.Const:
		d.add(subject, "const %s", d.spell(object.Type()))
		d.add(subject, "value %s", object.Val().ExactString())
	case *types.Var:
		d.add(subject, "var %s", d.spell(object.Type()))
	case *types.Func:
		d.add(subject, "func %s%s", d.typeParameters(object.Signature().TypeParams()), d.signature(object.Signature()))
	case *types.TypeName:
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if !isNamed || d.names[named.Obj()] != subject {
			d.add(subject, "alias %s", d.spell(object.Type()))
		}
	}
}
