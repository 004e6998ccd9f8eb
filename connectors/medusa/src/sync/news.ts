import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

import { rondoOf } from "../medusa/container"
import { livePaymentOf, type Order, type Payment, paymentsOf } from "../medusa/order"
import { shopOf } from "../medusa/shop"
import { toMinor } from "../money"
import { sign } from "../rondo/signature"

/** NotYet is a wait that is nobody's fault. */
export class NotYet extends Error {}

/** How long Medusa's call to a provider may take. It deletes a refund again if that fails. */
const refundTakes = 5 * 60_000

/** All that Rondo has to follow of an order. */
export function stateOf(order: Order): string {
  const refunds = paymentsOf(order).flatMap((payment) => payment.refunds.map(({ id }) => id))
  return JSON.stringify([Boolean(livePaymentOf(order)?.captured_at), refunds.sort(), Boolean(order.canceled_at)])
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
  if (payment_status === "authorized" && (livePaymentOf(order)?.captured_at || captureNow)) {
    await client.update(copy, { attributes: { _approve_and_capture: true } })
  }
  const refunds = payment_status === "free" ? [] : paymentsOf(order).flatMap((payment) => payment.refunds)
  for (const refund of refunds) {
    checkSettled(order, refund)
    await tellRefund(container, order, refund.id, toMinor(refund.amount, order.currency_code), refund.note?.slice(0, 200))
  }
  if (order.canceled_at && refunds.length > 0 && keptOf(order) === 0) {
    // Rondo captures an order only whole, and knows of no edit. It cuts this down to what it still counts as paid.
    await tellRefund(container, order, `${order.id} cancelled`, Number(copy.attributes.total_amount_with_taxes_cents), "Not captured in Medusa")
  }
  if (order.canceled_at) {
    await client.update(copy, { attributes: { _cancel: true } })
  }
}

function keptOf(order: Order): number {
  const sum = (part: "captures" | "refunds") => MathBN.sum(0, ...paymentsOf(order).flatMap((payment) => payment[part].map(({ amount }) => amount)))
  return Math.max(toMinor(MathBN.sub(sum("captures"), sum("refunds")), order.currency_code), 0)
}

function checkSettled(order: Order, refund: Payment["refunds"][number]): void {
  const booked = order.canceled_at || order.transactions.some(({ reference_id }) => reference_id === refund.id)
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
