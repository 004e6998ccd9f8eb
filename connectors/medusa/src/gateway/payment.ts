import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"
import { cancelOrderWorkflow, capturePaymentWorkflow, refundPaymentWorkflow } from "@medusajs/medusa/core-flows"

import { loggerOf, messageOf } from "../medusa/container"
import { livePaymentOf, paymentOf, readOrder } from "../medusa/order"
import { toMajor, toMinor } from "../money"
import { type Answer, Refusal } from "../rondo/answer"
import type { Call } from "../rondo/call"

export async function capture(container: MedusaContainer, call: Call): Promise<Answer> {
  const order = await readOrder(container, call.token)
  const payment = livePaymentOf(order)
  if (!payment || (!payment.captured_at && (payment.canceled_at || order.canceled_at))) {
    throw new Refusal("cancelled", "The payment has been cancelled in Medusa")
  }
  // Medusa stores a capture before it calls its provider, and books it to the order afterwards. A crash can leave either half.
  const unbooked = payment.captures.filter(({ id }) => !order.transactions.some((booked) => booked.reference_id === id))
  if (!payment.captured_at && unbooked.length > 0) {
    await container.resolve(Modules.PAYMENT).deleteCaptures(unbooked.map(({ id }) => id))
  }
  if (!payment.captured_at || unbooked.length > 0) {
    const taken = MathBN.sum(0, ...payment.captures.filter((one) => !unbooked.includes(one)).map(({ amount }) => amount))
    await capturePaymentWorkflow(container).run({ input: { payment_id: payment.id, amount: MathBN.sub(payment.amount, taken).toFixed() } })
  }
  return { success: true, data: { transaction_token: order.id, amount_cents: toMinor((paymentOf(order) ?? payment).amount, order.currency_code) } }
}

export async function cancel(container: MedusaContainer, call: Call): Promise<Answer> {
  const order = await readOrder(container, call.token)
  if (!order.canceled_at) {
    await cancelOrderWorkflow(container).run({ input: { order_id: order.id } }).catch((error: { type?: string }) => {
      throw error.type === "not_allowed" ? new Refusal("not_allowed", `Medusa cannot cancel the order: ${messageOf(error)}`) : error
    })
  }
  return { success: true, data: { transaction_token: order.id } }
}

/** Medusa gives each refund a key of its own at the provider, so one whose end is not known is never sent again. */
export async function refund(container: MedusaContainer, call: Call): Promise<Answer> {
  const mark = `Rondo ${call.key}`
  const look = async () => {
    const order = await readOrder(container, call.token)
    const payment = livePaymentOf(order)
    return { order, payment, made: payment?.refunds.find(({ note }) => note?.endsWith(mark)) }
  }
  const before = await look()
  if (!before.payment || call.amount === undefined) {
    throw new Refusal("not_allowed", "The order has no payment in Medusa")
  }
  if (!before.made && (!before.payment.captured_at || before.payment.id !== paymentOf(before.order)?.id)) {
    throw new Refusal("not_allowed", "The order was edited or only partly captured in Medusa, so refund it there")
  }
  if (!before.made) {
    const left = MathBN.sub(before.payment.amount, MathBN.sum(0, ...before.payment.refunds.map(({ amount }) => amount)))
    const amount = toMinor(left, before.order.currency_code) === call.amount ? left.toFixed() : toMajor(call.amount, before.order.currency_code)
    await refundPaymentWorkflow(container)
      .run({ input: { payment_id: before.payment.id, amount, note: call.reason ? `${call.reason}; ${mark}` : mark } })
      .catch((error: unknown) => loggerOf(container).error(`Rondo's refund of order ${before.order.display_id} has failed: ${messageOf(error)}`))
  }
  const { order, made } = await look()
  if (!made) {
    throw new Refusal("refund_failed", "Medusa could not refund it, and its log says why. Look at the payment provider before you try again")
  }
  if (before.made && !order.transactions.some((booked) => booked.reference_id === made.id)) {
    throw new Error(`refund ${made.id} was cut off. Look for it at the payment provider, and settle its attempt in Rondo by hand`)
  }
  return { success: true, data: { transaction_token: made.id, amount_cents: call.amount } }
}
