import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

import { rondoOf } from "../medusa/container"
import { livePaymentOf, type Order, type Payment } from "../medusa/order"
import { shopOf } from "../medusa/shop"
import { toMinor } from "../money"
import { sign } from "../rondo/signature"

/** NotYet is a wait that is nobody's fault. */
export class NotYet extends Error {}

/** How long Medusa's call to a provider may take. It deletes a refund again if that fails. */
const refundTakes = 5 * 60_000

/** All that Rondo has to follow of an order. */
export function stateOf(order: Order): string {
  const payment = livePaymentOf(order)
  return JSON.stringify([Boolean(payment?.captured_at), payment?.refunds.map(({ id }) => id).sort(), Boolean(order.canceled_at)])
}

/** Has Rondo's order follow the capture, the refunds and the cancellation of Medusa's. Each can be repeated. */
export async function tellNews(container: MedusaContainer, order: Order, rondoOrderId: string, captureNow: boolean): Promise<void> {
  const { client } = rondoOf(container)
  const copy = await client.get({ type: "orders", id: rondoOrderId })
  const { status, payment_status } = copy.attributes
  if (status === "cancelled") {
    return
  }
  if (copy.attributes.payment_in_progress || payment_status === "unpaid") {
    throw new NotYet("Rondo has yet to record its payment")
  }
  const payment = livePaymentOf(order)
  if (payment_status === "authorized" && (payment?.captured_at || captureNow)) {
    await client.update(copy, { attributes: { _approve_and_capture: true } })
  }
  const refunds = payment_status === "free" ? [] : (payment?.refunds ?? [])
  for (const refund of refunds) {
    checkSettled(order, refund)
    await tellRefund(container, order, refund.id, toMinor(refund.amount, order.currency_code), refund.note?.slice(0, 200))
  }
  if (!order.canceled_at) {
    return
  }
  if (payment && keptOf(payment, order.currency_code) > 0) {
    return endSubscriptions(container, copy.id) // Medusa cancels an order even if its refund fails. Rondo's follows once that has been made.
  }
  if (refunds.length > 0) {
    // Rondo captures an order only whole, and knows of no edit. It cuts this down to what it still counts as paid.
    await tellRefund(container, order, `${order.id} cancelled`, Number(copy.attributes.total_amount_with_taxes_cents), "Not captured in Medusa")
  }
  await client.update(copy, { attributes: { _cancel: true } })
}

/** Ends those of a cancelled checkout whose money has not gone back, unless the merchant has turned the model's auto_cancel off. */
async function endSubscriptions(container: MedusaContainer, rondoOrderId: string): Promise<void> {
  const { client } = rondoOf(container)
  if ((await shopOf(container, 10_000)).model.attributes.auto_cancel) {
    for (const subscription of await client.list("order_subscriptions", { source_order_id: rondoOrderId })) {
      await client.update(subscription, { attributes: { _cancel: true } })
    }
  }
}

function keptOf(payment: Payment, currency: string): number {
  const sum = (part: "captures" | "refunds") => MathBN.sum(0, ...payment[part].map(({ amount }) => amount))
  return toMinor(MathBN.sub(sum("captures"), sum("refunds")), currency)
}

function checkSettled(order: Order, refund: Payment["refunds"][number]): void {
  const ofCancelling = order.canceled_at && new Date(refund.created_at) <= new Date(order.canceled_at)
  const booked = ofCancelling || order.transactions.some(({ reference_id }) => reference_id === refund.id)
  if (!booked && Date.now() - new Date(refund.created_at).getTime() < refundTakes) {
    throw new NotYet("a refund is under way")
  }
}

async function tellRefund(container: MedusaContainer, order: Order, id: string, amount_cents: number, reason?: string): Promise<void> {
  if (amount_cents === 0) {
    return
  }
  const { attributes } = (await shopOf(container, 10_000)).gateway
  const body = JSON.stringify({ refund: { id, transaction_token: order.id, amount_cents, reason } })
  await rondoOf(container).client.tell(new URL(String(attributes.webhook_endpoint_url)).pathname, body, sign(String(attributes.shared_secret), body))
}
