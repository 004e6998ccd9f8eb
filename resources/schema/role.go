package schema

// Role is who is asking, or a set of them.
type Role uint8

// The roles that a token can have.
const (
	Admin Role = 1 << iota
	Reader
	Customer
	Guest

	Staff    = Admin | Reader
	Shoppers = Customer | Guest
	Everyone = Staff | Shoppers
)

// Has reports whether the set includes the role.
func (r Role) Has(role Role) bool { return r&role != 0 }

func (r Role) String() string {
	switch r {
	case Admin:
		return "an admin"
	case Reader:
		return "a read-only integration"
	case Customer:
		return "a customer"
	default:
		return "a sales channel"
	}
}

// Op is an operation on a resource, or a set of them.
type Op uint8

// The operations of the API.
const (
	List Op = 1 << iota
	Read
	Create
	Update
	Delete

	Browse = List | Read
	ByID   = Read | Create | Update | Delete
	All    = List | ByID
)

// Has reports whether the set includes the operation.
func (o Op) Has(op Op) bool { return o&op != 0 }

func (o Op) String() string {
	return map[Op]string{List: "list", Read: "read", Create: "create", Update: "update", Delete: "delete"}[o]
}

// Allows reports whether a role may do op to at least some records of the kind.
func (k *Kind) Allows(role Role, op Op) bool {
	switch role {
	case Admin:
		return k.Ops.Has(op)
	case Reader:
		return (k.Ops & Browse).Has(op)
	case Customer:
		return k.Customers.Has(op)
	default:
		return k.Guests.Has(op)
	}
}
