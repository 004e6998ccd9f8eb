import assert from "node:assert/strict"
import { test } from "node:test"

import { toMedusa, toRondo } from "../src/address"
import { whyNot } from "../src/frequency"
import { authorized } from "../src/gateway/totals"
import { toMajor, toMinor } from "../src/money"
import { readOptions } from "../src/options"
import { chooseMethod, chooseShipping, declineOf } from "../src/renewal/choice"

test("amounts go in each currency's minor unit, rounded half up", () => {
  for (const [amount, currency, minor] of [["14.535", "usd", 1454], [1.005, "eur", 101], [80, "jpy", 80], ["18.6", "kwd", 18600], [250, "huf", 25000]] as const) {
    assert.equal(toMinor(amount, currency), minor)
  }
  assert.deepEqual([toMajor(1454, "usd"), toMajor(80, "jpy"), toMajor(18601, "kwd")], ["14.54", "80", "18.601"])
})

test("an order's parts never pass what was paid", () => {
  const order = { id: "order_1", currency_code: "usd", tax_total: 2.5, shipping_total: 5.5, shipping_tax_total: 0.5 }
  const parts = (amount?: number) => Object.values(authorized(order, amount ? { amount } : undefined).data).slice(2)
  assert.deepEqual([parts(27.5), parts(4), parts()], [[2750, 250, 500], [400, 250, 150], [0, 0, 0]])
})

test("a subscription needs a frequency on offer, a product, and a payer who is signed in to its account", () => {
  const beans = { title: "Beans", variant_id: "variant_1", metadata: { frequency: "monthly" } }
  const why = (item: object, payer?: string) => whyNot([{ ...beans, ...item }], ["monthly"], "cus_1", payer)
  assert.equal(why({}, "cus_1"), undefined)
  assert.equal(why({ metadata: null }), undefined)
  assert.match(why({ metadata: { frequency: ["monthly"] } }, "cus_1") ?? "", /must be one of: monthly/)
  assert.match(why({ variant_id: null }, "cus_1") ?? "", /no product/)
  assert.match(why({}) ?? "", /Sign in/)
  assert.match(why({}, "cus_2") ?? "", /Sign in/)
})

test("a province comes back as the checkout wrote it", () => {
  const home = { address_1: "1 Harbour Street", city: "Oakland", province: "us-ca", country_code: "us" }
  const attributes = toRondo(home) ?? {}
  const back = (change: object, was = home) => toMedusa({ type: "addresses", id: "a", attributes: { ...attributes, ...change } }, was)?.province
  assert.deepEqual([attributes.state_code, attributes.country_code], ["CA", "US"])
  assert.deepEqual([back({}), back({ state_code: "NY" }), back({ state_code: "NY" }, { ...home, province: "CA" })], ["us-ca", "us-ny", "NY"])
  assert.equal(back({ state_code: "US-NY" }), "us-ny")
  const moved = { type: "addresses", id: "a", attributes: { ...attributes, state_code: "NY" } }
  assert.equal(toMedusa(moved, { country_code: "us" }, ["us-ny"])?.province, "us-ny")
  assert.equal(toRondo({ ...home, address_2: "x".repeat(300) })?.line_2, "x".repeat(255))
  assert.equal(toRondo({ country_code: "us" }), undefined)
  assert.equal(toMedusa(undefined, { country_code: "us" })?.country_code, "us")
})

test("a renewal ships as its checkout did, or else by the cheapest delivery", () => {
  const offered = [
    { id: "courier", shipping_profile_id: "parcels", amount: 9 },
    { id: "post", shipping_profile_id: "parcels", amount: 5 },
    { id: "unpriced", shipping_profile_id: "parcels", amount: null },
    { id: "counter", shipping_profile_id: "parcels", amount: 0, service_zone: { fulfillment_set: { type: "pickup" } } },
  ]
  const chosen = (was: string) => chooseShipping(["parcels", "parcels"], offered, [{ shipping_option_id: was, data: null }]).map(({ id }) => id)
  assert.deepEqual([chosen("courier"), chosen("gone")], [["courier"], ["post"]])
  assert.throws(() => chooseShipping(["pallets"], offered, []), { code: "not_available" })
})

test("a renewal is paid only with a method that the customer has saved", () => {
  const saved = ["new", "old", "named"].map((id) => ({ providerId: "pp", id }))
  assert.equal(chooseMethod(saved, "named", { payment_method: "old" }).id, "named")
  assert.equal(chooseMethod(saved, "a stranger's", { payment_method: { id: "old" } }).id, "old")
  assert.equal(chooseMethod(saved, undefined, { payment_method: null }).id, "new")
  assert.throws(() => chooseMethod([], "named", null), { code: "no_saved_method" })
})

test("only a session that has ended is a decline", () => {
  assert.equal(declineOf("error", { last_payment_error: { code: "card_declined", decline_code: "insufficient_funds" } })?.code, "insufficient_funds")
  assert.equal(declineOf("requires_more", null)?.code, "authentication_required")
  assert.deepEqual(["pending", "pending_authorization", "authorized"].map((status) => declineOf(status, null)), [undefined, undefined, undefined])
})

test("bad options are named, and their values are not", () => {
  const good = { url: "https://rondo.example.com/", clientId: "id", clientSecret: "hush", medusaUrl: "http://medusa:9000" }
  assert.equal(readOptions(good).url, "https://rondo.example.com")
  assert.throws(
    () => readOptions({ ...good, url: "hush", medusaUrl: undefined, frequency: [] }),
    ({ message }: Error) => ["url:", "medusaUrl:", "frequency"].every((name) => message.includes(name)) && !message.includes("hush"),
  )
})
