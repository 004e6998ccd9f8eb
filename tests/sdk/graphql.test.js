// Drives a running test shop, which has one subscription, with graphql-request and the reference implementation. graphql_list_test.go starts it.
import assert from 'node:assert/strict'
import { buildClientSchema, getIntrospectionQuery, getNamedType, isLeafType, parse, validate, validateSchema } from 'graphql'
import { GraphQLClient } from 'graphql-request'

const client = new GraphQLClient(`${process.env.RONDO_URL}/graphql`, { headers: { authorization: `Bearer ${process.env.TOKEN}` } })

const schema = buildClientSchema(await client.request(getIntrospectionQuery()))
assert.deepEqual(validateSchema(schema), [])
assert.equal(schema.getSubscriptionType(), null)
for (const type of Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith('__'))) {
  for (const member of [type, ...Object.values(type.getFields?.() ?? {}), ...(type.getValues?.() ?? [])]) {
    assert.ok(member.description, `${type.name}.${member.name} has no description`)
  }
}

// Every field of every type that a subscription leads to, each type once.
const visited = new Set()
const everything = (type) => {
  visited.add(type)
  return Object.values(type.getFields()).map((field) => {
    const inner = getNamedType(field.type)
    if (isLeafType(inner)) return field.name
    return `${field.name} { ${visited.has(inner) ? '__typename' : everything(inner)} }`
  }).join(' ')
}
const query = `query All($first: Int, $filter: Filter) { subscriptions(first: $first, filter: $filter) { ${everything(schema.getType('SubscriptionPage'))} } }`
assert.deepEqual(validate(schema, parse(query)), [])
const { subscriptions: { nodes: [subscription] } } = await client.request(query, { filter: { status_eq: 'active' } })
assert.deepEqual(subscription.subtotal, { cents: 1500, currencyCode: 'USD', formatted: '$15.00' })

const skip = 'mutation Skip($id: ID!) { skipNextOrder(id: $id) { nextRunAt } }'
assert.deepEqual(await client.request(skip, { id: subscription.id }), { skipNextOrder: { nextRunAt: '2027-03-01T00:00:00.000Z' } })
await assert.rejects(client.request(skip, { id: 'none' }), ({ response: { data, errors: [error] } }) => {
  assert.deepEqual([data, error.path, error.extensions], [{ skipNextOrder: null }, ['skipNextOrder'], { code: 'RECORD_NOT_FOUND', status: '404' }])
  return true
})
