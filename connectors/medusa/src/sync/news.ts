import type { MedusaContainer } from "@medusajs/framework/types"

import { rondoOf } from "../medusa/container"
import { type Order, type Payment, paymentOf } from "../medusa/order"
import { shopOf } from "../medusa/shop"
import { toMinor } from "../money"
import { sign } from "../rondo/signature"

/** NotYet is a wait that is nobody's fault. */
export class NotYet extends Error {}

/** How long Medusa's call to a provider may take. It deletes a refund again if that fails. */
const refundTakes = 5 * 60_000

/** All that Rondo has to follow of an order. */
export function stateOf(order: Order): string {
  const payment = paymentOf(order)
  return JSON.stringify([Boolean(payment?.captured_at), payment?.refunds.map(({ id }) => id).sort(), Boolean(order.canceled_at)])
}

/** Has Rondo's order follow the capture, the refunds and the cancellation of Medusa's. Each can be repeated. */
export async function tellNews(container: MedusaContainer, order: Order, rondoOrderId: string, captureNow: boolean): Promise<void> {
  const { client } = rondoOf(container)
  const copy = await client.get({ type: "orders", id: rondoOrderId })
  const payment = paymentOf(order)
  const { status, payment_status } = copy.attributes
  if (status === "cancelled") {
    return
  }
  if (copy.attributes.payment_in_progress || payment_status === "unpaid") {
    throw new NotYet("Rondo has yet to record its payment")
  }
  if (payment_status === "authorized" && (payment?.captured_at || captureNow)) {
    await client.update(copy, { attributes: { _approve_and_capture: true } })
  }
  for (const refund of payment_status === "free" ? [] : (payment?.refunds ?? [])) {
    await tellRefund(container, order, refund)
  }
  if (order.canceled_at) {
    await client.update(copy, { attributes: { _cancel: true } })
  }
}

async function tellRefund(container: MedusaContainer, order: Order, refund: Payment["refunds"][number]): Promise<void> {
  const booked = order.canceled_at || order.transactions.some(({ reference_id }) => reference_id === refund.id)
  if (!booked && Date.now() - new Date(refund.created_at).getTime() < refundTakes) {
    throw new NotYet("a refund is under way")
  }
  const amount_cents = toMinor(refund.amount, order.currency_code)
  if (amount_cents === 0) {
    return
  }
  const { attributes } = (await shopOf(container, 10_000)).gateway
  const body = JSON.stringify({ refund: { id: refund.id, transaction_token: order.id, amount_cents, reason: refund.note?.slice(0, 200) } })
  await rondoOf(container).client.tell(new URL(String(attributes.webhook_endpoint_url)).pathname, body, sign(String(attributes.shared_secret), body))
}
