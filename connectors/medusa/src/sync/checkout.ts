import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

import { type Address, toRondo } from "../address"
import { choicesOf, frequencyOf, whyNot } from "../frequency"
import { rondoOf } from "../medusa/container"
import { type Order, paymentOf } from "../medusa/order"
import { regionOf } from "../medusa/shop"
import type { OrderRow } from "../modules/rondo/service"
import { toMinor } from "../money"
import type { Client, Identifier } from "../rondo/client"
import { emailOf, ensureCustomer } from "./customer"

/** Says why an order with a frequency will never be a subscription. Its cart was checked too, but can have changed between that and its completion. */
export async function whyNever(container: MedusaContainer, order: Order): Promise<string | undefined> {
  const rondo = rondoOf(container)
  const payment = paymentOf(order)
  const [free] = !payment && order.cart ? await rondo.listRondoPayers({ id: order.cart.id }) : []
  return whyNot(order.items, rondo.options.frequencies, order.customer_id, payment?.payment_session?.context?.customer?.id ?? free?.customer_id)
}

/**
 * Copies a checkout into Rondo, and places it there with `_create_subscriptions`, which makes them once however often it is sent.
 * Each step looks for what an earlier try has made. It returns the id of Rondo's order.
 */
export async function copyCheckout(container: MedusaContainer, row: OrderRow, order: Order): Promise<string> {
  const { client } = rondoOf(container)
  const copy = await client.get({ type: "orders", id: row.rondo_order_id ?? (await startCopy(container, order)) })
  if (copy.attributes.editable === true && copy.attributes.payment_in_progress === false) {
    await fill(client, copy, order)
    await client.create("external_payments", { attributes: { payment_source_token: row.token }, links: { order: copy } })
  }
  if (!copy.attributes.subscription_created_at && copy.attributes.status !== "cancelled") {
    await client.update(copy, { attributes: { _place: true, _create_subscriptions: true } })
  }
  return copy.id
}

/** The copy is noted while it is empty, so one that a crash has lost is never placed. */
async function startCopy(container: MedusaContainer, order: Order): Promise<string> {
  const rondo = rondoOf(container)
  const email = await emailOf(container, order.customer_id)
  if (!order.region || !email) {
    throw new Error("its customer or its region has been deleted")
  }
  const { market, method } = await regionOf(container, { ...order.region, currency_code: order.currency_code })
  const customer = await ensureCustomer(container, order.customer_id, email)
  const copy = await rondo.client.create("orders", {
    attributes: { reference: order.id, reference_origin: "medusa", language_code: order.locale ?? undefined },
    links: {
      market,
      customer,
      payment_method: method,
      shipping_address: await copyAddress(rondo.client, order.shipping_address),
      billing_address: await copyAddress(rondo.client, order.billing_address),
    },
  })
  await rondo.updateRondoOrders({ id: order.id, rondo_order_id: copy.id, rondo_customer_id: customer.id })
  return copy.id
}

async function copyAddress(client: Client, address: Address | null): Promise<Identifier | undefined> {
  const attributes = toRondo(address)
  return attributes && client.create("addresses", { attributes })
}

async function fill(client: Client, copy: Identifier, order: Order): Promise<void> {
  for (const item of order.items) {
    if (await client.find("line_items", { order_id: copy.id, reference: item.id })) {
      continue
    }
    const attributes = {
      reference: item.id,
      sku_code: item.variant_id ?? item.id,
      name: [item.title, item.variant_title].filter((part) => part && !/^default/i.test(part)).join(", ").slice(0, 200) || item.title,
      quantity: MathBN.convert(item.quantity).toNumber(),
      unit_amount_cents: toMinor(item.unit_price, order.currency_code),
      frequency: frequencyOf(item),
      metadata: frequencyOf(item) ? choicesOf(item.metadata) : undefined,
    }
    await client.create("line_items", { attributes, links: { order: copy } }, `${copy.id} ${item.id}`)
  }
}
