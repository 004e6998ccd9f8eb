package prose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/template/parse"

	"rondo/resources/problem"
)

// checker goes through a parsed text, and refuses whatever it does not know to be harmless.
type checker struct {
	text string
	// facts are those in reach: within a range, those of a member.
	facts []Fact
}

func (c checker) refuse(at parse.Node, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", 1+strings.Count(c.text[:at.Position()], "\n"), fmt.Sprintf(format, args...))
}

func (c checker) list(list *parse.ListNode) error {
	if list == nil {
		return nil
	}
	for _, node := range list.Nodes {
		if err := c.node(node); err != nil {
			return err
		}
	}
	return nil
}

func (c checker) node(node parse.Node) error {
	switch n := node.(type) {
	case *parse.TextNode:
		return nil
	case *parse.ActionNode:
		shown, err := c.value(n.Pipe)
		if err == nil && (shown.Type == List || shown.Type == Metadata) {
			return c.refuse(n, ".%s is %s, so name a part of it", shown.Name, shown.Type)
		}
		return err
	case *parse.IfNode:
		_, err := c.value(n.Pipe)
		return cmp.Or(err, c.list(n.List), c.list(n.ElseList))
	case *parse.RangeNode:
		over, err := c.value(n.Pipe)
		if err == nil && over.Type != List {
			return c.refuse(n, "range goes only over .Items or .Prices")
		}
		return cmp.Or(err, checker{c.text, over.Parts}.list(n.List), c.list(n.ElseList))
	}
	return c.refuse(node, "only facts, if, else and range can be used")
}

// value returns what an expression comes to.
func (c checker) value(node parse.Node) (Fact, error) {
	switch n := node.(type) {
	case *parse.StringNode:
		return Fact{Type: Text}, nil
	case *parse.BoolNode:
		return Fact{Type: Truth}, nil
	case *parse.NumberNode:
		if len(n.Text) < 10 && strings.Trim(n.Text, "0123456789") == "" && n.IsInt {
			return Fact{Type: Number}, nil
		}
	case *parse.FieldNode:
		return c.field(n)
	case *parse.PipeNode:
		if len(n.Decl) > 0 || len(n.Cmds) != 1 {
			return Fact{}, c.refuse(n, "variables and | cannot be used")
		}
		if args := n.Cmds[0].Args; len(args) > 1 {
			return c.call(args[0], args[1:])
		}
		return c.value(n.Cmds[0].Args[0])
	}
	return Fact{}, c.refuse(node, "%s cannot be used; a fact looks like {{.Name}}", problem.Clip(node.String()))
}

func (c checker) field(n *parse.FieldNode) (Fact, error) {
	var names []string
	for _, f := range c.facts {
		names = append(names, f.Name)
	}
	switch at := slices.Index(names, n.Ident[0]); {
	case at < 0 && strings.HasSuffix(n.Ident[0], "Link"):
		return Fact{}, c.refuse(n, "a text cannot hold the customer's links; the buttons below it have them")
	case at < 0:
		return Fact{}, c.refuse(n, ".%s is not a fact here%s", problem.Clip(n.Ident[0]), problem.Hint(n.Ident[0], names))
	case len(n.Ident) == 1:
		return c.facts[at], nil
	case len(n.Ident) == 2 && c.facts[at].Type == Metadata:
		return Fact{Type: Text}, nil
	}
	return Fact{}, c.refuse(n, "%s is not a fact", problem.Clip(n.String()))
}

func (c checker) call(function parse.Node, args []parse.Node) (Fact, error) {
	var types []Type
	for _, arg := range args {
		given, err := c.value(arg)
		if err != nil {
			return Fact{}, err
		}
		types = append(types, given.Type)
	}
	alike := len(slices.Compact(slices.Clone(types))) == 1 && types[0] != List && types[0] != Metadata
	result, fits := Truth, false
	switch name := function.String(); {
	case function.Type() != parse.NodeIdentifier:
		return Fact{}, c.refuse(function, "%s takes nothing after it", problem.Clip(name))
	case name == "eq":
		fits = alike && len(types) >= 2
	case name == "ne":
		fits = alike && len(types) == 2
	case name == "lt" || name == "gt":
		fits = slices.Equal(types, []Type{Number, Number})
	case name == "not":
		fits = len(types) == 1
	case name == "index":
		result, fits = Text, slices.Equal(types, []Type{Metadata, Text})
	case name == "and" || name == "or":
		// Each gives one of its arguments, so a mix of types is good only for a condition.
		result, fits = either, !slices.Contains(types, List) && !slices.Contains(types, Metadata)
		if alike {
			result = types[0]
		}
	default:
		return Fact{}, c.refuse(function, "%s cannot be used; there are eq, ne, lt, gt, and, or, not and index", name)
	}
	if compares := function.String() == "eq" || function.String() == "ne"; !fits || compares && types[0] == either {
		return Fact{}, c.refuse(function, "%s cannot take what follows it", function)
	}
	return Fact{Type: result}, nil
}

// either is the type of a value that is known only when the text is written.
const either Type = "one of several types"
