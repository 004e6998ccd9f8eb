import assert from "node:assert/strict"
import { after, before, test } from "node:test"

import { Bank } from "./bank"
import { eventually, Servers } from "./servers"
import { type Json, Shop, type Shopper } from "./shop"

const bank = new Bank()
const servers = new Servers()
const shop = new Shop(servers)
let ada: Shopper
let failed = false

before(async () => {
  await bank.start()
  await servers.start(bank.url)
  await shop.open()
  await shop.setClock("2027-01-01T09:00:00Z")
  ada = await shop.register("ada@example.com")
})

after(async () => {
  bank.stop()
  await servers.stop(failed)
  if (failed) {
    console.log(`The logs are in ${servers.folder}`)
  }
})

/** Each chapter goes on from the one before. */
function chapter(name: string, tell: () => Promise<void>): void {
  void test(name, async (t) => {
    if (failed) {
      return t.skip()
    }
    failed = true
    await tell()
    failed = false
  })
}

const cents = (amount: number) => Math.round(amount * 100)
const paymentOf = (order: Json) => order.payment_collections[0].payments[0]
const subscription = async () => (await shop.rondo("order_subscriptions"))[0]
const lastOrder = async () => (await shop.orders()).at(-1)

/** Waits until Medusa has orders with these totals, and Rondo has the same ones in the same state. */
function agreeOn(...totals: number[]): Promise<void> {
  return eventually(async () => {
    const inMedusa = await shop.orders()
    assert.deepEqual(inMedusa.map((order) => cents(order.original_total)), totals)
    const inRondo = await shop.rondo("orders?filter[q][placed_at_present]=true")
    assert.deepEqual(
      inRondo.map((o) => [o.reference, o.total_amount_with_taxes_cents, o.total_tax_amount_cents, o.refunded_amount_cents, o.status === "cancelled", !["authorized", "voided"].includes(o.payment_status)]),
      inMedusa.map((o) => {
        const refunded = paymentOf(o).refunds.reduce((sum: number, refund: Json) => sum + refund.amount, 0)
        return [o.id, cents(o.original_total), cents(o.tax_total), cents(refunded), o.status === "canceled", Boolean(paymentOf(o).captured_at)]
      }),
    )
  })
}

/** The totals so far. Two bags at $15.00, $5.00 postage and 8.25% tax come to $37.8875; at $18.00, to $44.3825. */
const totals: number[] = []
const [atFirst, later] = [3789, 4438]

async function renewedAt(total: number): Promise<void> {
  totals.push(total)
  await eventually(async () => assert.equal((await shop.rondo("orders")).at(-1).payment_status, "paid"))
  await agreeOn(...totals)
}

/** Has Rondo ask again about the call that a crash has cut off. */
function askAgain(): Promise<void> {
  return eventually(async () => {
    for (const attempt of await shop.rondo("payment_attempts")) {
      await shop.change("payment_attempts", attempt.id, { _retry: true })
    }
    assert.deepEqual(await shop.rondo("payment_attempts"), [])
  })
}

chapter("the plugin sets itself up, and takes only signed calls", async () => {
  await eventually(async () => assert.deepEqual((await shop.rondo("external_gateways")).map((g) => [g.name, g.sets_total]), [["Medusa", true]]))
  for (const operation of ["authorize", "capture", "void", "refund"]) {
    const headers = { "webhook-id": "key", "webhook-timestamp": String(Math.floor(Date.now() / 1000)), "webhook-signature": "v1,Zm9yZ2Vk" }
    assert.equal((await fetch(`${servers.medusaUrl}/hooks/rondo/${operation}`, { method: "POST", headers, body: "{}" })).status, 401)
  }
})

chapter("a cart that could not be a subscription is refused", async () => {
  await assert.rejects(shop.checkOut(ada, "hourly"), /400.*must be one of: weekly/)
  await assert.rejects(shop.checkOut({ email: ada.email }, "monthly"), /400.*Sign in/)
  await assert.rejects(shop.store(ada, "rondo/portal-link", {}), /404/)
  await agreeOn()
  bank.intents.length = 0
})

chapter("a checkout becomes one subscription, though Rondo was down", async () => {
  await servers.rondo.kill()
  await shop.checkOut(ada, "monthly")
  await servers.rondo.start()
  totals.push(atFirst)
  await agreeOn(...totals)
  await eventually(async () => {
    const all = await shop.rondo("order_subscriptions")
    assert.deepEqual(all.map((s) => [s.status, s.customer_email, s.next_run_at]), [["active", ada.email, "2027-02-01T09:00:00.000Z"]])
  })
  await shop.admin(`payments/${paymentOf(await lastOrder()).id}/capture`, {})
  await agreeOn(...totals)
})

chapter("a signed-in customer gets a link to their portal", async () => {
  const { url } = await shop.store(ada, "rondo/portal-link", {})
  assert.equal(new URL(url).origin, servers.rondoUrl)
  assert.equal((await fetch(url)).status, 200)
  await assert.rejects(shop.store({ email: ada.email }, "rondo/portal-link", {}), /401/)
})

chapter("it renews three times, and follows a new price", async () => {
  await shop.setClock("2027-02-01T09:00:00Z")
  await renewedAt(atFirst)
  assert.equal((await lastOrder()).shipping_address.province, "us-ca")
  assert.deepEqual((await lastOrder()).items[0].metadata, { grind: "filter" })
  await shop.setClock("2027-03-01T09:00:00Z")
  await renewedAt(atFirst)
  await shop.setPrice(18)
  await shop.setClock("2027-04-01T09:00:00Z")
  await renewedAt(later)
})

chapter("a decline and a lack of stock go into Rondo's retries", async () => {
  bank.declines = true
  await shop.setClock("2027-05-01T09:00:00Z")
  assert.equal((await subscription()).past_due, true)
  bank.declines = false
  await shop.setStock(9)
  await shop.setClock("2027-05-02T09:00:00Z")
  assert.deepEqual((await shop.rondo("authorizations?filter[q][succeeded_eq]=false")).map((a) => a.error_code), ["insufficient_funds", "out_of_stock"])
  await agreeOn(...totals)
  await shop.setStock(100)
  await shop.setClock("2027-05-05T09:00:00Z")
  await renewedAt(later)
})

chapter("Rondo is killed while the money is being held", async () => {
  const killed = bank.during("hold", () => servers.rondo.kill())
  await assert.rejects(shop.setClock("2027-06-01T09:00:00Z"))
  await killed
  await servers.rondo.start()
  await askAgain()
  await renewedAt(later)
})

chapter("Medusa is killed between making the order and reserving its stock", async () => {
  const database = await servers.database()
  await database.query("begin; lock table order_cart, order_payment_collection, reservation_item in share mode")
  const moved = shop.setClock("2027-07-01T09:00:00Z")
  const first = await eventually(async () => {
    const { rows } = await database.query(`select id from "order" order by display_id`)
    assert.equal(rows.length, totals.length + 1)
    return rows.at(-1).id
  })
  await servers.medusa.kill()
  await database.query("select pg_terminate_backend(pid, 5000) from pg_locks where not granted")
  await database.end()
  await moved
  await servers.medusa.start()
  await askAgain()
  await renewedAt(later)
  assert.equal((await lastOrder()).id, first)
})

chapter("Medusa is killed while the money is being held, and again while it is being taken", async () => {
  const killed = bank.during("hold", () => servers.medusa.kill())
  await shop.setClock("2027-08-01T09:00:00Z")
  await killed
  const killedAgain = bank.during("capture", () => servers.medusa.kill())
  await servers.medusa.start()
  await shop.setClock("2027-08-01T09:01:00Z")
  await killedAgain
  await servers.medusa.start()
  await askAgain()
  await renewedAt(later)
})

chapter("refunds go both ways, and a cancellation reaches Rondo though that was down", async () => {
  const order = await lastOrder()
  await shop.admin(`payments/${paymentOf(order).id}/refund`, { amount: 10 })
  await agreeOn(...totals)
  await shop.change("orders", (await shop.rondo("orders")).at(-1).id, { _refund: true, _refund_amount_cents: 250 })
  await agreeOn(...totals)
  assert.equal((await shop.rondo("orders")).at(-1).refunded_amount_cents, 1250)
  await servers.rondo.kill()
  await shop.admin(`orders/${order.id}/cancel`, {})
  await servers.rondo.start()
  await agreeOn(...totals)
  assert.equal((await subscription()).paid_through_at, "2027-08-01T09:00:00.000Z")
})

chapter("a customer who pays by hand is invoiced, and cancelling her checkout ends her subscription", async () => {
  const checkout = await shop.checkOut(await shop.register("grace@example.com"), "weekly", { provider_id: "pp_system_default" })
  const hers = () => shop.rondo("order_subscriptions?filter[q][frequency_eq]=weekly")
  await eventually(async () => assert.equal((await hers())[0].status, "active"))
  await shop.setClock("2027-08-09T09:00:00Z")
  totals.push(later, later)
  await agreeOn(...totals)
  assert.equal((await lastOrder()).payment_status, "authorized")
  await shop.change("orders", (await shop.rondo("orders")).at(-1).id, { _cancel: true })
  await shop.admin(`orders/${checkout}/cancel`, {})
  await agreeOn(...totals)
  assert.equal((await hers())[0].status_reason, "source_order_cancelled")
})

chapter("a checkout that was captured in part is cancelled, and its customer is erased and comes back", async () => {
  const mary = await shop.register("mary@example.com")
  const hers = async () => (await shop.rondo("order_subscriptions?filter[q][frequency_eq]=three-month")).map((s) => s.status)
  const checkout = await shop.checkOut(mary, "three-month")
  await eventually(async () => assert.deepEqual(await hers(), ["active"]))
  await shop.admin(`payments/${paymentOf(await lastOrder()).id}/capture`, { amount: 20 })
  await shop.admin(`orders/${checkout}/cancel`, {})
  await eventually(async () => assert.deepEqual(await hers(), ["cancelled"]))
  assert.equal((await shop.rondo("orders")).at(-1).payment_status, "refunded")

  await shop.change("customers", (await shop.rondo("customers")).at(-1).id, { _request_anonymization: true })
  await shop.setClock("2027-08-10T09:00:00Z")
  await assert.rejects(shop.store(mary, "rondo/portal-link", {}), /404/)
  const again = await shop.checkOut(mary, "three-month")
  await eventually(async () => assert.deepEqual(await hers(), ["cancelled", "active"]))
  await shop.admin(`orders/${again}/cancel`, {})
  bank.intents.splice(-2)
})

chapter("a free checkout subscribes, its account's email is followed, and two lines share their stock", async () => {
  for (const [code, target_type] of [["GOODS", "items"], ["POST", "shipping_methods"]]) {
    await shop.admin("promotions", { code, type: "standard", status: "active", application_method: { type: "percentage", target_type, allocation: "across", value: 100, currency_code: "usd" } })
  }
  const joan = await shop.register("joan@example.com")
  const hers = async () => (await shop.rondo("order_subscriptions?filter[q][frequency_eq]=2 weeks"))[0]
  const checkout = await shop.checkOut(joan, "2 weeks", { grinds: ["filter", "espresso"], promo_codes: ["GOODS", "POST"] })
  await eventually(async () => assert.equal((await hers()).status, "active"))
  assert.equal((await shop.rondo("orders")).at(-1).payment_status, "free")

  await shop.admin(`customers/${(await shop.store(joan, "customers/me")).customer.id}`, { email: "joan@example.org" })
  await eventually(async () => assert.equal((await hers()).customer_email, "joan@example.org"))

  await shop.setStock((await shop.stock()).reserved_quantity + 1)
  await shop.setClock("2027-08-24T09:00:00Z")
  assert.equal((await shop.rondo("authorizations")).at(-1).error_code, "out_of_stock")
  await shop.setStock(100)
  await shop.admin(`orders/${checkout}/cancel`, {})
  await eventually(async () => assert.equal((await hers()).status, "cancelled"))
  bank.intents.pop()
})

chapter("a cancelled checkout ends its subscription though its refund fails", async () => {
  const checkout = await shop.checkOut(await shop.register("emmy@example.com"), "two-month")
  const hers = async () => (await shop.rondo("order_subscriptions?filter[q][frequency_eq]=two-month"))[0]
  await eventually(async () => assert.equal((await hers()).status, "active"))
  await shop.admin(`payments/${paymentOf(await lastOrder()).id}/capture`, {})
  bank.refundsFail = true
  await shop.admin(`orders/${checkout}/cancel`, {})
  await eventually(async () => assert.equal((await hers()).status, "cancelled"))
  assert.equal((await shop.rondo("orders")).at(-1).payment_status, "paid")
  bank.intents.pop()
})

chapter("the bank, the stock and Rondo's books agree", async () => {
  const taken = bank.intents.filter(({ status }) => status === "captured")
  assert.deepEqual(taken.map((intent) => intent.cents - intent.refunded), [atFirst, atFirst, atFirst, later, later, later, later, 0])
  assert.equal(bank.intents.filter(({ status }) => status === "authorized").length, 1, "only the hold that Medusa died in is left to lapse")
  assert.equal((await shop.stock()).reserved_quantity, 2 * 7)
  assert.match(servers.command("verify"), /unknown: 0/)
})
