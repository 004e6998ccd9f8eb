package sqlite

import (
	"database/sql/driver"
	"encoding/json"
	"strings"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

// statement is SQL and its arguments. A caller's value only ever goes in as an argument.
type statement struct {
	strings.Builder
	args []driver.NamedValue
}

func (s *statement) add(sql string, values ...any) {
	s.WriteString(sql)
	for _, value := range values {
		s.args = bind(s.args, value)
	}
}

func selectFrom(q store.Query) *statement { return selectOf(cells(q), q) }

func selectOf(cells string, q store.Query) *statement {
	s := &statement{}
	s.Grow(len(cells) + 128)
	s.add("SELECT ")
	s.add(cells)
	s.from(q.Kind, q.Where)
	orders, separator := q.Orders(), " ORDER BY "
	if bundle.Has(q.Kind) && len(orders) == 1 {
		// The same order, in a form that the rows' key serves.
		orders = []store.Order{{Field: "row_id", Desc: orders[0].Desc}, orders[0]}
	}
	for _, order := range orders {
		s.add(separator + quote(order.Field) + word(order.Desc, " DESC"))
		separator = ","
	}
	// SQLite prepares a statement again whenever a bare limit is bound.
	if q.Limit > 0 {
		s.add(" LIMIT ?+0 OFFSET ?", q.Limit, q.Offset)
	} else if q.Offset > 0 {
		s.add(" LIMIT -1 OFFSET ?", q.Offset)
	}
	return s
}

func (s *statement) from(kind *schema.Kind, where store.Cond) {
	s.add(" FROM ")
	if bundle.Has(kind) {
		s.events(where)
	} else {
		s.add(quote(kind.Type))
	}
	s.add(" WHERE ")
	s.where(where)
}

func (s *statement) where(cond store.Cond) {
	switch c := cond.(type) {
	case nil:
		s.add("1")
	case store.And:
		s.join(c, " AND ", "1")
	case store.Or:
		s.join(c, " OR ", "0")
	case store.Compare:
		s.add(quote(c.Field)+string(c.Op)+"?", c.Value)
	case store.Null:
		s.add(quote(c.Field) + " IS" + word(c.Not, " NOT") + " NULL")
	case store.In:
		s.in(c)
	case store.Match:
		s.match(c)
	case store.Holds:
		s.add("holds("+quote(c.Field)+",?)", strings.Join(c.Leaves, " "))
	case store.Related:
		field := quote(c.Field)
		s.add("(" + word(c.Not, field+" IS NULL OR ") + field + word(c.Not, " NOT") + " IN (SELECT " + quote(c.Foreign))
		s.from(c.Kind, store.And{store.Null{Field: c.Foreign, Not: true}, c.Where})
		s.add("))")
	}
}

func (s *statement) join(conds []store.Cond, operator, empty string) {
	if len(conds) == 0 {
		s.add(empty)
		return
	}
	s.add("(")
	for i, cond := range conds {
		s.add(word(i > 0, operator))
		s.where(cond)
	}
	s.add(")")
}

// in passes a list as one JSON argument, so that its length meets no limit on arguments.
func (s *statement) in(c store.In) {
	field := quote(c.Field)
	if len(c.Values) == 1 {
		s.add(field+word(c.Not, "!")+"=?", c.Values[0])
		return
	}
	cells := make([]any, len(c.Values))
	for i, value := range c.Values {
		cells[i] = toColumn(value)
	}
	list, _ := json.Marshal(cells) // Strings and integers cannot fail.
	s.add("("+word(c.Not, field+" IS NOT NULL AND ")+field+word(c.Not, " NOT")+" IN (SELECT value FROM json_each(?)))", string(list))
}

var globEscaper = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

func (s *statement) match(c store.Match) {
	parts := make([]string, len(c.Parts))
	for i, part := range c.Parts {
		parts[i] = globEscaper.Replace(part)
	}
	subject, pattern := quote(c.Field), strings.Join(parts, "*")
	if c.Fold {
		subject, pattern = "fold("+subject+")", fold(pattern)
	}
	s.add(subject+word(c.Not, " NOT")+" GLOB ?", pattern)
}

func word(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}
