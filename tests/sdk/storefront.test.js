// Drives a running test shop with the unmodified official clients. sdk_test.go starts it.
import assert from 'node:assert/strict'
import { authenticate, createAssertion, jwtVerify, revoke } from '@commercelayer/js-auth'
import { CommerceLayer } from '@commercelayer/sdk/bundle'

// Every call of either client goes to the test's own server, whatever host it names.
const realFetch = globalThis.fetch
globalThis.fetch = (url, init) => {
  const { pathname, search } = new URL(url)
  return realFetch(process.env.RONDO_URL + pathname + search, init)
}
const domain = 'rondo.invalid'
const client = (token) => CommerceLayer({ organization: 'rondo', domain, accessToken: token.accessToken })
const status = (code) => (error) => error.status === code

const admin = client(await authenticate('client_credentials', {
  domain, clientId: process.env.RONDO_CLIENT_ID, clientSecret: process.env.RONDO_CLIENT_SECRET,
}))
const priceList = (await admin.price_lists.list()).first()
for (const [code, cents] of [['LENS', 3990], ['RAZOR', 1490]]) {
  const sku = await admin.skus.create({ code, name: code })
  await admin.prices.create({ amount_cents: cents, sku, price_list: admin.price_lists.relationship(priceList) })
}
const gateway = await admin.manual_gateways.create({ name: 'Invoices' })
await admin.payment_methods.create({ payment_source_type: 'wire_transfers', payment_gateway: admin.payment_gateways.relationship(gateway.id) })

const call = (method, path, data) => fetch(`https://${domain}/api/${path}`, {
  method, body: JSON.stringify({ data }),
  headers: { authorization: `Bearer ${admin.currentAccessToken}`, 'content-type': 'application/vnd.api+json' },
}).then((response) => response.json())
const channel = (await call('POST', 'applications', { type: 'applications', attributes: { name: 'Storefront', kind: 'sales_channel' } })).data.attributes
const credentials = { domain, clientId: channel.client_id, scope: 'market:code:us' }

// A guest signs up, and signs in.
const guestToken = await authenticate('client_credentials', credentials)
assert.equal((await jwtVerify(guestToken.accessToken)).payload.application.kind, 'sales_channel')
const guest = client(guestToken)
await guest.customers.create({ email: 'ada@example.com', password: 'correct horse' })
await assert.rejects(guest.orders.list(), status(401))
const wrong = await authenticate('password', { ...credentials, username: 'ada@example.com', password: 'wrong' })
assert.equal(wrong.errors.length, 1)
const token = await authenticate('password', { ...credentials, username: 'ada@example.com', password: 'correct horse' })
assert.equal(token.ownerType, 'customer')

// She builds and places an order, which becomes subscriptions.
let shop = client(token)
const cart = await shop.orders.create({})
const order = shop.orders.relationship(cart)
await shop.line_items.create({ order, sku_code: 'LENS', quantity: 1, frequency: 'monthly' })
await shop.line_items.create({ order, item: (await shop.skus.list({ filters: { code_eq: 'RAZOR' } })).first(), quantity: 2, frequency: 'weekly' })
await assert.rejects(shop.line_items.create({ order, sku_code: 'LENS', quantity: 0 }),
  (error) => error.status === 422 && error.errors[0].source.pointer === '/data/attributes/quantity')
const address = await shop.addresses.create({ line_1: '1 Harbour Street', city: 'Oakland', country_code: 'US' })
await shop.orders.update({ id: cart.id, billing_address: address, shipping_address: address, payment_method: (await shop.payment_methods.list()).first() })
await shop.orders.update({ id: cart.id, billing_address: shop.addresses.relationship(null) })
assert.equal(await shop.orders.billing_address(cart), null)
await shop.wire_transfers.create({ order })
assert.equal((await shop.orders._place(cart)).formatted_total_amount_with_taxes, '$69.70')
assert.equal((await shop.orders._create_subscriptions(cart)).subscription_created_at, '2023-03-22T17:56:38.000Z')

const subscriptions = await shop.customers.order_subscriptions(token.ownerId, {
  filters: { source_order_id_eq: cart.id, frequency_in: ['weekly', 'monthly'] },
  include: ['order_subscription_items.item'], sort: { next_run_at: 'asc' }, pageSize: 1,
})
assert.deepEqual([subscriptions.recordCount, subscriptions.pageCount, subscriptions.hasNextPage()], [2, 2, true])
const weekly = subscriptions.first()
assert.equal(weekly.order_subscription_items[0].item.code, 'RAZOR')

// She edits an item, pauses, resumes, is billed, and cancels.
await shop.order_subscription_items.update({ id: weekly.order_subscription_items[0].id, quantity: 3 })
assert.equal((await shop.order_subscriptions._deactivate(weekly)).status, 'inactive')
assert.equal((await shop.order_subscriptions._activate(weekly)).status, 'active')
await call('PATCH', 'clock', { type: 'clocks', id: 'clock', attributes: { now: weekly.next_run_at } })
shop = client(await authenticate('refresh_token', { ...credentials, refreshToken: token.refreshToken }))
assert.deepEqual(Array.from(await shop.order_subscriptions.orders(weekly), (o) => o.total_amount_cents), [4470])
assert.equal((await shop.order_subscriptions._cancel(weekly)).status, 'cancelled')

// The shop signs her in by itself, and she signs out.
const assertion = await createAssertion({ payload: { 'https://commercelayer.io/claims': { owner: { type: 'Customer', id: token.ownerId } } } })
const asserted = await authenticate('urn:ietf:params:oauth:grant-type:jwt-bearer', { ...credentials, clientSecret: channel.client_secret, assertion })
assert.equal(await client(asserted).order_subscriptions.count({ status_eq: 'active' }), 1)
assert.deepEqual(await revoke({ clientId: channel.client_id, token: asserted.accessToken }), {})
await assert.rejects(client(asserted).orders.list(), status(401))
